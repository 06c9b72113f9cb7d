//! The protocol: messages in, messages out.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    CodeActionKind, Diagnostic, DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams,
    DidOpenTextDocumentParams, MarkupContent, MarkupKind, PublishDiagnosticsParams, Range,
    TextDocumentPositionParams, Uri, WorkspaceFolder,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::checked::Checked;
use super::cursor::Cursor;
use super::project::Project;
use super::workspace::Workspace;
use super::{actions, definition, diagnostics, hover, paths};
use crate::options::Form;

const DID_CHANGE: &str = "textDocument/didChange";
const BUG: &str = "fortival failed on this text; that is a bug in fortival";

type Refusal = (ErrorCode, String);

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

pub struct Session<'a> {
    workspace: Workspace<'a>,
    stage: Stage,
    has_ended: bool,
    takes_markdown: bool,
    /// The documents that a change elsewhere may bear on.
    waiting: BTreeSet<PathBuf>,
    published: BTreeMap<PathBuf, Vec<Diagnostic>>,
}

fn parsed<T: DeserializeOwned>(value: &Value) -> Result<T, Refusal> {
    T::deserialize(value).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn path_in(params: &Value) -> Result<PathBuf, Refusal> {
    Ok(paths::of_uri(&parsed(&params["textDocument"]["uri"])?))
}

fn folder(uri: &Uri) -> Option<PathBuf> {
    paths::of_uri(uri).canonicalize().ok()
}

/// A bug that one text brings out must not end the session.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

fn publication(uri: Uri, diagnostics: Vec<Diagnostic>, version: Option<i32>) -> Message {
    let params = PublishDiagnosticsParams { uri, diagnostics, version };
    Notification::new("textDocument/publishDiagnostics".into(), params).into()
}

impl<'a> Session<'a> {
    pub fn new(project: &'a dyn Project) -> Self {
        Self {
            workspace: Workspace::new(project),
            stage: Stage::Starting,
            has_ended: false,
            takes_markdown: true,
            waiting: BTreeSet::new(),
            published: BTreeMap::new(),
        }
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    /// `next` is the message after it, if that has come already.
    pub fn handle(&mut self, message: Message, next: Option<&Message>) -> Vec<Message> {
        match message {
            Message::Request(Request { id, method, mut params }) => {
                paths::mend_uris(&mut params);
                let mut replies = Vec::new();
                while method == "shutdown"
                    && let Some(more) = self.catch_up()
                {
                    replies.extend(more);
                }
                let answer = guarded(|| self.answer(&method, &params));
                replies.push(Message::Response(
                    match answer.unwrap_or(Err((ErrorCode::InternalError, BUG.into()))) {
                        Ok(result) => Response::new_ok(id, result),
                        Err((code, message)) => Response::new_err(id, code as i32, message),
                    },
                ));
                replies
            }
            Message::Notification(Notification { method, mut params }) => {
                self.has_ended |= method == "exit";
                let uri = &params["textDocument"]["uri"];
                let types_on = matches!(next, Some(Message::Notification(next))
                    if next.method == DID_CHANGE && next.params["textDocument"]["uri"] == *uri);
                paths::mend_uris(&mut params);
                let running = self.stage == Stage::Running;
                running
                    .then(|| self.obey(&method, &params, types_on).ok())
                    .flatten()
                    .into_iter()
                    .flatten()
                    .collect()
            }
            Message::Response(_) => Vec::new(),
        }
    }

    /// Checks one more of the other documents. `None` if none waits.
    pub fn catch_up(&mut self) -> Option<Vec<Message>> {
        self.workspace.outdated = None;
        let path = self.waiting.pop_first()?;
        Some(self.publish(&path, false).into_iter().collect())
    }

    /// Unless `is_edited`, only if there is something new to say.
    fn publish(&mut self, path: &Path, is_edited: bool) -> Option<Message> {
        self.waiting.remove(path);
        let found = guarded(|| diagnostics::of_document(&mut self.workspace, path));
        let found = found.unwrap_or_else(|| vec![diagnostics::error(BUG.into())]);
        let document = self.workspace.document(path)?;
        let is_new = self.published.insert(path.into(), found.clone()).as_ref() != Some(&found);
        (is_new || is_edited).then(|| publication(document.uri.clone(), found, Some(document.version)))
    }

    fn refresh(&mut self) {
        guarded(|| self.workspace.refresh());
        self.waiting.extend(self.workspace.open_paths().cloned());
    }

    fn obey(&mut self, method: &str, params: &Value, types_on: bool) -> Result<Option<Message>, Refusal> {
        let mut farewell = None;
        match method {
            "textDocument/didOpen" => {
                let DidOpenTextDocumentParams { text_document: opened } = parsed(params)?;
                let path = paths::of_uri(&opened.uri);
                let form = opened.language_id.to_lowercase().contains("fixed").then_some(Form::Fixed);
                self.workspace.open(&path, opened.uri, form);
                self.workspace.change(&path, opened.version, None, opened.text);
            }
            DID_CHANGE => {
                let DidChangeTextDocumentParams { text_document, content_changes } = parsed(params)?;
                let path = paths::of_uri(&text_document.uri);
                for change in content_changes {
                    self.workspace.change(&path, text_document.version, change.range, change.text);
                }
                if types_on {
                    return Ok(None);
                }
            }
            "textDocument/didClose" => {
                let path = path_in(params)?;
                farewell = self
                    .workspace
                    .document(&path)
                    .map(|closed| publication(closed.uri.clone(), Vec::new(), None));
                self.workspace.close(&path);
                self.published.remove(&path);
            }
            "workspace/didChangeWorkspaceFolders" => {
                let DidChangeWorkspaceFoldersParams { event } = parsed(params)?;
                let gone = Vec::from_iter(event.removed.iter().filter_map(|gone| folder(&gone.uri)));
                self.workspace.roots.retain(|root| !gone.contains(root));
                self.workspace.roots.extend(event.added.iter().filter_map(|new| folder(&new.uri)));
            }
            "textDocument/didSave"
            | "workspace/didChangeWatchedFiles"
            | "workspace/didChangeConfiguration" => {}
            _ => return Ok(None),
        }
        if method != DID_CHANGE {
            self.workspace.look_again();
        }
        self.refresh();
        Ok(farewell.or_else(|| self.publish(&path_in(params).ok()?, true)))
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        match (self.stage, method) {
            (Stage::Starting, "initialize") => Ok(self.initialize(params)),
            (Stage::Starting, _) => Err((ErrorCode::ServerNotInitialized, "send 'initialize' first".into())),
            (Stage::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server is shut down".into())),
            (_, "initialize") => Err((ErrorCode::InvalidRequest, "the server is initialized already".into())),
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, "textDocument/hover") => Ok(json!(self.hover(&parsed(params)?))),
            (_, "textDocument/definition") => Ok(json!(self.ask(&parsed(params)?, definition::at))),
            (_, "textDocument/codeAction") => {
                let (path, range): (_, Range) = (path_in(params)?, parsed(&params["range"])?);
                let only: Option<Vec<CodeActionKind>> = parsed(&params["context"]["only"])?;
                let is_wanted = only.is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX));
                let is_open = self.workspace.document(&path).is_some();
                Ok(json!(
                    (is_wanted && is_open)
                        .then(|| actions::at(&mut self.workspace, &path, range))
                        .flatten()
                        .unwrap_or_default()
                ))
            }
            _ => Err((ErrorCode::MethodNotFound, format!("there is no method '{method}'"))),
        }
    }

    /// Editors differ much in what they send here, so only what is needed is read.
    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Running;
        let folders: Vec<WorkspaceFolder> = parsed(&params["workspaceFolders"]).unwrap_or_default();
        let uris = folders.into_iter().map(|folder| folder.uri).chain(parsed(&params["rootUri"]).ok());
        self.workspace.roots.extend(uris.filter_map(|uri| folder(&uri)));
        let formats = params["capabilities"]["textDocument"]["hover"]["contentFormat"].as_array();
        self.takes_markdown = formats.is_none_or(|formats| formats.contains(&json!(MarkupKind::Markdown)));
        json!({
            "serverInfo": { "name": "fortival", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": lsp_types::PositionEncodingKind::UTF16,
                "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": true },
                "hoverProvider": true,
                "definitionProvider": true,
                "codeActionProvider": { "codeActionKinds": [CodeActionKind::QUICKFIX] },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }

    /// Asks about the character at a position, and then about the one before, since a caret may stand after a name.
    fn ask<T>(
        &mut self,
        params: &TextDocumentPositionParams,
        question: impl Fn(&mut Workspace, &Rc<Checked>, &Cursor) -> Option<T>,
    ) -> Option<T> {
        let path = paths::of_uri(&params.text_document.uri);
        let text = self.workspace.document(&path)?.text.clone();
        let (file, offset) = (self.workspace.checked(&path)?, text.offset(params.position));
        let typed = file.typed.as_ref()?;
        [offset, offset.saturating_sub(1)].into_iter().find_map(|offset| {
            question(&mut self.workspace, &file, &Cursor::new(typed, typed.locate(&path, &text, offset)?)?)
        })
    }

    fn hover(&mut self, params: &TextDocumentPositionParams) -> Option<lsp_types::Hover> {
        let (place, found) = self.ask(params, |workspace, file, cursor| {
            hover::at(workspace, file, cursor).map(|found| (cursor.typed.source.place(found.span), found))
        })?;
        let (kind, value) = match self.takes_markdown {
            true => (MarkupKind::Markdown, found.markdown()),
            false => (MarkupKind::PlainText, found.plain()),
        };
        let range = self.workspace.file(&place.file).map(|(_, text)| text.range_of(&place));
        Some(lsp_types::Hover {
            contents: lsp_types::HoverContents::Markup(MarkupContent { kind, value }),
            range,
        })
    }
}
