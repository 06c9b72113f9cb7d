//! The editor's names for files, and ours.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use serde_json::Value;

use crate::source::path_from;

/// What no URI holds.
const FORBIDDEN: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const ESCAPED: &AsciiSet = &FORBIDDEN.add(b'%').add(b'#').add(b'?');

/// One name for a file, however its folder was reached. A link to a file keeps its own folder, as it does
/// for the compiler.
pub fn normal(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let real = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    real().unwrap_or(path)
}

/// A text that is no file gets a name in a folder that does not exist.
pub fn of_uri(uri: &Uri) -> PathBuf {
    match uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file")) {
        true => normal(&path_from(&Vec::from_iter(percent_decode_str(uri.path().as_str())))),
        false => Path::new("/dev/null").join(uri.as_str().replace('/', "_")),
    }
}

pub fn to_uri(path: &Path) -> Option<Uri> {
    format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED)).parse().ok()
}

/// Some editors leave blanks or brackets in a URI, which the protocol's types refuse.
pub fn mend_uris(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(mend_uris),
        Value::Object(fields) => fields.iter_mut().for_each(|(key, value)| match value {
            Value::String(uri) if key == "uri" || key == "rootUri" => {
                *uri = percent_encode(uri.as_bytes(), FORBIDDEN).to_string();
            }
            _ => mend_uris(value),
        }),
        _ => {}
    }
}
