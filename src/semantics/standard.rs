//! The intrinsic procedures of Fortran and gfortran: their results, and what intervals mean to them.
//! The runtime's table says what each enclosure is.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::options::Revision;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yields {
    /// The type of the first argument.
    First,
    /// The type of arithmetic on the arguments.
    Promoted,
    /// As `First`, but REAL for a COMPLEX argument.
    Part,
    /// The type of MOLD.
    Mold,
    Integer,
    Real,
    Double,
    Complex,
    Logical,
    Character,
    /// A subroutine, or a function whose type is left to the compiler.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Elemental,
    Scalar,
    Vector,
    /// A scalar, or with DIM one rank less than the first argument.
    Reduced,
    /// A vector, or with DIM one rank less than the first argument.
    Located,
    /// A vector, or with DIM a scalar.
    Bounds,
    First,
    /// One that has a rule of its own: MATMUL, SPREAD, RESHAPE, UNPACK and TRANSFER.
    Special,
}

/// What a procedure does with an interval argument, and with REAL ones in interval context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treats {
    /// The runtime's table encloses it, under this name or, if that is empty, its own.
    Enclosed(&'static str),
    /// The same for one that gives or takes only COMPLEX.
    Complex(&'static str),
    /// An array function that the runtime encloses.
    Reduces,
    /// It moves the values of these arguments about, whatever their type.
    Moves(&'static [&'static str]),
    /// It takes any type.
    Any,
    /// It asks about the number model.
    Model,
    /// It applies to this point of the interval.
    Point(&'static str),
    /// It has no meaning on sets. A REAL result is a point.
    Exact,
    /// Its REAL result is rounded, and the runtime has no enclosure.
    Rounded,
    RandomNumber,
}

#[derive(Debug)]
pub struct Standard {
    pub name: &'static str,
    /// Set off by blanks. Only those that matter here are listed.
    keywords: &'static str,
    pub yields: Yields,
    pub shape: Shape,
    pub treats: Treats,
}

const OWN: Treats = Treats::Enclosed("");
const COMPLEX: Treats = Treats::Complex("");

/// Names, keywords, and what they share. In a name, `specific=generic` gives the table's entry.
const ROWS: &[(&str, &str, Yields, Shape, Treats)] = {
    use {Shape as S, Treats as T, Yields as Y};
    &[
        ("abs dabs=abs", "a", Y::Part, S::Elemental, OWN),
        ("aint dint=aint anint dnint=anint", "a kind", Y::First, S::Elemental, OWN),
        (
            "sqrt dsqrt=sqrt exp dexp=exp log alog=log dlog=log log10 alog10=log10 dlog10=log10 sin dsin=sin \
             cos dcos=cos tan dtan=tan asin dasin=asin acos dacos=acos datan=atan sinh dsinh=sinh \
             cosh dcosh=cosh tanh dtanh=tanh asinh dasinh=asinh acosh dacosh=acosh atanh datanh=atanh \
             erf derf=erf erfc derfc=erfc gamma dgamma=gamma log_gamma lgamma=log_gamma \
             algama=log_gamma dlgama=log_gamma cotan=cot dcotan=cot",
            "x",
            Y::First,
            S::Elemental,
            OWN,
        ),
        ("atan atan2 datan2=atan2", "y x", Y::First, S::Elemental, OWN),
        ("hypot dim ddim=dim", "x y", Y::Promoted, S::Elemental, OWN),
        ("dprod=mul", "x y", Y::Double, S::Elemental, OWN),
        ("mod amod=mod dmod=mod modulo", "a p", Y::Promoted, S::Elemental, OWN),
        ("sign dsign=sign", "a b", Y::First, S::Elemental, OWN),
        ("max amax1=max dmax1=max min amin1=min dmin1=min", "a1 a2", Y::Promoted, S::Elemental, OWN),
        ("scale", "x i", Y::First, S::Elemental, OWN),
        ("sum product maxval minval", "array dim mask", Y::First, S::Reduced, T::Reduces),
        ("norm2", "x dim", Y::First, S::Reduced, T::Reduces),
        ("dot_product", "vector_a vector_b", Y::Promoted, S::Scalar, T::Reduces),
        ("matmul", "matrix_a matrix_b", Y::Promoted, S::Special, T::Reduces),
        ("merge", "tsource fsource mask", Y::First, S::Elemental, T::Moves(&["tsource", "fsource"])),
        ("transpose", "matrix", Y::First, S::First, T::Moves(&["matrix"])),
        ("reshape", "source shape pad order", Y::First, S::Special, T::Moves(&["source", "pad"])),
        ("spread", "source dim ncopies", Y::First, S::Special, T::Moves(&["source"])),
        ("pack", "array mask vector", Y::First, S::Vector, T::Moves(&["array", "vector"])),
        ("unpack", "vector mask field", Y::First, S::Special, T::Moves(&["vector", "field"])),
        ("cshift", "array shift dim", Y::First, S::First, T::Moves(&["array"])),
        ("eoshift", "array shift boundary dim", Y::First, S::First, T::Moves(&["array", "boundary"])),
        ("transfer", "source mold size", Y::Mold, S::Special, T::Any),
        ("size", "array dim kind", Y::Integer, S::Scalar, T::Any),
        ("shape", "source kind", Y::Integer, S::Vector, T::Any),
        ("lbound ubound lcobound ucobound", "array dim kind", Y::Integer, S::Bounds, T::Any),
        ("storage_size rank", "a kind", Y::Integer, S::Scalar, T::Any),
        (
            "allocated associated present is_contiguous same_type_as extends_type_of",
            "",
            Y::Logical,
            S::Scalar,
            T::Any,
        ),
        ("null", "mold", Y::Unknown, S::Special, T::Any),
        ("sizeof loc c_sizeof c_loc c_funloc this_image image_index", "", Y::Unknown, S::Special, T::Any),
        ("move_alloc c_f_pointer co_broadcast co_reduce", "", Y::Unknown, S::Special, T::Any),
        ("kind precision range digits radix minexponent maxexponent", "x", Y::Integer, S::Scalar, T::Model),
        ("epsilon huge tiny", "x", Y::First, S::Scalar, T::Model),
        ("real float sngl", "a kind", Y::Real, S::Elemental, T::Point("mid")),
        ("dble dfloat", "a", Y::Double, S::Elemental, T::Point("mid")),
        ("int ifix idint nint idnint", "a kind", Y::Integer, S::Elemental, T::Point("mid")),
        ("floor", "a kind", Y::Integer, S::Elemental, T::Point("floor")),
        ("ceiling", "a kind", Y::Integer, S::Elemental, T::Point("ceiling")),
        ("random_number", "harvest", Y::Unknown, S::Special, T::RandomNumber),
        (
            "fraction spacing rrspacing ieee_value ieee_next_after ieee_copy_sign ieee_logb ieee_rint ieee_rem",
            "x",
            Y::First,
            S::Elemental,
            T::Exact,
        ),
        ("conjg dconjg=conjg", "z", Y::First, S::Elemental, COMPLEX),
        ("nearest", "x s", Y::First, S::Elemental, T::Exact),
        ("set_exponent", "x i", Y::First, S::Elemental, T::Exact),
        ("iabs isign", "a b", Y::First, S::Elemental, T::Exact),
        ("idim", "x y", Y::First, S::Elemental, T::Exact),
        ("iand ior ieor not merge_bits", "i j mask", Y::First, S::Elemental, T::Exact),
        ("dshiftl dshiftr", "i j shift", Y::First, S::Elemental, T::Exact),
        ("ishft ishftc shiftl shiftr shifta lshift rshift", "i shift size", Y::First, S::Elemental, T::Exact),
        ("ibset ibclr ibits", "i pos len", Y::First, S::Elemental, T::Exact),
        ("btest", "i pos", Y::Logical, S::Elemental, T::Exact),
        ("bge bgt ble blt", "i j", Y::Logical, S::Elemental, T::Exact),
        (
            "aimag imag=aimag dimag=aimag imagpart=aimag dreal=real realpart=real",
            "z",
            Y::Part,
            S::Elemental,
            COMPLEX,
        ),
        ("max0 min0", "a1 a2", Y::Promoted, S::Elemental, T::Exact),
        ("amax0 amin0", "a1 a2", Y::Real, S::Elemental, T::Exact),
        ("exponent max1 min1 popcnt poppar leadz trailz", "", Y::Integer, S::Elemental, T::Exact),
        ("ichar iachar len_trim maskl maskr", "c kind", Y::Integer, S::Elemental, T::Exact),
        ("index scan verify", "string set back kind", Y::Integer, S::Elemental, T::Exact),
        ("len", "string kind", Y::Integer, S::Scalar, T::Exact),
        ("bit_size", "i", Y::First, S::Scalar, T::Exact),
        ("selected_real_kind ieee_selected_real_kind", "p r radix", Y::Integer, S::Scalar, T::Exact),
        ("selected_int_kind", "r", Y::Integer, S::Scalar, T::Exact),
        ("selected_char_kind command_argument_count iargc num_images", "", Y::Integer, S::Scalar, T::Exact),
        ("count", "mask dim kind", Y::Integer, S::Reduced, T::Exact),
        ("all any parity", "mask dim", Y::Logical, S::Reduced, T::Exact),
        ("iall iany iparity", "array dim mask", Y::First, S::Reduced, T::Exact),
        ("maxloc minloc", "array dim mask kind back", Y::Integer, S::Located, T::Exact),
        ("findloc", "array value dim mask kind back", Y::Integer, S::Located, T::Exact),
        ("cmplx dcmplx=cmplx complex=cmplx", "x y kind", Y::Complex, S::Elemental, COMPLEX),
        (
            "csqrt=sqrt zsqrt=sqrt cdsqrt=sqrt cexp=exp zexp=exp cdexp=exp clog=log zlog=log cdlog=log \
             csin=sin zsin=sin cdsin=sin ccos=cos zcos=cos cdcos=cos",
            "x",
            Y::First,
            S::Elemental,
            COMPLEX,
        ),
        ("logical", "l kind", Y::Logical, S::Elemental, T::Exact),
        (
            "lge lgt lle llt isnan is_iostat_end is_iostat_eor ieee_is_nan \
             ieee_is_finite ieee_is_negative ieee_is_normal ieee_unordered",
            "",
            Y::Logical,
            S::Elemental,
            T::Exact,
        ),
        ("char achar adjustl adjustr", "", Y::Character, S::Elemental, T::Exact),
        ("trim repeat new_line", "", Y::Character, S::Scalar, T::Exact),
        ("cpu_time co_sum co_max co_min", "", Y::Unknown, S::Special, T::Exact),
        ("cabs=abs zabs=abs cdabs=abs", "a", Y::Part, S::Elemental, COMPLEX),
        (
            "erfc_scaled bessel_j0 bessel_j1 bessel_y0 bessel_y1 besj0 besj1 besy0 besy1 dbesj0 dbesj1 dbesy0 \
             dbesy1 sind cosd tand cotand asind acosd atand atan2d dsind dcosd dtand dcotand dasind dacosd \
             datand datan2d sinpi cospi tanpi asinpi acospi atanpi atan2pi ieee_scalb ieee_fma",
            "x",
            Y::First,
            S::Elemental,
            T::Rounded,
        ),
        ("bessel_jn bessel_yn besjn besyn dbesjn dbesyn", "", Y::Promoted, S::Special, T::Rounded),
    ]
};

pub fn find(name: &str) -> Option<&'static Standard> {
    static TABLE: LazyLock<FxHashMap<&str, Standard>> = LazyLock::new(|| {
        let mut table = FxHashMap::default();
        for &(names, keywords, yields, shape, treats) in ROWS {
            for word in names.split_ascii_whitespace() {
                let (name, entry) = word.split_once('=').unwrap_or((word, word));
                let treats = match treats {
                    OWN => Treats::Enclosed(entry),
                    COMPLEX => Treats::Complex(entry),
                    other => other,
                };
                table.insert(name, Standard { name, keywords, yields, shape, treats });
            }
        }
        table
    });
    TABLE.get(name)
}

/// The procedures that came after Fortran 95. Under an earlier `-std=`, each name is the user's.
const LATER: &[(Revision, &str)] = &[
    (
        Revision::F2003,
        "command_argument_count extends_type_of get_command get_command_argument get_environment_variable \
         is_iostat_end is_iostat_eor move_alloc new_line same_type_as selected_char_kind",
    ),
    (
        Revision::F2008,
        "acosh asinh atanh atomic_define atomic_ref bessel_j0 bessel_j1 bessel_jn bessel_y0 bessel_y1 bessel_yn \
         bge bgt ble blt dshiftl dshiftr erf erfc erfc_scaled execute_command_line findloc gamma hypot iall iany \
         image_index iparity is_contiguous lcobound leadz log_gamma maskl maskr merge_bits norm2 num_images \
         parity popcnt poppar shifta shiftl shiftr storage_size this_image trailz ucobound",
    ),
    (Revision::F2018, "rank co_broadcast co_max co_min co_reduce co_sum"),
    (
        Revision::F2023,
        "sind cosd tand asind acosd atand atan2d sinpi cospi tanpi asinpi acospi atanpi atan2pi",
    ),
    (
        Revision::Extended,
        "algama besj0 besj1 besjn besy0 besy1 besyn cdabs cdexp cdlog cdsqrt complex cotan cotand dacosd dacosh \
         dasind dasinh datan2d datand datanh dbesj0 dbesj1 dbesjn dbesy0 dbesy1 dbesyn dcmplx dconjg dcosd dcotan \
         dcotand derf derfc dfloat dgamma dimag dlgama dreal dsind dtand iargc imag imagpart isnan lgamma loc \
         lshift realpart rshift sizeof zabs zexp zlog zsqrt cdcos cdsin zcos zsin",
    ),
];

/// Functions that some compilers have, under some flags. Their types are left to the compiler.
const OPTIONAL_FUNCTIONS: &str = "\
    access and ccotan chdir chmod ctime dtime etime fdate fget fgetc fnum fput fputc fstat ftell \
    getcwd getgid getpid getuid hostnm ierrno int2 int8 irand isatty kill link lnblnk long lstat malloc mclock \
    mclock8 or ran rand rename secnds second short signal stat symlnk system time time8 ttynam umask unlink xor \
    zcotan babs bbclr bbits bbset bbtest biand bieor bior bitest bjtest bktest bmod bnot bshft bshftc \
    floati floatj floatk iiabs iiand iibclr iibits iibset iieor iior iishft iishftc imod inot jiabs jiand jibclr \
    jibits jibset jieor jior jishft jishftc jmod jnot kiabs kiand kibclr kibits kibset kieor kior kishft kishftc \
    kmod knot izext jzext iint jint kint inint jnint knint shift compl dsecnds rtc timef coshape failed_images \
    stopped_images image_status team_number out_of_range reduce selected_logical_kind selected_unsigned_kind \
    uint umaskl umaskr";

/// The first standard in which the name is intrinsic, if it ever is.
pub fn revision_of(name: &str) -> Revision {
    static TABLE: LazyLock<FxHashMap<&str, Revision>> = LazyLock::new(|| {
        let row = |&(revision, names): &(Revision, &'static str)| {
            names.split_ascii_whitespace().map(move |name| (name, revision))
        };
        LATER.iter().flat_map(row).collect()
    });
    TABLE.get(name).copied().unwrap_or(Revision::F95)
}

/// Whether a compiler may have a function of this name, beyond those that [`find`] knows.
pub fn may_be_extension(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| OPTIONAL_FUNCTIONS.split_ascii_whitespace().collect());
    NAMES.contains(name)
}

impl Standard {
    pub fn keywords(&self) -> impl Iterator<Item = &'static str> {
        self.keywords.split_ascii_whitespace()
    }
}
