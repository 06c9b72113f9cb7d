//! One file for each command: its arguments, and what it does.

mod deps;
mod export;
mod flags;
mod reading;
mod run;
mod translate;

pub use deps::Deps;
pub use export::Export;
pub use flags::Flags;
pub use run::Run;
pub use translate::Translate;
