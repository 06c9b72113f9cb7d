//! Types as declarations write them.

use fortival_runtime::Kind;
use smol_str::SmolStr;

use super::Checker;
use crate::options::Form;
use crate::semantics::fold;
use crate::semantics::symbols::{Attributes, Meaning, SymbolId};
use crate::semantics::tree::{Node, NodeKind};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::{Arg, BaseType, ExprKind, TypeSpec};

fn base_named(name: &str) -> Option<BaseType> {
    Some(match name {
        "integer" => BaseType::Integer,
        "real" => BaseType::Real,
        "doubleprecision" => BaseType::DoublePrecision,
        "complex" => BaseType::Complex,
        "logical" => BaseType::Logical,
        "character" => BaseType::Character,
        "interval" => BaseType::Interval,
        _ => return None,
    })
}

impl Checker<'_> {
    pub fn type_of_spec(&mut self, spec: &TypeSpec) -> Type {
        self.type_spec(spec, spec.bare).ty
    }

    /// `bare`: it stands where a derived type is named without `TYPE()`.
    pub(super) fn type_spec(&mut self, spec: &TypeSpec, bare: bool) -> Node {
        let (ty, children) = match spec.base {
            BaseType::Type | BaseType::Class => self.named_type(spec),
            BaseType::Interval if bare && let Some(ty) = self.users_interval() => (ty, Vec::new()),
            // Fixed form allows blanks in the name of the user's own type.
            BaseType::ComplexInterval
                if bare
                    && self.source.form == Form::Fixed
                    && let Some(ty) = self.type_named("complexinterval") =>
            {
                (ty, Vec::new())
            }
            base => self.intrinsic_type(base, &spec.selector, spec.star),
        };
        if !ty.is_interval() {
            return Node::opaque(spec.span, ty, children);
        }
        self.facts.has_intervals = true;
        self.facts.dropped.push(spec.span);
        if spec.base == BaseType::Class {
            return self.fault(
                spec.span,
                "INTERVAL cannot be extended, so it cannot stand in CLASS()",
                "declare it as INTERVAL",
            );
        }
        Node::scalar(spec.span, ty, NodeKind::TypeSpec { bare, twin: false })
    }

    /// What a type named `interval` is, if the user's own or one from a hidden module may be meant.
    fn users_interval(&mut self) -> Option<Type> {
        match self.type_named("interval") {
            Some(ty) => Some(ty).filter(|ty| !ty.is_interval()),
            None => (self.symbols.unseen_in(self.scope).is_some() && !self.uses_intervals())
                .then_some(Type::Unknown),
        }
    }

    /// The derived type of that name. `None` if no symbol says what it is.
    pub fn type_named(&self, name: &str) -> Option<Type> {
        self.symbols.find_all(self.scope, name).find_map(|id| match self.symbols[id].meaning {
            Meaning::Type(ty) => Some(Type::Derived(ty)),
            Meaning::Kearfott if self.symbols[id].name == "interval" => Some(Type::Interval(Kind::Double)),
            Meaning::Unseen => Some(Type::Unknown),
            _ => None,
        })
    }

    fn named_type(&mut self, spec: &TypeSpec) -> (Type, Vec<Node>) {
        let Some(named) = spec.selector.first().and_then(Arg::expr) else { return (Type::Any, Vec::new()) };
        let (name, selector) = match &named.kind {
            ExprKind::Apply(base, args) => (base.name(), &args[..]),
            _ => (named.name(), &[][..]),
        };
        let Some(name) = name else { return (Type::Unknown, Vec::new()) };
        if let Some(ty) = self.type_named(name) {
            return (ty, self.points(selector, "a type parameter"));
        }
        match base_named(name) {
            Some(BaseType::Interval) if self.symbols.unseen_in(self.scope).is_some() => {
                (Type::Unknown, Vec::new())
            }
            Some(base) => self.intrinsic_type(base, selector, false),
            None => (Type::Unknown, self.points(selector, "a type parameter")),
        }
    }

    fn intrinsic_type(&mut self, base: BaseType, selector: &[Arg], star: bool) -> (Type, Vec<Node>) {
        let kinds = self.options.kinds;
        let ty = match base {
            BaseType::Integer => self.integer(),
            BaseType::Byte => Type::Integer(Some(1)),
            BaseType::Real => Type::Real(Some(kinds.real)),
            BaseType::DoublePrecision => Type::Real(Some(kinds.double)),
            BaseType::Complex => Type::Complex(Some(kinds.real)),
            BaseType::DoubleComplex => Type::Complex(Some(kinds.double)),
            BaseType::Logical => self.logical(),
            BaseType::Character => Type::Character,
            BaseType::Interval => Type::Interval(Kind::Double),
            BaseType::ComplexInterval => Type::ComplexInterval(Kind::Double),
            BaseType::Type | BaseType::Class => Type::Unknown,
        };
        if let [size] = selector
            && star
            && ty != Type::Character
        {
            return (self.with_size(ty, size), Vec::new());
        }
        let values = self.points(selector, "a kind or a length");
        let ty = values.first().map_or(ty, |kind| self.with_kind(ty, kind));
        (ty, values.into_iter().map(|value| self.frozen_if_constant(value)).collect())
    }

    /// `ty` with the kind that `kind` gives.
    pub(super) fn with_kind(&mut self, ty: Type, kind: &Node) -> Type {
        let value = fold::value(self.symbols, kind).and_then(|value| value.integer());
        match ty {
            _ if ty.is_interval() && kind.ty == Type::Faulty => Type::Faulty,
            _ if ty.is_interval() => {
                self.rely_on(kind);
                match self.interval_of_kind(kind.span, value) {
                    Type::Interval(kind) => ty.enclosure(kind),
                    faulty => faulty,
                }
            }
            _ => of_kind(ty, value),
        }
    }

    /// `ty` with a size in bytes, as in `REAL*8`.
    pub fn with_size(&mut self, ty: Type, size: &Arg) -> Type {
        let bytes = size.expr().filter(|_| ty != Type::Character).and_then(|size| self.integer_value(size));
        match ty {
            Type::Interval(_) if bytes == Some(16) => Type::Interval(Kind::Double),
            Type::Interval(_) => {
                let message = "this size could be that of one bound or of both";
                self.fault(
                    size.span,
                    message,
                    "write INTERVAL(KIND=8) for REAL*8 bounds, or INTERVAL(KIND=4) for REAL*4",
                )
                .ty
            }
            Type::ComplexInterval(_) => {
                let help = "write COMPLEX INTERVAL(KIND=8) for COMPLEX*16, or COMPLEX INTERVAL(KIND=4) for COMPLEX*8";
                self.fault(size.span, "a complex interval takes a kind, and no size", help).ty
            }
            Type::Complex(_) => of_kind(ty, bytes.map(|bytes| bytes / 2)),
            _ => of_kind(ty, bytes),
        }
    }

    pub(super) fn interval_of_kind(&mut self, span: Span, kind: Option<i64>) -> Type {
        match kind {
            Some(4) => Type::Interval(Kind::Single),
            Some(8) => Type::Interval(Kind::Double),
            Some(other) => {
                self.fault(span, format!("INTERVAL has no kind {other}"), "the supported kinds are 4 and 8")
                    .ty
            }
            None => {
                let message = format!(
                    "the value of the kind '{}' cannot be worked out",
                    self.source.excerpt(span).trim_start_matches('_')
                );
                let help = "a kind is a constant, 4 or 8; if it comes from a module or an included file, name that file's folder with -I";
                self.fault(span, message, help).ty
            }
        }
    }

    /// The interface that `PROCEDURE(name)` names; `None` if it gives a type.
    pub fn interface_name(&self, spec: &TypeSpec) -> Option<SmolStr> {
        let is_procedure =
            |id: SymbolId| matches!(self.symbols[id].meaning, Meaning::Procedure(_) | Meaning::Unseen);
        match spec.base {
            BaseType::Type if !spec.bare => spec.selector.first()?.expr()?.name().cloned(),
            BaseType::Interval if self.symbols.find(self.scope, "interval").is_some_and(is_procedure) => {
                Some("interval".into())
            }
            _ => None,
        }
    }

    /// One statement declares one type, so if one of its intervals is interoperable, all are.
    pub fn share_twin(&mut self, ids: &[SymbolId]) -> bool {
        let twin = ids.iter().any(|&id| self.symbols.is_twin(id));
        if twin {
            ids.iter().for_each(|&id| self.symbols[id].attributes |= Attributes::INTEROPERABLE);
        }
        twin
    }
}

fn of_kind(ty: Type, kind: Option<i64>) -> Type {
    let kind = kind.and_then(|kind| u8::try_from(kind).ok());
    match ty {
        Type::Integer(_) => Type::Integer(kind),
        Type::Real(_) => Type::Real(kind),
        Type::Complex(_) => Type::Complex(kind),
        Type::Logical(_) => Type::Logical(kind),
        other => other,
    }
}
