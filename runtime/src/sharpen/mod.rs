//! Evaluates a sharpened expression: the plain form, cut down by each other form that holds on the box.
//!
//! Every form encloses the expression's value at each point of the box, so their intersection does.
//! A form holds if no step of it signals, and only the plain form's signals reach the program.

mod evaluator;
mod forms;
mod plan;
mod values;

pub use evaluator::Evaluator;
pub use plan::{MAX_OPERANDS, Plan};
