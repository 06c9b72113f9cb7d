//! The table of elemental operations.

/// Hands the rows to a macro, after any settings for it. A row is
///
/// ```text
/// "name" method(keyword: Type, ...) -> Type, reach, how(definition), "description", ["derivative", ...];
/// ```
///
/// `reach` is `intrinsic` if programs call it by that name, and `internal` if only translated
/// operators and conversions do. `how` says how the method runs the definition:
///
/// - `exact`: as it is, since it works in any mode;
/// - `checked`: the same, but `None` is the whole line and signals;
/// - `rounded`: in an `Env`;
/// - `fast`: through the back end, which agrees with the definition;
/// - `by_kind`: the definition is the method, and also takes the kind.
///
/// An interval function of points ends in the rules for its derivative, each the text of a script.
/// There `x` is the argument of that keyword, `dx` its derivative, `f` the function's value, and `{n}`
/// and `{n-1}` come from an INTEGER argument. The first rule applies that names the derivative of every
/// argument that varies. It must signal wherever it does not hold: a root at the edge of its domain
/// divides by zero, and a jump has a [guard](super::guards). A factor that may signal stands before the
/// derivative that it multiplies, or in a statement of its own, so that a zero does not remove it.
///
/// ABS, MAX, MIN and DIM have corners but are Lipschitz, so the mean-value theorem holds with SIGN,
/// which encloses both slopes at a corner that the box crosses. GAMMA has no rule, for want of a digamma.
macro_rules! with_rows {
    ($consumer:ident $(, $($setting:tt),+)?) => {
        $consumer! {
            $($($setting),+;)?
            "add" add(x: Interval, y: Interval) -> Interval, internal, fast(arithmetic::add), "X + Y", ["dx + dy"];
            "sub" sub(x: Interval, y: Interval) -> Interval, internal, fast(arithmetic::sub), "X - Y", ["dx - dy"];
            "mul" mul(x: Interval, y: Interval) -> Interval, internal, fast(arithmetic::mul), "X * Y", ["y*dx + x*dy"];
            "div" div(x: Interval, y: Interval) -> Interval, internal, fast(arithmetic::div), "X / Y; the whole line if Y holds zero", ["dx/y", "(y*dx - x*dy)/y**2"];
            "neg" neg(x: Interval) -> Interval, internal, exact(sets::neg), "-X", ["-dx"];
            "pown" pown(x: Interval, n: i64) -> Interval, internal, fast(power::pown), "X ** N for a whole N", ["{n}*x**{n-1}*dx"];
            "sqrt" sqrt(x: Interval) -> Interval, intrinsic, fast(arithmetic::sqrt), "square root", ["1/(f + f)*dx"];
            "mul_add" mul_add(x: Interval, y: Interval, z: Interval) -> Interval, internal, by_kind(Interval::mul_add), "X * Y + Z", ["y*dx + x*dy + dz"];
            "two_products" two_products(x: Interval, y: Interval, u: Interval, v: Interval) -> Interval, internal, by_kind(Interval::two_products), "X * Y + U * V", ["y*dx + x*dy + v*du + u*dv"];
            "pow" pow(x: Interval, y: Interval) -> Interval, internal, rounded(power::pow), "X ** Y, with X cut to x >= 0", ["p = pow(x, y - 1); y*p*dx", "r = y/x; l = log(x); f*(r*dx + l*dy)"];
            "powr" powr(x: Interval, y: Interval) -> Interval, internal, rounded(power::powr), "X ** R, where Y encloses the REAL R", ["p = powr(x, y - 1); y*p*dx"];
            "is" is(x: Interval, y: Interval) -> Interval, internal, exact(sets::intersection), "intersection";
            "ch" ch(x: Interval, y: Interval) -> Interval, internal, exact(sets::hull), "hull";
            "span" span(x: Interval, y: Interval) -> Interval, internal, checked(convert::span), "from the lower bound of X to the upper bound of Y";
            "pair" pair(x: Interval, y: Interval) -> Interval, internal, exact(convert::pair), "the same, but empty if they cross";

            "abs" abs(a: Interval) -> Interval, intrinsic, exact(sets::abs), "absolute value", ["sign(1, a)*da"];
            "max" max(a1: Interval, a2: Interval) -> Interval, intrinsic, exact(sets::max), "the larger of a point of each", ["da2 + max(sign(1, a1 - a2), 0)*(da1 - da2)"];
            "min" min(a1: Interval, a2: Interval) -> Interval, intrinsic, exact(sets::min), "the smaller of a point of each", ["da2 + max(sign(1, a2 - a1), 0)*(da1 - da2)"];
            "sign" sign(a: Interval, b: Interval) -> Interval, intrinsic, exact(sets::sign), "the size of A with the sign of B; zero is positive", ["sign(1, a)*sign(1, b)*da", "s = flat(sign(1, b)); sign(1, a)*s*da + 0*db"];
            "dim" dim(x: Interval, y: Interval) -> Interval, intrinsic, rounded(arithmetic::dim), "MAX(X - Y, 0)", ["max(sign(1, x - y), 0)*(dx - dy)"];
            "mod" remainder(a: Interval, p: Interval) -> Interval, intrinsic, rounded(remainder::remainder), "remainder with the sign of A, for P other than zero", ["q = flat(aint(a/p)); da - q*dp"];
            "modulo" modulo(a: Interval, p: Interval) -> Interval, intrinsic, rounded(remainder::modulo), "remainder with the sign of P, for P other than zero", ["q = flat_floor(a/p); da - q*dp"];
            "aint" aint(a: Interval) -> Interval, intrinsic, rounded(elementary::aint), "whole part", ["flat(f); 0*da"];
            "anint" anint(a: Interval) -> Interval, intrinsic, rounded(elementary::anint), "nearest whole number", ["flat(f); 0*da"];
            "scale" scale(x: Interval, i: i64) -> Interval, intrinsic, exact(arithmetic::scale), "X * 2**I", ["scale(dx, {n})"];
            "divix" divix(a: Interval, b: Interval, c: Interval) -> Interval, intrinsic, rounded(arithmetic::divix), "hull of the points c in C with b*c = a for some a in A, b in B";

            "exp" exp(x: Interval) -> Interval, intrinsic, rounded(elementary::exp), "exponential", ["f*dx"];
            "log" log(x: Interval) -> Interval, intrinsic, rounded(elementary::log), "natural logarithm, with a pole at 0", ["1/x*dx"];
            "log10" log10(x: Interval) -> Interval, intrinsic, rounded(elementary::log10), "common logarithm, with a pole at 0", ["1/(log(10)*x)*dx"];
            "sin" sin(x: Interval) -> Interval, intrinsic, rounded(trig::sin), "sine", ["cos(x)*dx"];
            "cos" cos(x: Interval) -> Interval, intrinsic, rounded(trig::cos), "cosine", ["-sin(x)*dx"];
            "tan" tan(x: Interval) -> Interval, intrinsic, rounded(trig::tan), "tangent; the whole line across a pole", ["(1 + f**2)*dx"];
            "cot" cot(x: Interval) -> Interval, intrinsic, rounded(trig::cot), "cotangent; the whole line across a pole", ["(-1 - f**2)*dx"];
            "asin" asin(x: Interval) -> Interval, intrinsic, rounded(elementary::asin), "arc sine", ["1/sqrt(1 - x**2)*dx"];
            "acos" acos(x: Interval) -> Interval, intrinsic, rounded(elementary::acos), "arc cosine", ["-1/sqrt(1 - x**2)*dx"];
            "atan" atan(x: Interval) -> Interval, intrinsic, rounded(elementary::atan), "arc tangent", ["1/(1 + x**2)*dx"];
            "acot" acot(x: Interval) -> Interval, intrinsic, rounded(trig::acot), "arc cotangent, from 0 to pi", ["-1/(1 + x**2)*dx"];
            "atan2" atan2(y: Interval, x: Interval) -> Interval, intrinsic, rounded(trig::atan2), "angle of the point (X,Y) other than the origin", ["uncut(y, x); (x*dy - y*dx)/(y**2 + x**2)"];
            "sinh" sinh(x: Interval) -> Interval, intrinsic, rounded(elementary::sinh), "hyperbolic sine", ["cosh(x)*dx"];
            "cosh" cosh(x: Interval) -> Interval, intrinsic, rounded(elementary::cosh), "hyperbolic cosine", ["sinh(x)*dx"];
            "tanh" tanh(x: Interval) -> Interval, intrinsic, rounded(elementary::tanh), "hyperbolic tangent", ["(1 - f**2)*dx"];
            "asinh" asinh(x: Interval) -> Interval, intrinsic, rounded(elementary::asinh), "inverse hyperbolic sine", ["1/sqrt(1 + x**2)*dx"];
            "acosh" acosh(x: Interval) -> Interval, intrinsic, rounded(elementary::acosh), "inverse hyperbolic cosine", ["1/sqrt(-1 + x**2)*dx"];
            "atanh" atanh(x: Interval) -> Interval, intrinsic, rounded(elementary::atanh), "inverse hyperbolic tangent, with poles at -1 and 1", ["1/(1 - x**2)*dx"];
            "hypot" hypot(x: Interval, y: Interval) -> Interval, intrinsic, rounded(elementary::hypot), "SQRT(X**2 + Y**2)", ["(x*dx + y*dy)/f"];
            "erf" erf(x: Interval) -> Interval, intrinsic, rounded(elementary::erf), "error function", ["2/sqrt(acos(-1))*exp(-x**2)*dx"];
            "erfc" erfc(x: Interval) -> Interval, intrinsic, rounded(elementary::erfc), "1 - ERF(X)", ["-2/sqrt(acos(-1))*exp(-x**2)*dx"];
            "gamma" gamma(x: Interval) -> Interval, intrinsic, rounded(gamma::gamma), "gamma function, with poles at 0, -1, -2, ...", [];
            "log_gamma" log_gamma(x: Interval) -> Interval, intrinsic, rounded(gamma::log_gamma), "LOG(ABS(GAMMA(X)))", [];

            "inf" inf(x: Interval) -> f64, intrinsic, exact(measures::inf), "lower bound; +Inf for the empty set";
            "sup" sup(x: Interval) -> f64, intrinsic, exact(measures::sup), "upper bound; -Inf for the empty set";
            "mid" mid(x: Interval) -> f64, intrinsic, by_kind(Interval::mid), "the point nearest the centre";
            "wid" wid(x: Interval) -> f64, intrinsic, exact(measures::wid), "width, rounded up";
            "mag" mag(x: Interval) -> f64, intrinsic, exact(measures::mag), "largest absolute value";
            "mig" mig(x: Interval) -> f64, intrinsic, exact(measures::mig), "smallest absolute value";
            "floor" floor(x: Interval) -> f64, internal, rounded(measures::floor), "the whole number at or below the lower bound";
            "ceiling" ceiling(x: Interval) -> f64, internal, rounded(measures::ceiling), "the whole number at or above the upper bound";
            "ndigits" ndigits(x: Interval) -> i32, intrinsic, by_kind(Interval::ndigits), "how many leading digits the bounds round to alike";
            "isempty" isempty(x: Interval) -> bool, intrinsic, exact(Interval::is_empty), "whether X is the empty set";

            "sb" sb(x: Interval, y: Interval) -> bool, internal, exact(relations::subset), "subset";
            "sp" sp(x: Interval, y: Interval) -> bool, internal, exact(relations::superset), "superset";
            "psb" psb(x: Interval, y: Interval) -> bool, internal, exact(relations::proper_subset), "proper subset";
            "psp" psp(x: Interval, y: Interval) -> bool, internal, exact(relations::proper_superset), "proper superset";
            "interior" interior(x: Interval, y: Interval) -> bool, internal, exact(relations::interior), "X lies in the interior of Y";
            "dj" dj(x: Interval, y: Interval) -> bool, internal, exact(relations::disjoint), "disjoint";
            "seq" seq(x: Interval, y: Interval) -> bool, internal, exact(relations::same_set), "the same set";
            "sne" sne(x: Interval, y: Interval) -> bool, internal, exact(relations::other_set), "not the same set";
            "in" member(r: f64, x: Interval) -> bool, internal, exact(relations::member), "the number R lies in X";
            "encloses" encloses(e: Interval, x: Interval) -> bool, internal, exact(relations::encloses), "E is not empty and lies in X";
            "clt" clt(x: Interval, y: Interval) -> bool, internal, exact(relations::certainly_less), "certainly less";
            "cle" cle(x: Interval, y: Interval) -> bool, internal, exact(relations::certainly_at_most), "certainly less or equal";
            "cgt" cgt(x: Interval, y: Interval) -> bool, internal, exact(relations::certainly_greater), "certainly greater";
            "cge" cge(x: Interval, y: Interval) -> bool, internal, exact(relations::certainly_at_least), "certainly greater or equal";
            "ceq" ceq(x: Interval, y: Interval) -> bool, internal, exact(relations::certainly_equal), "certainly equal";
            "plt" plt(x: Interval, y: Interval) -> bool, internal, exact(relations::possibly_less), "possibly less";
            "ple" ple(x: Interval, y: Interval) -> bool, internal, exact(relations::possibly_at_most), "possibly less or equal";
            "pgt" pgt(x: Interval, y: Interval) -> bool, internal, exact(relations::possibly_greater), "possibly greater";
            "pge" pge(x: Interval, y: Interval) -> bool, internal, exact(relations::possibly_at_least), "possibly greater or equal";
            "peq" peq(x: Interval, y: Interval) -> bool, internal, exact(relations::possibly_equal), "possibly equal";
            "pne" pne(x: Interval, y: Interval) -> bool, internal, exact(relations::possibly_unequal), "not certainly equal";
        }
    };
}

/// Runs a row's definition in the caller's mode, raising its signals.
macro_rules! run {
    (exact($f:path), $method:ident, $kind:expr, $($x:expr),*) => { $f($(Operand::canonical($x)),*) };
    (checked($f:path), $method:ident, $kind:expr, $($x:expr),*) => { convert::or_invalid($f($(Operand::canonical($x)),*)) };
    (direct($f:path), $method:ident, $kind:expr, $($x:expr),*) => {
        $f($($x),*)
    };
    (rounded($f:path), $method:ident, $kind:expr, $($x:expr),*) => { Env::run(|env| $f(env, $(Operand::canonical($x)),*)) };
    (fast($f:path), $method:ident, $kind:expr, $($x:expr),*) => { crate::backend::$method($($x),*) };
    (by_kind($f:path), $method:ident, $kind:expr, $($x:expr),*) => { $f($($x,)* $kind) };
}

pub(crate) use {run, with_rows};
