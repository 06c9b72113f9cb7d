//! One file for each rule. Its doc comment is its page of the manual, and what `fortival explain` prints.

use super::file::File;
use super::finding::Finding;

pub struct Rule {
    /// FV1: containment is lost. FV2: the program does something else than it seems to. FV3: results are too wide.
    pub code: &'static str,
    pub name: &'static str,
    pub is_default: bool,
    doc: &'static [&'static str],
    /// `None` for what the linter itself reports.
    check: Option<fn(&File) -> Vec<Finding>>,
}

macro_rules! rule {
    ($(#[doc = $doc:literal])+ $code:literal $name:literal, default: $is_default:literal, $check:expr) => {
        $(#[doc = $doc])+
        pub const RULE: &super::Rule =
            &super::Rule { code: $code, name: $name, is_default: $is_default, doc: &[$($doc),+], check: $check };
    };
}

mod ambiguous_precedence;
mod collapsed_interval;
mod constant_domain;
mod inexact_constant;
mod integer_division;
mod interval_equality;
mod point_round_trip;
mod repeated_variable;
mod self_multiplication;
mod translation_error;
mod uncertain_branch;
mod unchecked_empty;
mod unrounded_bound;
mod unrounded_output;
mod unseen_procedure;
mod unused_allow;

pub use translation_error::RULE as TRANSLATION_ERROR;
pub use unused_allow::RULE as UNUSED_ALLOW;

/// In the order of their codes.
pub const ALL: &[&Rule] = &[
    TRANSLATION_ERROR,
    inexact_constant::RULE,
    integer_division::RULE,
    point_round_trip::RULE,
    collapsed_interval::RULE,
    unrounded_output::RULE,
    unrounded_bound::RULE,
    unseen_procedure::RULE,
    interval_equality::RULE,
    uncertain_branch::RULE,
    ambiguous_precedence::RULE,
    unchecked_empty::RULE,
    constant_domain::RULE,
    self_multiplication::RULE,
    repeated_variable::RULE,
    UNUSED_ALLOW,
];

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl Rule {
    pub(super) fn run(&self, file: &File) -> Vec<Finding> {
        self.check.map_or_else(Vec::new, |check| check(file))
    }

    /// What it finds, in one line.
    pub fn summary(&self) -> &'static str {
        self.doc[0].trim()
    }

    /// In Markdown.
    pub fn page(&self) -> String {
        let lines = self.doc.iter().flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"]);
        let off = format!("\nThis rule is off by default: `--extend-select {}` turns it on.\n", self.name);
        format!(
            "# {} ({})\n\n{}{}",
            self.name,
            self.code,
            String::from_iter(lines),
            if self.is_default { "" } else { &off }
        )
    }
}
