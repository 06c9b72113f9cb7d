//! The language server: the linter and the typed trees, on the text that an editor holds.
//!
//! `session` speaks the protocol, `workspace` keeps the files and their analyses up to date, and one
//! file answers each kind of question.

mod actions;
mod checked;
mod cursor;
mod definition;
mod diagnostics;
mod hover;
mod meanings;
mod paths;
mod project;
mod session;
mod text;
mod workspace;

use std::io::{self, BufRead, Write};
use std::sync::mpsc::{self, Sender};

use lsp_server::Message;

pub use project::{Project, Setup};
pub use session::Session;

/// Answers an editor until it leaves. True if it asked for a shutdown first.
/// Run it inside [`on_deep_stack`](crate::translate::on_deep_stack).
pub fn serve(input: impl BufRead + Send + 'static, mut output: impl Write, project: &dyn Project) -> bool {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || read(input, &sender));
    let (mut session, mut next) = (Session::new(project), None);
    while !session.has_ended() {
        let replies = match next.take().or_else(|| receiver.try_recv().ok()) {
            Some(message) => {
                next = receiver.try_recv().ok();
                session.handle(message, next.as_ref())
            }
            None if let Some(replies) = session.catch_up() => replies,
            None => {
                let Ok(message) = receiver.recv() else { break };
                next = Some(message);
                continue;
            }
        };
        if replies.iter().any(|reply| reply.write(&mut output).is_err()) {
            break;
        }
    }
    session.is_shut_down()
}

/// Reads ahead, so that the session can tell when the editor has typed on.
fn read(mut input: impl BufRead, sender: &Sender<Message>) {
    loop {
        match Message::read(&mut input) {
            Ok(Some(message)) => drop(sender.send(message)),
            Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                writeln!(io::stderr(), "fortival: passing over a message: {:.200}", error.to_string()).ok();
            }
            _ => return,
        }
    }
}
