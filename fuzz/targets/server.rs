//! The language server: on any text and edit it answers every request, with places inside the text.
#![no_main]

use std::path::{Path, PathBuf};

use fortival::options::Options;
use fortival::server::{Project, Session, Setup};
use fortival::translate::on_deep_stack;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

struct Lone(Options);

impl Project for Lone {
    fn setup(&self, _: &Path) -> Setup {
        Setup { options: self.0.clone(), ..Setup::default() }
    }

    fn sources(&self, _: &Path) -> Vec<PathBuf> {
        Vec::new()
    }
}

/// `lengths` are those of the lines, in UTF-16 units.
fn check_places(value: &Value, lengths: &[usize]) {
    if let Some((line, character)) = value["line"].as_u64().zip(value["character"].as_u64()) {
        assert!(character as usize <= lengths[line as usize], "{value}");
    }
    let fields = value.as_object().into_iter().flat_map(|fields| fields.values());
    value.as_array().into_iter().flatten().chain(fields).for_each(|inner| check_places(inner, lengths));
}

fn converse(session: &mut Session, text: &str) {
    let lengths = Vec::from_iter(
        text.replace("\r\n", "\n").split(['\n', '\r']).map(|line| line.encode_utf16().count()),
    );
    let document =
        json!({ "uri": "file:///absent/main", "languageId": "fortran", "version": 0, "text": text });
    let mut send = |message: Message| json!(session.handle(message, None));
    send(Request::new(0.into(), "initialize".into(), json!({})).into());
    let opened =
        send(Notification::new("textDocument/didOpen".into(), json!({ "textDocument": document })).into());
    check_places(&opened, &lengths);

    let position = |step: usize| {
        let line = step % lengths.len();
        json!({ "line": line, "character": (step * 7 + text.len()) % (lengths[line] + 2) })
    };
    for at in (0..40).map(position) {
        let params = json!({ "textDocument": document, "position": at, "range": { "start": at, "end": at } });
        for method in ["hover", "definition", "codeAction"] {
            let replies = send(Request::new(1.into(), format!("textDocument/{method}"), &params).into());
            check_places(replies[0].get("result").expect("an answer"), &lengths);
        }
    }
    let changes = json!([{ "range": { "start": position(3), "end": position(text.len()) }, "text": "(" }]);
    let params = json!({ "textDocument": document, "contentChanges": changes });
    assert!(send(Notification::new("textDocument/didChange".into(), params).into())[0]["params"].is_object());
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((_, text, options)) = fortival_fuzz::source_file(input) else { return };
    on_deep_stack(|| converse(&mut Session::new(&Lone(options)), &String::from_utf8_lossy(&text))).unwrap();
});
