/* The floating-point environment through <fenv.h>, for CPUs other than x86-64. See src/mode.rs. */
#include <fenv.h>

_Static_assert(sizeof(fenv_t) <= 64, "the environment must fit mode::Saved");

/* The argument is a float::Rounding. */
void fortival_mode_round(int rounding) {
    static const int modes[] = {FE_TONEAREST, FE_DOWNWARD, FE_UPWARD};
    fesetround(modes[rounding]);
}

/* The default environment has no traps and no flush-to-zero. */
void fortival_mode_enter(fenv_t *saved, int rounding) {
    fegetenv(saved);
    fesetenv(FE_DFL_ENV);
    fortival_mode_round(rounding);
}

void fortival_mode_restore(const fenv_t *saved) { fesetenv(saved); }

void fortival_mode_save(fenv_t *saved) { fegetenv(saved); }

void fortival_mode_hold(const fenv_t *saved) {
    fenv_t unused;
    fesetenv(saved);
    feholdexcept(&unused);
}

_Bool fortival_mode_is_invalid(void) { return fetestexcept(FE_INVALID) != 0; }
