//! One way through a user's function, as a list of operations, and all that is computed from such a list.

mod build;
mod evaluate;
mod functions;
mod narrow;
mod node;
mod parameters;
mod partials;
mod recycled;
mod series;
mod slopes;
mod tidy;
mod tighten;

pub use evaluate::{Flaws, Void};
pub use functions::root;
pub use node::{Guard, Id, Op, Orders, Row, Tape};
pub use partials::Purpose;
pub use series::{Series, horner};
pub use slopes::Work;
