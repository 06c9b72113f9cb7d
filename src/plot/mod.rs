//! Pictures that miss nothing. Each cell of a picture is marked by what interval arithmetic says of all its points.
//!
//! `reader` has the translator make a `formula` of the user's text. `band` or `regions` marks the cells of a
//! `chart`, which `image` or `terminal` draws.

mod axis;
mod band;
mod chart;
mod formula;
pub mod image;
mod reader;
mod regions;
pub mod terminal;

pub use axis::Axis;
pub use band::band;
pub use chart::{Chart, Mark};
pub use formula::{Claim, Enclosure, Formula, Term, Truths};
pub use reader::Reader;
pub use regions::regions;
