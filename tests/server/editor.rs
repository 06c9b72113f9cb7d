//! A client of the real server, which keeps its own copy of each text, as an editor does.

use std::collections::BTreeMap;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::{FORTIVAL, Project};

pub struct Editor {
    pub server: Child,
    output: BufReader<ChildStdout>,
    root: PathBuf,
    pub texts: BTreeMap<String, String>,
    /// The latest, by URI.
    diagnostics: BTreeMap<String, Value>,
}

pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

pub fn offset(text: &str, position: &Value) -> usize {
    let [line, character] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    start + String::from_utf16(&Vec::from_iter(text[start..].encode_utf16().take(character))).unwrap().len()
}

pub fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
}

fn uri_of(path: &Path) -> String {
    let escaped = |byte: u8| match byte {
        b' ' | b'#' | 128.. => format!("%{byte:02X}"),
        _ => char::from(byte).into(),
    };
    format!("file://{}", String::from_iter(path.to_str().unwrap().bytes().map(escaped)))
}

impl Editor {
    pub fn new(project: &Project) -> Self {
        let mut command = project.command(FORTIVAL, &["server"]);
        command.env("FORTIVAL_FC", "absent").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (output, root) =
            (BufReader::new(server.stdout.take().unwrap()), project.path("").canonicalize().unwrap());
        let mut editor = Self { server, output, root, texts: BTreeMap::new(), diagnostics: BTreeMap::new() };
        editor.ask("initialize", json!({ "rootUri": uri_of(&editor.root), "capabilities": {} })).unwrap();
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        uri_of(&self.root.join(name))
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    /// The result, or the error's code.
    pub fn ask(&mut self, method: &str, params: Value) -> Result<Value, i64> {
        let request = Request::new(1.into(), method.into(), params);
        Message::from(request).write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            let reply = self.receive();
            if reply.get("id").is_some() {
                return reply["error"]["code"].as_i64().map_or(Ok(reply["result"].clone()), Err);
            }
        }
    }

    fn receive(&mut self) -> Value {
        let message = json!(Message::read(&mut self.output).unwrap().expect("the server has ended"));
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.diagnostics.insert(uri.into(), message["params"]["diagnostics"].clone());
        }
        message
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        let document = json!({ "uri": self.uri(name), "languageId": "fortran", "version": 0, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        self.tell("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    pub fn splice(&mut self, name: &str, range: std::ops::Range<usize>, new: &str) {
        let text = self.texts.get_mut(name).unwrap();
        let ends = json!({ "start": position(text, range.start), "end": position(text, range.end) });
        text.replace_range(range, new);
        let document = json!({ "uri": self.uri(name), "version": 1 });
        let changes = json!([{ "range": ends, "text": new }]);
        self.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let at = self.texts[name].find(old).unwrap();
        self.splice(name, at..at + old.len(), new);
    }

    /// The diagnostics of a document that has just been opened or changed.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.ask("no/such/method", Value::Null).unwrap_err();
        self.diagnostics[&self.uri(name)].as_array().unwrap().clone()
    }

    /// The same, as `rule: marked text`.
    pub fn marks(&mut self, name: &str) -> Vec<String> {
        let found = self.diagnostics(name);
        let text = &self.texts[name];
        let mark = |one: &Value| {
            format!("{}: {}", one["code"].as_str().unwrap_or("none"), &text[bytes(text, &one["range"])])
        };
        found.iter().map(mark).collect()
    }

    /// The same, after waiting for the news that a change elsewhere must bring.
    pub fn next_marks(&mut self, name: &str) -> Vec<String> {
        while self.receive()["params"]["uri"] != self.uri(name) {}
        self.marks(name)
    }

    #[track_caller]
    pub fn ask_at(&mut self, method: &str, name: &str, offset: usize) -> Value {
        let (text, document) = (&self.texts[name], json!({ "uri": self.uri(name) }));
        let at = position(text, offset);
        let range = json!({ "start": at, "end": at });
        let params = json!({ "textDocument": document, "position": at, "range": range, "context": { "diagnostics": [] } });
        let answer = self.ask(&format!("textDocument/{method}"), params);
        answer.unwrap_or_else(|code| panic!("{method} at {at} gave {code} in\n{}", self.texts[name]))
    }

    /// `|` in `place` shows where the cursor is.
    #[track_caller]
    pub fn ask_about(&mut self, method: &str, name: &str, place: &str) -> Value {
        let start = self.texts[name].find(&place.replace('|', "")).expect(place);
        self.ask_at(method, name, start + place.find('|').unwrap())
    }

    #[track_caller]
    pub fn hover(&mut self, name: &str, place: &str) -> String {
        self.ask_about("hover", name, place)["contents"]["value"].as_str().unwrap_or_default().into()
    }

    pub fn apply(&mut self, name: &str, action: &Value) {
        let edits = action["edit"]["changes"][self.uri(name)].as_array().unwrap();
        let mut edits =
            Vec::from_iter(edits.iter().map(|edit| (bytes(&self.texts[name], &edit["range"]), edit)));
        edits.sort_by_key(|edit| edit.0.start);
        for (range, edit) in edits.into_iter().rev() {
            self.splice(name, range, edit["newText"].as_str().unwrap());
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.wait().ok();
    }
}
