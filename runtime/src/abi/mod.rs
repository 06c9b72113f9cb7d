//! The symbols that translated programs call. `fortran` generates their declarations.

mod arrays;
mod calculus;
mod checks;
mod descriptor;
mod elements;
mod eval;
mod extended;
mod gfortran;
mod inspection;
mod kearfott;
mod linalg;
mod overlap;
mod recent;
mod recorded;
mod region;
mod report;
mod scalar;
mod sharpen;
