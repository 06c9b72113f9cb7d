//! Limits on the input. Each is far above real use, and keeps time, memory and stack bounded.

/// Bytes in one source or included file.
pub const FILE_BYTES: u64 = 256 << 20;
/// Bytes in a file together with everything that it includes, after macro expansion.
pub const EXPANDED_BYTES: usize = 384 << 20;
/// Lines in a file together with everything that it includes.
pub const LINES: usize = 8_000_000;
/// Characters in one statement, continuation lines joined.
pub const STATEMENT_BYTES: usize = 1_000_000;
/// Files open at once through INCLUDE and `#include`.
pub const INCLUDE_DEPTH: usize = 200;
/// INCLUDE lines and `#include`s obeyed for one file.
pub const INCLUSIONS: usize = 200_000;
/// Macros being expanded at once, and parentheses in an `#if`.
pub const MACRO_DEPTH: usize = 200;
/// Brackets open at once in a statement, and constructs or procedures open at once.
pub const NESTING: usize = 1_000;
/// Operators on one path from an expression to an operand.
pub const EXPRESSION_DEPTH: usize = 10_000;
/// Modules in one chain of USE statements.
pub const USE_DEPTH: usize = 1_000;
/// Elements of an array that an initializer computes.
pub const CONSTANT_ELEMENTS: usize = 1_000_000;
/// Components, at all levels, of a structure in an I/O list with intervals.
pub const TRANSFERRED_COMPONENTS: usize = 100_000;
/// Faults reported for one file.
pub const REPORTED_FAULTS: usize = 100;
/// Files and folders that the language server looks at in one workspace folder, which may be a home folder.
pub const WORKSPACE_ENTRIES: usize = 50_000;
/// Cells along one side of a plot.
pub const PLOT_SIDE: usize = 4000;
/// The work for one plot, in additions of intervals. A time would give each machine another picture.
pub const PLOT_WORK: usize = 12_000_000;
/// Stack that the deepest permitted expression needs, with room to spare.
pub const STACK_BYTES: usize = 256 << 20;
/// Operations in an expression that is sharpened as a whole. A larger one is sharpened in parts.
pub const SHARPENED_OPERATIONS: usize = 200;
/// Steps of a sharpened expression past which no further form is begun.
pub const SHARPENED_STEPS: usize = 700;
/// Terms in a product of sums that sharpening multiplies out.
pub const SHARPENED_TERMS: usize = 48;
/// The greatest exponent in one.
pub const SHARPENED_DEGREE: u64 = 32;

/// The steps that prepare one statement. Each conditional part in it doubles those after it.
pub const STATEMENT_COPIES: usize = 1000;
