//! Interval input and output.
//!
//! A statement with intervals in its list becomes a series of calls to the module `fortival_io`: one to
//! begin, one for each specifier and item, and one to finish. This module walks the format and edits the
//! intervals. It calls back into Fortran (see `host`) to have the compiler's own library edit every other
//! item and move the text to or from the unit, so units, positions and buffering stay the compiler's.

mod abi;
mod current;
pub mod edit;
mod failure;
pub mod format;
mod fortran;
mod host;
mod input;
mod item;
mod lock;
mod modes;
mod namelist;
mod output;
mod statement;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod static_link;
pub mod text;

pub use failure::Failure;
pub use fortran::{MODULE, fortran_source, module_of};
pub use modes::Style;
pub use namelist::{Content, Extent, Object};
