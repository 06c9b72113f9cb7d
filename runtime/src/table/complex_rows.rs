//! The table of elemental operations on complex intervals.

/// Hands the rows to a macro, in the form of [`with_rows`](super::with_rows). An operation that real
/// intervals have too has the same name here. One more `how` occurs: `direct`, for a definition that
/// takes any stored numbers in any mode.
macro_rules! with_complex_rows {
    ($consumer:ident, $($setting:tt),+) => {
        $consumer! {
            $($setting),+;
            "add" add(x: Rectangle, y: Rectangle) -> Rectangle, internal, direct(complex::fast::add), "X + Y";
            "sub" sub(x: Rectangle, y: Rectangle) -> Rectangle, internal, direct(complex::fast::sub), "X - Y";
            "mul" mul(x: Rectangle, y: Rectangle) -> Rectangle, internal, direct(complex::fast::mul), "X * Y";
            "mul_add" mul_add(x: Rectangle, y: Rectangle, z: Rectangle) -> Rectangle, internal, by_kind(complex::fast::mul_add), "X * Y + Z";
            "div" div(x: Rectangle, y: Rectangle) -> Rectangle, internal, rounded(complex::arithmetic::div), "X / Y; the whole plane if Y holds zero";
            "neg" neg(x: Rectangle) -> Rectangle, internal, exact(complex::sets::neg), "-X";
            "pown" pown(x: Rectangle, n: i64) -> Rectangle, internal, rounded(complex::power::pown), "X ** N for a whole N";
            "pow" pow(x: Rectangle, y: Rectangle) -> Rectangle, internal, rounded(complex::power::pow), "X ** Y";
            "is" is(x: Rectangle, y: Rectangle) -> Rectangle, internal, exact(complex::sets::intersection), "intersection";
            "ch" ch(x: Rectangle, y: Rectangle) -> Rectangle, internal, exact(complex::sets::hull), "hull";

            "cmplx" cmplx(x: Interval, y: Interval) -> Rectangle, intrinsic, exact(Rectangle::new), "the rectangle with these parts";
            "real" real(a: Rectangle) -> Interval, intrinsic, exact(complex::sets::real), "real part";
            "aimag" aimag(z: Rectangle) -> Interval, intrinsic, exact(complex::sets::aimag), "imaginary part";
            "conjg" conjg(z: Rectangle) -> Rectangle, intrinsic, exact(complex::sets::conjg), "conjugate";
            "abs" abs(a: Rectangle) -> Interval, intrinsic, rounded(complex::sets::abs), "modulus";
            "sqrt" sqrt(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::root::sqrt), "square root, cut on the real axis below 0";
            "exp" exp(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::exponential::exp), "exponential";
            "log" log(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::logarithm::log), "logarithm, with a pole at 0, cut on the real axis below it";
            "sin" sin(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::exponential::sin), "sine";
            "cos" cos(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::exponential::cos), "cosine";
            "tan" tan(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::exponential::tan), "tangent; the whole plane around a pole";
            "sinh" sinh(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::exponential::sinh), "hyperbolic sine";
            "cosh" cosh(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::exponential::cosh), "hyperbolic cosine";
            "tanh" tanh(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::exponential::tanh), "hyperbolic tangent; the whole plane around a pole";
            "asin" asin(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::inverse::asin), "arc sine, cut on the real axis beyond -1 and 1";
            "acos" acos(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::inverse::acos), "arc cosine, cut on the real axis beyond -1 and 1";
            "atan" atan(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::inverse::atan), "arc tangent, with poles at -i and i, cut on the imaginary axis beyond them";
            "asinh" asinh(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::inverse::asinh), "inverse hyperbolic sine, cut on the imaginary axis beyond -i and i";
            "acosh" acosh(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::inverse::acosh), "inverse hyperbolic cosine, cut on the real axis below 1";
            "atanh" atanh(x: Rectangle) -> Rectangle, intrinsic, rounded(complex::inverse::atanh), "inverse hyperbolic tangent, with poles at -1 and 1, cut on the real axis beyond them";

            "inf" inf(x: Rectangle) -> Complex, intrinsic, exact(complex::sets::inf), "lower left corner";
            "sup" sup(x: Rectangle) -> Complex, intrinsic, exact(complex::sets::sup), "upper right corner";
            "mid" mid(x: Rectangle) -> Complex, intrinsic, by_kind(complex::sets::mid), "the point nearest the centre";
            "wid" wid(x: Rectangle) -> f64, intrinsic, exact(complex::sets::wid), "the larger width, rounded up";
            "mag" mag(x: Rectangle) -> f64, intrinsic, rounded(complex::sets::mag), "largest modulus, rounded up";
            "mig" mig(x: Rectangle) -> f64, intrinsic, by_kind(complex::sets::mig), "smallest modulus, rounded down";
            "isempty" isempty(x: Rectangle) -> bool, intrinsic, exact(Rectangle::is_empty), "whether either part is empty";

            "sb" sb(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::subset), "subset";
            "sp" sp(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::superset), "superset";
            "psb" psb(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::proper_subset), "proper subset";
            "psp" psp(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::proper_superset), "proper superset";
            "interior" interior(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::interior), "X lies in the interior of Y";
            "dj" dj(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::disjoint), "disjoint";
            "seq" seq(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::same_set), "the same set";
            "sne" sne(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::other_set), "not the same set";
            "in" member(r: Complex, x: Rectangle) -> bool, internal, exact(complex::sets::member), "the number R lies in X";
            "encloses" encloses(e: Rectangle, x: Rectangle) -> bool, internal, exact(complex::sets::encloses), "E is not empty and lies in X";
            "ceq" ceq(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::certainly_equal), "certainly equal";
            "peq" peq(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::possibly_equal), "possibly equal";
            "pne" pne(x: Rectangle, y: Rectangle) -> bool, internal, exact(complex::sets::possibly_unequal), "not certainly equal";
        }
    };
}

pub(crate) use with_complex_rows;
