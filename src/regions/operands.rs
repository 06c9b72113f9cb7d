//! What the call of a region passes.

use fortival_runtime::plan::region::{Group, Operand};

use crate::semantics::symbols::SymbolId;
use crate::semantics::tree::{Node, Stmt};
use crate::semantics::types::Type;

/// A variable, as the call can name it. Without a name, it is the one that says how the region was left.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path {
    /// The variable and its components.
    pub symbols: Vec<SymbolId>,
    /// Each name, with the subscripts that it takes there: `None` for a `:`.
    pub names: Vec<(String, Vec<Option<i64>>)>,
}

/// An INTEGER that the compiler supplies. Dimensions count from 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Given {
    Value(Path),
    Lower(Path, usize),
    Extent(Path, usize),
    /// The bits of one element.
    StorageSize(Path),
    /// The sum of their kinds, which the plan confirms.
    Kinds(Vec<Path>),
}

#[derive(Default)]
pub struct Operands<'a> {
    pub given: Vec<Given>,
    /// For each group.
    pub passed: [Vec<Path>; 6],
    /// The arrays that must be allocated, or pointers associated, for the call to be made.
    pub movable: Vec<(Path, &'static str)>,
    /// The statements that are to run after each way out of the region. They count from 1.
    pub ways_out: Vec<Vec<&'a Stmt>>,
    /// Every variable that the region names.
    pub(super) uses: Vec<Use<'a>>,
}

pub(super) struct Use<'a> {
    pub path: Path,
    /// One mention of it, or of a structure that holds it, for the safety analysis.
    pub node: &'a Node,
    pub ty: Type,
    pub is_changed: bool,
    /// For a scalar that is kept in a variable of the plan.
    pub cache: Option<Cache>,
}

#[derive(Clone, Copy)]
pub(super) struct Cache {
    pub variable: Variable,
    /// It may be read before it is assigned.
    pub is_needed: bool,
    /// The INTEGER variable that says whether it has been assigned.
    pub flag: Option<usize>,
}

/// One of the plan's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Interval(usize),
    /// Also for a LOGICAL.
    Integer(usize),
}

impl Given {
    /// The intrinsic function that gives it.
    pub fn inquiry(&self) -> Option<&'static str> {
        match self {
            Self::Value(_) => None,
            Self::Lower(..) => Some("lbound"),
            Self::Extent(..) => Some("size"),
            Self::StorageSize(_) => Some("storage_size"),
            Self::Kinds(_) => Some("kind"),
        }
    }
}

impl Path {
    pub(super) fn literal(text: String) -> Self {
        Self { symbols: Vec::new(), names: vec![(text, Vec::new())] }
    }

    /// The whole array that is its part number `last`.
    pub(super) fn as_far_as(&self, last: usize) -> Self {
        let names = self.names[..=last].iter().map(|(name, _)| (name.clone(), Vec::new()));
        Self { symbols: Vec::new(), names: names.collect() }
    }
}

fn number<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

impl Operands<'_> {
    pub(super) fn ask(&mut self, given: Given) -> Operand {
        Operand::Given(number(&mut self.given, given))
    }

    pub(super) fn guard(&mut self, path: &Path, inquiry: &'static str) {
        number(&mut self.movable, (path.clone(), inquiry));
    }

    /// Its number in the group.
    pub(super) fn pass(&mut self, group: Group, path: &Path) -> usize {
        number(&mut self.passed[group as usize], path.clone())
    }

    /// The intrinsic functions that the call needs.
    pub fn inquiries(&self) -> impl Iterator<Item = &'static str> {
        self.given.iter().filter_map(Given::inquiry).chain(self.movable.iter().map(|guard| guard.1))
    }

    /// The most in any group.
    pub fn widest(&self) -> usize {
        self.passed.iter().map(Vec::len).max().unwrap_or(0)
    }
}
