//! What the table knows of one operation.

use super::value::{Type, Value};
use crate::env::Env;
use crate::{Kind, Signals};

#[derive(Debug)]
pub struct Param {
    /// The standard's keyword, in lower case.
    pub keyword: &'static str,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Entry {
    /// The operation's name, which real and complex intervals share.
    pub name: &'static str,
    /// In Fortran, the generic name is `fv_` and this.
    pub generic: &'static str,
    pub module: &'static str,
    /// Whether a program may call it by its name.
    pub intrinsic: bool,
    pub elemental: bool,
    pub params: &'static [Param],
    /// A REAL result has the operands' kind, and an INTEGER or LOGICAL one has kind 4.
    pub result: Type,
    pub doc: &'static str,
    /// The rules for its derivative, as `rows.rs` describes them. `None` unless it is an interval
    /// function of points.
    pub derivatives: Option<&'static [&'static str]>,
    /// The plain definition. `None` if the arguments do not fit.
    pub(crate) plain: fn(&Env, &[Value], Kind) -> Option<Value>,
}

impl Entry {
    /// Whether it takes or gives a complex interval.
    pub fn is_complex(&self) -> bool {
        self.result == Type::Rectangle || self.params.iter().any(|param| param.ty == Type::Rectangle)
    }
    /// What a call gives and signals at run time, for intervals of that kind. Raises no flag.
    /// `None` if the arguments do not fit the parameters.
    pub fn evaluate(&self, arguments: &[Value], kind: Kind) -> Option<(Value, Signals)> {
        let (result, signals) = Env::capture(|env| (self.plain)(env, arguments, kind));
        Some((result?.narrow(kind), signals))
    }
}
