//! Values known at translation time, as Fortran constants.

use fortival_runtime::{Interval, Kind};
use smol_str::format_smolstr;

use super::Lowerer;
use crate::emit::Code;
use crate::semantics::constant::{Constant, Scalar};
use crate::semantics::types::Type;

impl Lowerer<'_> {
    /// The derived type that stands for an interval, or its interoperable twin.
    pub(super) fn type_name(&mut self, kind: Kind, twin: bool) -> Code {
        self.runtime(match (kind, twin) {
            (Kind::Single, false) => "interval4",
            (Kind::Double, false) => "interval8",
            (Kind::Single, true) => "c_interval4",
            (Kind::Double, true) => "c_interval8",
        })
    }

    pub(super) fn interval(&mut self, x: Interval, kind: Kind, twin: bool) -> Code {
        let bounds = [self.real(x.lo, kind), self.real(x.hi, kind)];
        self.type_name(kind, twin).apply(bounds)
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
            Type::Interval(kind) => self.type_name(kind, twin),
            Type::Real(_) => Code::word("real").apply(kind_value()),
            Type::Integer(_) => Code::word("integer").apply(kind_value()),
            _ => Code::word("logical").apply(kind_value()),
        })
    }
}
