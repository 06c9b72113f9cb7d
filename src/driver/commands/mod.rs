//! One file for each command: its arguments, and what it does.

mod check;
mod deps;
mod explain;
mod export;
mod flags;
mod plot;
mod reading;
mod run;
mod server;
mod sources;
mod translate;

pub use check::Check;
pub use deps::Deps;
pub use explain::Explain;
pub use export::Export;
pub use flags::Flags;
pub use plot::Plot;
pub use run::Run;
pub use server::Server;
pub use translate::Translate;
