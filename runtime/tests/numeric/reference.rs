//! The reference pages list exactly the tables' functions.

use std::path::Path;
use std::{env, fs};

use fortival_runtime::table::{COMPLEX_ENTRIES, ENTRIES, Entry, Type};

const END: &str = "<!-- End of the generated part. -->\n";

fn row(entry: &Entry) -> String {
    let keywords: Vec<_> = entry.params.iter().map(|param| param.keyword).collect();
    let call = format!("{}({})", entry.name, keywords.join(", ")).to_uppercase();
    let result = match entry.result {
        Type::Interval => "INTERVAL",
        Type::Real => "REAL",
        Type::Integer => "INTEGER",
        Type::Logical => "LOGICAL",
        Type::Rectangle => "COMPLEX INTERVAL",
        Type::Complex => "COMPLEX",
    };
    format!("| `{call}` | {result} | {} |\n", entry.doc.replace('*', "\\*"))
}

#[test]
fn the_pages_are_current() {
    compare("functions.md", "rows.rs", ENTRIES);
    compare("complex.md", "complex_rows.rs", COMPLEX_ENTRIES);
}

fn compare(page: &str, table: &str, entries: &[Entry]) {
    let start =
        format!("<!-- From runtime/src/table/{table}. FORTIVAL_BLESS=1 cargo test rewrites it. -->\n");
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(page);
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (before, rest) = page.split_once(&start).unwrap();
    let (listed, after) = rest.split_once(END).unwrap();
    let rows: String = entries.iter().filter(|entry| entry.intrinsic).map(row).collect();
    let table = format!("\n| Function | Type | Result |\n|---|---|---|\n{rows}\n");
    if env::var_os("FORTIVAL_BLESS").is_some() {
        return fs::write(path, [before, &start, &table, END, after].concat()).unwrap();
    }
    assert_eq!(listed, table);
}
