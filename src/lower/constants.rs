//! Values known at translation time, as Fortran constants.

use std::collections::BTreeMap;

use fortival_runtime::{Interval, Kind, Rectangle, decimal};
use smol_str::{SmolStr, format_smolstr};

use super::Lowerer;
use crate::emit::{Code, forms};
use crate::semantics::constant::{Constant, Scalar};
use crate::semantics::symbols::ScopeId;
use crate::semantics::types::Type;
use crate::source::Role;

/// A number with more characters makes no better a name than its bounds do.
const LONGEST_NAMED: usize = 10;
/// A statement has a limit of continuation lines.
const IN_A_STATEMENT: usize = 16;

/// `2` for 2 and `minus_0p1` for -0.1, if `x` is the narrowest enclosure of a short decimal.
fn name_of(x: Interval) -> Option<String> {
    let bits = |x: Interval| [x.lo, x.hi].map(f64::to_bits);
    let encloses = |text: &String| decimal::enclose(text, Kind::Double).is_ok_and(|own| bits(own) == bits(x));
    let texts = [x.lo, x.hi].into_iter().map(|bound| bound.to_string());
    let text = texts.filter(|text| text.len() <= LONGEST_NAMED).find(encloses)?;
    Some(text.replace('-', "minus_").replace('.', "p"))
}

/// How the names of the runtime's procedures for one interval type end.
pub(super) fn type_tag(ty: Type) -> SmolStr {
    format_smolstr!("{}{}", if ty.is_complex() { "z" } else { "" }, ty.interval_kind() as u8)
}

impl Lowerer<'_> {
    /// The derived type that stands for an interval, or its interoperable twin.
    pub(super) fn type_name(&mut self, ty: Type, twin: bool) -> Code {
        let stem = if ty.is_complex() { "complex" } else { "interval" };
        self.runtime(&format_smolstr!("{}{stem}{}", if twin { "c_" } else { "" }, ty.interval_kind() as u8))
    }

    pub(super) fn rectangle(&mut self, z: Rectangle, kind: Kind, twin: bool) -> Code {
        let parts = [z.re, z.im].map(|part| self.interval(part, kind, twin));
        self.type_name(Type::ComplexInterval(kind), twin).apply(parts)
    }

    pub(super) fn interval(&mut self, x: Interval, kind: Kind, twin: bool) -> Code {
        let bounds = [self.real(x.lo, kind), self.real(x.hi, kind)];
        self.type_name(Type::Interval(kind), twin).apply(bounds)
    }

    /// The same in an expression, where a short number gets a name such as `fv_0p25`.
    pub(super) fn literal(&mut self, x: Interval, kind: Kind) -> Code {
        let holder = self.holder(self.scope);
        // A constant that only `!$` lines mention would be unused without OpenMP.
        let may_be_named = kind == Kind::Double
            && self.index >= self.model.symbols[holder].declarations_at
            && self.source.statements[self.index].role == Role::Code
            && !self.is_declaring();
        let Some(stem) = may_be_named.then(|| name_of(x)).flatten() else {
            return self.interval(x, kind, false);
        };
        let name = self.name_in(holder, &stem);
        self.imports.literals.insert(name.clone(), x);
        Code::Word(name)
    }

    /// Declares the named literals that the edits kept, since compilers warn of others. Returns their names.
    pub(super) fn declare_literals(&mut self) -> BTreeMap<ScopeId, Vec<Code>> {
        let mut kept = BTreeMap::<ScopeId, BTreeMap<SmolStr, Interval>>::new();
        for (index, name) in self.out.edits.names_from(&self.imports.prefix) {
            if let Some((name, &x)) = self.imports.literals.get_key_value(&*String::from_utf8_lossy(name)) {
                kept.entry(self.holder(self.model.statements[index].scope))
                    .or_default()
                    .insert(name.clone(), x);
            }
        }
        let declare = |(scope, literals): (ScopeId, BTreeMap<SmolStr, Interval>)| {
            self.scope = scope;
            let value =
                |(name, x): (&SmolStr, &Interval)| (Code::name(name), self.interval(*x, Kind::Double, false));
            let values: Vec<_> = literals.iter().map(value).collect();
            let ty = self.type_name(Type::Interval(Kind::Double), false);
            let actions =
                values.chunks(IN_A_STATEMENT).map(|some| forms::constants(ty.clone(), some.iter().cloned()));
            self.imports.declarations.entry(scope).or_default().extend(actions);
            (scope, literals.into_keys().map(Code::Word).collect())
        };
        kept.into_iter().map(declare).collect()
    }

    fn real(&mut self, value: f64, kind: Kind) -> Code {
        if value.is_nan() {
            return self
                .intrinsic("transfer")
                .apply([Code::integer(-1, Some(kind as u8)), Code::real(0.0, kind)]);
        }
        if value.is_finite() {
            return Code::real(value, kind);
        }
        self.runtime(&format_smolstr!("{}inf{}", if value < 0.0 { "neg" } else { "" }, kind as u8))
    }

    pub(super) fn constant(&mut self, value: &Constant, ty: Type, twin: bool) -> Code {
        let kind = if ty.kind() == Some(4) { Kind::Single } else { Kind::Double };
        let integer_kind = ty.kind().filter(|&kind| kind != self.options.kinds.integer);
        let mut element = |element: &Scalar| match *element {
            Scalar::Interval(x) => self.interval(x, kind, twin),
            Scalar::Rectangle(z) => self.rectangle(z, kind, twin),
            Scalar::Complex(c) => Code::form("({}, {})", [c.re, c.im].map(|part| self.real(part, kind))),
            Scalar::Real(r) if r < 0.0 => self.real(r, kind).parenthesised(),
            Scalar::Real(r) => self.real(r, kind),
            Scalar::Integer(n) if n < 0 => Code::integer(n, integer_kind).parenthesised(),
            Scalar::Integer(n) => Code::integer(n, integer_kind),
            Scalar::Logical(holds) => Code::logical(holds),
            // Semantics folds a structure's components, never the structure.
            Scalar::Structure(_) => Code::Sequence(Vec::new()),
        };
        if let Some(scalar) = value.scalar() {
            return element(scalar);
        }
        let elements = value.elements.iter().map(element).collect();
        let kind_value = || [Code::integer(ty.kind().unwrap_or(4).into(), None)];
        let reshape = if value.shape.len() > 1 { self.intrinsic("reshape") } else { Code::word("") };
        Code::reshaped(reshape, elements, &value.shape, || match ty {
            _ if ty.is_interval() => self.type_name(ty, twin),
            Type::Complex(_) => Code::word("complex").apply(kind_value()),
            Type::Real(_) => Code::word("real").apply(kind_value()),
            Type::Integer(_) => Code::word("integer").apply(kind_value()),
            _ => Code::word("logical").apply(kind_value()),
        })
    }
}
