//! The one language in which a translation describes work to the runtime: graphs of the table's
//! operations, and their text.

mod graph;
mod reader;
mod writer;

pub use graph::{Apply, Graph, Id, Node};
pub use reader::Reader;
