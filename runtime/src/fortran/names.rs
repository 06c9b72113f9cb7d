//! The names that several modules, or the translator, must agree on.

pub const CORE: &str = crate::table::MODULE;
/// Generic functions that fit their arguments only under the kinds that a translation assumes.
/// The compiler's message is their name.
pub const EXPLICIT_KINDS: &str = "fv_flags_must_not_change_real_4_or_8";
pub const DEFAULT_KINDS: &str = "fv_translate_needs_the_same_kind_flags";
pub const CONSTANTS: &str = "fv_a_constant_differs_so_rebuild_its_module_with_fortival";
pub const ARRAYS: &str = "fortival_arrays";
