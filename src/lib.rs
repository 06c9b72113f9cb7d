//! Translates Fortran with an intrinsic INTERVAL type to standard Fortran.
//!
//! Data flows one way: [`source`] to [`syntax`] to [`semantics`] to [`lower`] to [`emit`].
//! [`translate`] runs those stages on a file, and [`driver`] runs compilers on the result.
//! [`lint`], [`server`] and [`plot`] read the same typed trees.

pub mod diagnostic;
pub mod driver;
pub mod emit;
pub mod limits;
pub mod lint;
pub mod lower;
pub mod options;
pub mod plot;
pub mod regions;
pub mod semantics;
pub mod server;
pub mod sharpen;
pub mod source;
pub mod syntax;
pub mod translate;
