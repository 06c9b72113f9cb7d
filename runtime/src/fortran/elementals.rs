//! The module of the interval types and their elemental operations.

use super::module::Ty::{Complex, Integer, Interval, Logical, Real, Rectangle};
use super::module::{Dummy, INTERVAL_TYPES, Module, Ty, function, names};
use super::{CONSTANTS, CORE, DEFAULT_KINDS, EXPLICIT_KINDS, Flavour, Target};
use crate::table::{ENTRIES, Entry, Type};

const TYPES: &str = "\
! SEQUENCE types, so that they may stand in COMMON and EQUIVALENCE.
type :: fv_interval4
  sequence
  real(4) :: lower, upper
end type
type :: fv_interval8
  sequence
  real(8) :: lower, upper
end type
type :: fv_complex4
  sequence
  type(fv_interval4) :: re, im
end type
type :: fv_complex8
  sequence
  type(fv_interval8) :: re, im
end type
real(4), parameter :: fv_inf4 = transfer(2139095040_4, 0.0_4)
real(4), parameter :: fv_neginf4 = transfer(-8388608_4, 0.0_4)
real(8), parameter :: fv_inf8 = transfer(9218868437227405312_8, 0.0_8)
real(8), parameter :: fv_neginf8 = transfer(-4503599627370496_8, 0.0_8)";

const WIDE_NUMBERS: &str = "\
pure subroutine wide_integer(a, res) bind(c, name='fortival_wide_integer')
  type(*), intent(in) :: a
  type(*), intent(inout) :: res
end subroutine
pure subroutine wide_real(a, bits, finite_only, res) bind(c, name='fortival_wide_real')
  use, intrinsic :: iso_c_binding, only: c_int
  type(*), intent(in) :: a
  integer(c_int), value, intent(in) :: bits, finite_only
  type(*), intent(inout) :: res
end subroutine";

pub fn module(target: &Target) -> Module {
    let mut core =
        Core { module: Module::new(CORE, "The interval types and their elemental operations.", ""), target };
    core.module.public.extend(INTERVAL_TYPES.map(|(name, ..)| format!("fv_{name}")));
    core.module.public.extend(["fv_inf4", "fv_inf8", "fv_neginf4", "fv_neginf8"].map(String::from));
    core.module.declare(TYPES);
    core.module.interface(WIDE_NUMBERS);
    for kind in [4, 8] {
        ENTRIES.iter().for_each(|entry| core.operation(entry, kind));
        core.membership(kind);
        core.random_number(kind);
    }
    core.conversions();
    core.kind_checks();
    core.bounds("bounds");
    core.bounds("pair_bounds");
    core.module
}

/// A module that declares rows of the table.
pub(super) struct Core<'a> {
    pub module: Module,
    pub target: &'a Target,
}

impl Core<'_> {
    /// Declares a function that `abi::scalar` exports, and returns its name in Fortran.
    fn declare_native(&mut self, symbol: &str, dummies: &[Dummy], result: Ty) -> String {
        if self.target.flavour == Flavour::Gfortran {
            let name = format!("fv_{symbol}");
            self.module.interface(&function("elemental module", &name, dummies, result, ""));
            return name;
        }
        let (name, arguments) = (format!("call_{symbol}"), names(dummies));
        let body = format!(
            "interface\n  pure subroutine c_{symbol}({arguments}, res) bind(c, name='fortival_{symbol}')\n    \
             type(*), intent(in) :: {arguments}\n    type(*), intent(inout) :: res\n  end subroutine\n\
             end interface\ncall c_{symbol}({arguments}, res)"
        );
        self.module.contain(&function("elemental", &name, dummies, result, &body));
        name
    }

    fn native(&mut self, generic: &str, symbol: &str, dummies: &[Dummy], result: Ty) {
        let name = self.declare_native(symbol, dummies, result);
        self.module.overload(generic, &name);
    }

    pub fn operation(&mut self, entry: &Entry, kind: u8) {
        let generic = format!("fv_{}", entry.generic);
        let dummies = |integer_kind: u8| -> Vec<Dummy> {
            let ty = |ty| match ty {
                Type::Interval => Interval(kind),
                Type::Real => Real(8),
                Type::Rectangle => Rectangle(kind),
                Type::Complex => Complex(8),
                Type::Integer => Integer(integer_kind),
                Type::Logical => Logical(4),
            };
            entry.params.iter().map(|param| (param.keyword, ty(param.ty))).collect()
        };
        let result = match entry.result {
            Type::Interval => Interval(kind),
            Type::Real => Real(kind),
            Type::Rectangle => Rectangle(kind),
            Type::Complex => Complex(kind),
            Type::Integer => Integer(4),
            Type::Logical => Logical(4),
        };
        self.native(&generic, &format!("{}_{kind}", entry.generic), &dummies(8), result);

        let [x, n] = entry.params else { return };
        if n.ty == Type::Integer {
            let (x, n) = (x.keyword, n.keyword);
            for &other in self.target.integer_kinds.iter().filter(|&&other| other != 8) {
                let value = if other < 8 {
                    format!("int({n}, 8)")
                } else {
                    // Past 2**63 - 4 every power overflows or underflows, and only the parity matters.
                    let most = format!("{}_{other}", i64::MAX - 3);
                    format!(
                        "int(max(-{most}, min({most}, {n} - mod({n}, 2_{other}))) + mod({n}, 2_{other}), 8)"
                    )
                };
                self.module.elemental(
                    &generic,
                    &dummies(other),
                    result,
                    &format!("res = {generic}({x}, &\n  {value})"),
                );
            }
        }
    }

    /// `fv_in` for points other than REAL(8). A point lies in X just when its narrowest enclosure does.
    fn membership(&mut self, kind: u8) {
        for point in self.target.numbers().filter(|&point| point != Real(8)) {
            let body = match point {
                Real(..=4) => format!("res = fv_in({}, x)", self.widened("real(r, 4)")),
                Real(_) => "type(fv_interval8) :: e\ncall wide_real(r, int(digits(r), 4), 1_4, e)\n\
                            res = fv_encloses(e, fv_to8(x))"
                    .into(),
                _ => "res = fv_encloses(fv_to8(r), fv_to8(x))".into(),
            };
            self.module.elemental("fv_in", &[("r", point), ("x", Interval(kind))], Logical(4), &body);
        }
    }

    /// The compiler's own conversion would turn a subnormal into zero under -ffast-math.
    fn widened(&self, single: &str) -> String {
        let prefix = if self.target.flavour == Flavour::Gfortran { "fv" } else { "call" };
        format!("{prefix}_widen({single})")
    }

    fn conversions(&mut self) {
        self.declare_native("widen", &[("a", Real(4))], Real(8));
        for from in self.target.numbers().chain([Interval(4), Interval(8)]) {
            let a = [("a", from)];
            let mut to8 = |body| self.module.elemental("fv_to8", &a, Interval(8), body);
            match from {
                Interval(8) => to8("res = a"),
                Integer(..4) => to8("res = fv_to8(int(a, 4))"),
                Real(..4) => to8("res = fv_to8(real(a, 4))"),
                Integer(9..) => to8("call wide_integer(a, res)"),
                Real(9..) => to8("call wide_real(a, int(digits(a), 4), 0_4, res)"),
                _ => self.native("fv_to8", &format!("to8_{}", from.tag()), &a, Interval(8)),
            }
            // With these, the compiler confirms the type that the translation took a number to have.
            match from {
                Integer(_) => self.module.share("fv_to8", "fv_of_integer"),
                Real(_) => self.module.share("fv_to8", "fv_of_real"),
                _ => {}
            }
            match from {
                Interval(4) => self.module.elemental("fv_to4", &a, Interval(4), "res = a"),
                Interval(_) => self.native("fv_to4", "to4_v8", &a, Interval(4)),
                _ => self.module.elemental("fv_to4", &a, Interval(4), "res = fv_to4(fv_to8(a))"),
            }
        }
        for kind in [1, 2, 4, 8] {
            self.module.elemental("fv_long", &[("a", Logical(kind))], Logical(8), "res = logical(a, 8)");
            self.module.elemental("fv_long", &[("a", Integer(kind))], Integer(8), "res = int(a, 8)");
        }
    }

    fn kind_checks(&mut self) {
        self.module.elemental(CONSTANTS, &[("a", Integer(4))], Integer(4), "res = 1");
        let pairs = self.target.numbers().map(|ty| (DEFAULT_KINDS, ty, ty));
        for (generic, a, b) in pairs.chain([(EXPLICIT_KINDS, Real(4), Real(8))]) {
            self.module.elemental(generic, &[("a", a), ("b", b)], Integer(4), "res = 1");
        }
    }

    fn bounds(&mut self, name: &str) {
        let generic = format!("fv_{name}");
        self.native(&generic, &format!("{name}_r8_r8"), &[("r", Real(8)), ("s", Real(8))], Interval(8));
        for (r, s) in [(4, 4), (4, 8), (8, 4)] {
            let double = |name: &str, kind| if kind == 4 { self.widened(name) } else { name.into() };
            let body = format!("res = {generic}({}, {})", double("r", r), double("s", s));
            self.module.elemental(&generic, &[("r", Real(r)), ("s", Real(s))], Interval(8), &body);
        }
    }

    fn random_number(&mut self, kind: u8) {
        self.module.overload("fv_random_number", &format!("random_interval{kind}"));
        self.module.contain(&format!(
            "impure elemental subroutine random_interval{kind}(harvest)
  type(fv_interval{kind}), intent(out) :: harvest
  real({kind}) :: ends(2)
  call random_number(ends)
  harvest = fv_interval{kind}(minval(ends), maxval(ends))
end subroutine"
        ));
    }
}

impl Target {
    /// Every INTEGER and REAL type.
    pub(super) fn numbers(&self) -> impl Iterator<Item = Ty> {
        self.integer_kinds
            .iter()
            .map(|&kind| Integer(kind))
            .chain(self.real_kinds.iter().map(|&kind| Real(kind)))
    }
}
