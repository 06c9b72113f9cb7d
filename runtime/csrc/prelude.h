/* Included before each CORE-MATH source, to keep it from touching the state of the user's program. */
#include <fenv.h>
#include <math.h>

/* build.rs drops the user's flags, but a script that stands in for the compiler may add its own. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(__NO_SIGNED_ZEROS__) || __FINITE_MATH_ONLY__ || (defined(__x86_64__) && __FLT_EVAL_METHOD__ != 0)
#error "fortival: this C compiler does not keep to IEEE arithmetic, so bounds would be wrong; set CC to a plain one"
#endif
_Static_assert(sizeof 0.1 == 8, "fortival: this C compiler shortens constants; set CC to a plain one");
#if defined(FORTIVAL_BASELINE) && defined(__x86_64__) && (defined(__SSE4_1__) || defined(__BMI__) || defined(__LZCNT__))
#error "fortival: this C compiler uses instructions that some CPUs lack; set CC to a plain one"
#endif

/* cr_lgamma stores the sign of gamma in libm's global. */
static _Thread_local int fortival_signgam __attribute__((unused));
#define signgam fortival_signgam

/* A call to one of these may resolve to Rust's own version, which assumes rounding to nearest.
   Every step here is exact, but for the last product in ldexp. */
static inline double fortival_to_whole(double x, int ties_to_even) {
    double size = __builtin_fabs(x);
    if (!(size < 0x1p52)) return x;
    long long whole = (long long)size;
    double rest = size - (double)whole;
    whole += rest > 0.5 || (rest == 0.5 && (!ties_to_even || (whole & 1)));
    return __builtin_copysign((double)whole, x);
}

static inline double fortival_power_of_two(int exponent) {
    union { unsigned long long bits; double value; } power = {(1023ULL + exponent) << 52};
    return power.value;
}

/* erfc uses it between numbers near 1 and tiny ones. */
static inline double fortival_ldexp(double x, int exponent) {
    return x * fortival_power_of_two(exponent / 2) * fortival_power_of_two(exponent - exponent / 2);
}

#define __builtin_ldexp fortival_ldexp
#define __builtin_round(x) fortival_to_whole(x, 0)
#if !defined(__SSE4_1__) && !defined(__aarch64__)
#define __builtin_roundeven(x) fortival_to_whole(x, 1)
#endif

#ifdef __x86_64__
#include <x86intrin.h>

/* The runtime switches and restores MXCSR alone, while libm's <fenv.h> also uses the x87 unit. */
#define fegetround() ((int)(_mm_getcsr() >> 3) & 0xc00)
#define fetestexcept(flags) ((int)_mm_getcsr() & (flags))
#define feraiseexcept(flags) _mm_setcsr(_mm_getcsr() | (flags))
#define feclearexcept(flags) _mm_setcsr(_mm_getcsr() & ~(flags))
#define fegetexceptflag(saved, flags) (*(saved) = fetestexcept(flags))
#define fesetexceptflag(saved, flags) _mm_setcsr((_mm_getcsr() & ~(flags)) | (*(saved) & (flags)))
#define feholdexcept(saved) ((void)(saved))
#define feupdateenv(saved) ((void)(saved))

#ifndef __FMA__
/* The symbol `fma` may resolve to Rust's own, which ignores the rounding mode on a CPU without FMA. */
double fortival_fma(double, double, double);
#define __builtin_fma fortival_fma
#define fma fortival_fma
#endif
#endif
