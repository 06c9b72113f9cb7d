//! The operators and their spellings. Their precedence is in the grammar.

use smol_str::{SmolStr, format_smolstr};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Power,
    Times,
    Divide,
    Plus,
    Minus,
    Concat,
    Not,
    And,
    Or,
    Eqv,
    Neqv,
    /// One of the standard's six relations.
    Compare(Comparison),
    Intersect,
    Hull,
    /// A relation that only intervals have.
    Relation(Relation),
    /// Any other dotted name, without its dots.
    Defined(SmolStr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Sb,
    Sp,
    Psb,
    Psp,
    Int,
    Dj,
    In,
    Seq,
    Sne,
    Certainly(Comparison),
    Possibly(Comparison),
}

const COMPARISONS: [(Comparison, &str, &str); 6] = [
    (Comparison::Lt, "lt", "<"),
    (Comparison::Le, "le", "<="),
    (Comparison::Gt, "gt", ">"),
    (Comparison::Ge, "ge", ">="),
    (Comparison::Eq, "eq", "=="),
    (Comparison::Ne, "ne", "/="),
];

const SET_RELATIONS: [(Relation, &str); 9] = [
    (Relation::Sb, "sb"),
    (Relation::Sp, "sp"),
    (Relation::Psb, "psb"),
    (Relation::Psp, "psp"),
    (Relation::Int, "int"),
    (Relation::Dj, "dj"),
    (Relation::In, "in"),
    (Relation::Seq, "seq"),
    (Relation::Sne, "sne"),
];

impl Comparison {
    fn named(word: &str) -> Option<Self> {
        COMPARISONS.iter().find(|row| row.1 == word).map(|row| row.0)
    }

    /// `lt` and the like.
    pub fn word(self) -> &'static str {
        COMPARISONS[self as usize].1
    }

    pub fn symbol(self) -> &'static str {
        COMPARISONS[self as usize].2
    }
}

impl Relation {
    fn named(word: &str) -> Option<Self> {
        let certainly = || word.strip_prefix('c').and_then(Comparison::named).map(Self::Certainly);
        let possibly = || word.strip_prefix('p').and_then(Comparison::named).map(Self::Possibly);
        SET_RELATIONS.iter().find(|row| row.1 == word).map(|row| row.0).or_else(certainly).or_else(possibly)
    }

    /// The name between the dots.
    pub fn word(self) -> SmolStr {
        match self {
            Self::Certainly(comparison) => format_smolstr!("c{}", comparison.word()),
            Self::Possibly(comparison) => format_smolstr!("p{}", comparison.word()),
            _ => SET_RELATIONS.iter().find(|row| row.0 == self).map_or("", |row| row.1).into(),
        }
    }
}

impl Operator {
    /// The operator written `.word.`.
    pub fn dotted(word: &str) -> Self {
        match word {
            "not" => Self::Not,
            "and" => Self::And,
            "or" => Self::Or,
            "eqv" => Self::Eqv,
            "neqv" | "xor" => Self::Neqv,
            "is" => Self::Intersect,
            "ch" => Self::Hull,
            _ => (Comparison::named(word).map(Self::Compare))
                .or_else(|| Relation::named(word).map(Self::Relation))
                .unwrap_or_else(|| Self::Defined(word.into())),
        }
    }

    /// Whether the interval proposal adds this operator.
    pub fn is_new(&self) -> bool {
        matches!(self, Self::Intersect | Self::Hull | Self::Relation(_))
    }

    pub fn spelling(&self) -> SmolStr {
        match self {
            Self::Power => "**".into(),
            Self::Times => "*".into(),
            Self::Divide => "/".into(),
            Self::Plus => "+".into(),
            Self::Minus => "-".into(),
            Self::Concat => "//".into(),
            Self::Not => ".not.".into(),
            Self::And => ".and.".into(),
            Self::Or => ".or.".into(),
            Self::Eqv => ".eqv.".into(),
            Self::Neqv => ".neqv.".into(),
            Self::Compare(comparison) => comparison.symbol().into(),
            Self::Intersect => ".is.".into(),
            Self::Hull => ".ch.".into(),
            Self::Relation(relation) => format_smolstr!(".{}.", relation.word()),
            Self::Defined(word) => format_smolstr!(".{word}."),
        }
    }

    /// The name under which an interface for this operator is looked up.
    pub fn generic_name(&self) -> SmolStr {
        format_smolstr!("operator({})", self.spelling())
    }
}
