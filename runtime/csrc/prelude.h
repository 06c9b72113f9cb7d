/* Included before each CORE-MATH source, to keep it from touching the state of the user's program. */
#include <fenv.h>
#include <math.h>

#ifdef __FAST_MATH__
#error "CORE-MATH is not correctly rounded under -ffast-math: take it out of CFLAGS"
#endif

/* cr_lgamma stores the sign of gamma in libm's global. */
static _Thread_local int fortival_signgam __attribute__((unused));
#define signgam fortival_signgam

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
