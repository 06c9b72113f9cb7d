//! The modules that come with the language.
//!
//! Each is one file of this folder, written in the language itself, and one row of [`MODULES`]. A
//! program's translation reads that text as it reads any module, and the driver compiles it with the
//! runtime. It is compiled under another name than programs use, so that its `.mod` file and its
//! symbols never meet those of a user's module.

pub struct BuiltIn {
    /// What a program writes in USE.
    pub name: &'static str,
    /// The name in its text.
    pub compiled_name: &'static str,
    pub text: &'static str,
}

/// In the order to compile them. One uses another by its compiled name.
pub const MODULES: &[BuiltIn] = &[
    BuiltIn {
        name: "interval_extended",
        compiled_name: "fortival_extended",
        text: include_str!("extended.f90"),
    },
    BuiltIn { name: "interval_linalg", compiled_name: "fortival_linalg", text: include_str!("linalg.f90") },
    BuiltIn {
        name: "interval_calculus",
        compiled_name: "fortival_calculus",
        text: include_str!("calculus.f90"),
    },
];

pub fn find(name: &str) -> Option<&'static BuiltIn> {
    MODULES.iter().find(|module| module.name == name)
}
