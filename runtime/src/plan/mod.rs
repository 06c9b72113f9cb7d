//! The one language in which a translation describes work to the runtime: graphs of the table's
//! operations, and their text.

mod derivative;
mod fusion;
mod graph;
mod reader;
pub mod region;
mod script;
mod writer;

pub use graph::{Apply, Graph, Id, Node};
pub use reader::Reader;
pub use script::{Script, Statement};
