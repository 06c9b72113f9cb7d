//! The reference page lists exactly the table's functions.

use std::path::Path;
use std::{env, fs};

use fortival_runtime::table::{ENTRIES, Entry, Type};

const START: &str = "<!-- From runtime/src/table/rows.rs. FORTIVAL_BLESS=1 cargo test rewrites it. -->\n";
const END: &str = "<!-- End of the generated part. -->\n";

fn row(entry: &Entry) -> String {
    let keywords: Vec<_> = entry.params.iter().map(|param| param.keyword).collect();
    let call = format!("{}({})", entry.name, keywords.join(", ")).to_uppercase();
    let result = match entry.result {
        Type::Interval => "INTERVAL",
        Type::Real => "REAL",
        Type::Integer => "INTEGER",
        Type::Logical => "LOGICAL",
    };
    format!("| `{call}` | {result} | {} |\n", entry.doc.replace('*', "\\*"))
}

#[test]
fn the_page_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/functions.md");
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (before, rest) = page.split_once(START).unwrap();
    let (listed, after) = rest.split_once(END).unwrap();
    let rows: String = ENTRIES.iter().filter(|entry| entry.intrinsic).map(row).collect();
    let table = format!("\n| Function | Type | Result |\n|---|---|---|\n{rows}\n");
    if env::var_os("FORTIVAL_BLESS").is_some() {
        return fs::write(path, [before, START, &table, END, after].concat()).unwrap();
    }
    assert_eq!(listed, table);
}
