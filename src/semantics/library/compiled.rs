//! What a compiler's `.mod` file tells. Builds move and install these files without their summaries.
//!
//! gfortran's are compressed with gzip, whose header has room for a comment that gfortran passes
//! over. The summaries of a module with intervals, and of all that it uses, travel there.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use rustc_hash::FxHashMap;

use crate::limits;
use crate::source::read_file;

/// The fixed part of a gzip header, and the place and the bit in it that announce a comment.
const HEADER: usize = 10;
const FLAGS: usize = 3;
const COMMENT: u8 = 16;
const GZIP: &[u8] = b"\x1f\x8b\x08";

/// Summaries as one comment: for each, a line with its module's name and its length, then its text.
pub fn pack(summaries: impl IntoIterator<Item = (impl AsRef<str>, Vec<u8>)>) -> Vec<u8> {
    let mut comment = Vec::new();
    for (name, text) in summaries {
        comment.extend(format!("{} {}\n", name.as_ref(), text.len()).bytes());
        // A NUL would end the comment, and can only be part of a string.
        comment.extend(text.into_iter().map(|byte| if byte == 0 { b' ' } else { byte }));
    }
    comment
}

/// The bytes of a `.mod` file with this comment. `None` if it is not gfortran's.
pub fn with_comment(file: &[u8], comment: &[u8]) -> Option<Vec<u8>> {
    let (header, rest) = file.split_at_checked(HEADER).filter(|_| file.starts_with(GZIP))?;
    let body = match header[FLAGS] {
        0 => rest,
        COMMENT => &rest[memchr::memchr(0, rest)? + 1..],
        _ => return None,
    };
    Some([GZIP, &[COMMENT], &header[FLAGS + 1..], comment, &[0], body].concat())
}

/// The summaries that a `.mod` file carries, each with its module's name.
pub(super) fn carried(path: &Path) -> Option<Vec<(String, Vec<u8>)>> {
    let mut file = BufReader::new(File::open(path).ok()?.take(limits::FILE_BYTES));
    let (mut header, mut comment, mut summaries) = ([0; HEADER], Vec::new(), Vec::new());
    file.read_exact(&mut header).ok().filter(|()| header.starts_with(GZIP) && header[FLAGS] == COMMENT)?;
    file.read_until(0, &mut comment).ok()?;
    let mut rest = comment.strip_suffix(&[0])?;
    while let Some(end) = memchr::memchr(b'\n', rest) {
        let (name, length) = str::from_utf8(&rest[..end]).ok()?.split_once(' ')?;
        let (text, after) = rest[end + 1..].split_at_checked(length.parse().ok()?)?;
        summaries.push((name.to_owned(), text.to_vec()));
        rest = after;
    }
    Some(summaries)
}

fn text(path: &Path) -> Option<Vec<u8>> {
    let bytes = read_file(path).ok()?;
    // The decoder takes no long comment.
    let Some(bare) = with_comment(&bytes, b"") else { return Some(bytes) };
    let mut text = Vec::new();
    flate2::read::GzDecoder::new(&bare[..]).take(limits::FILE_BYTES).read_to_end(&mut text).ok()?;
    Some(text)
}

/// Whether two `.mod` files are alike past the first line, which names the source.
pub fn say_the_same(a: &Path, b: &Path) -> Option<bool> {
    let body = |path| text(path).map(|mut text| text.split_off(memchr::memchr(b'\n', &text).unwrap_or(0)));
    Some(body(a)? == body(b)?)
}

/// Whether the file names an interval type.
pub(super) fn holds_intervals(path: &Path) -> bool {
    text(path).is_some_and(|text| memchr::memmem::find(&text, b"fortival_core").is_some())
}

/// Declarations of the file's public scalar INTEGER constants, such as kinds.
pub(super) fn integer_constants(path: &Path) -> Vec<String> {
    let text = text(path).unwrap_or_default();
    let text = String::from_utf8_lossy(&text);
    let constants = match text.split_once('\n') {
        Some((first, rest)) if first.starts_with("GFORTRAN module") => of_gfortran(rest),
        Some((first, rest)) if first.contains("!mod$ v1") => rest.lines().filter_map(of_flang).collect(),
        _ => Vec::new(),
    };
    let declare = |(name, kind, value): (&str, &str, &str)| {
        let (kind, value) = (kind.parse::<u8>().ok()?, value.parse::<i64>().ok()?);
        let is_name = name.starts_with(|c: char| c.is_ascii_lowercase());
        is_name.then(|| format!("integer({kind}), parameter :: {name} = {value}_{kind}"))
    };
    constants.into_iter().filter_map(declare).collect()
}

/// A name, a kind and a value.
type Constant<'a> = (&'a str, &'a str, &'a str);

/// flang writes `integer(4),parameter::wp=8_4`.
fn of_flang(line: &str) -> Option<Constant<'_>> {
    let (kind, rest) = line.strip_prefix("integer(")?.split_once("),parameter::")?;
    let (name, value) = rest.split_once('=')?;
    Some((name, kind, value.strip_suffix(kind)?.strip_suffix('_')?))
}

/// gfortran writes nested lists. The last gives the public names as `'wp' 0 2`, and the one before
/// it the symbols as `2 'wp' 'kinds' '' 1 ((PARAMETER ...) ... (CONSTANT (INTEGER 4 ...) 0 '8' ()) ...)`.
fn of_gfortran(text: &str) -> Vec<Constant<'_>> {
    let sections = items(text);
    let [.., symbols, names] = sections[..] else { return Vec::new() };
    let symbols = items(inside(symbols));
    let values: FxHashMap<_, _> =
        symbols.chunks_exact(6).filter_map(|symbol| Some((symbol[0], scalar_integer(symbol[5])?))).collect();
    let names = items(inside(names));
    let unambiguous = names.chunks_exact(3).filter(|entry| entry[1] == "0");
    unambiguous
        .filter_map(|entry| values.get(entry[2]).map(|&(kind, value)| (inside(entry[0]), kind, value)))
        .collect()
}

/// The kind and the value, if that symbol is such a constant.
fn scalar_integer(symbol: &str) -> Option<(&str, &str)> {
    let [attributes, _, _, _, _, _, value, ..] = items(inside(symbol))[..] else { return None };
    let ["CONSTANT", ty, "0", value, ..] = items(inside(value))[..] else { return None };
    let ["INTEGER", kind, ..] = items(inside(ty))[..] else { return None };
    (items(inside(attributes)).first() == Some(&"PARAMETER")).then(|| (kind, inside(value)))
}

/// Without its brackets or quotes.
fn inside(item: &str) -> &str {
    item.get(1..item.len().saturating_sub(1)).unwrap_or_default()
}

/// The words, strings and lists that stand side by side in `text`.
fn items(text: &str) -> Vec<&str> {
    let (mut depth, mut is_quoted) = (0, false);
    let ends_item = |c: char| {
        match c {
            '\'' => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth -= 1,
            _ => {}
        }
        depth == 0 && !is_quoted && c.is_ascii_whitespace()
    };
    text.split(ends_item).filter(|item| !item.is_empty()).collect()
}
