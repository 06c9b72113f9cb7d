//! The Fortran compiler that the modules are generated for.

/// How the elemental operations are reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    /// Directly, as module procedures under gfortran's symbols and calling convention.
    Gfortran,
    /// Through wrappers around BIND(C) procedures.
    Standard,
}

/// The compiler that the modules are for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    pub flavour: Flavour,
    /// Its REAL_KINDS.
    pub real_kinds: Vec<u8>,
    /// Its INTEGER_KINDS.
    pub integer_kinds: Vec<u8>,
}

impl Target {
    /// With the kinds that every compiler has.
    pub fn new(flavour: Flavour) -> Self {
        Self { flavour, real_kinds: vec![4, 8], integer_kinds: vec![1, 2, 4, 8] }
    }
}
