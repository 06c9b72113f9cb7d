//! The setting in which the plain operations run: directed rounding, and a record of their signals.

use std::cell::Cell;

use crate::Interval;
use crate::core_math::{Binary, Unary};
use crate::float::Rounding;
use crate::mode;
use crate::opaque::opaque;

/// The IEEE flags that the language has an operation signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signals {
    pub invalid: bool,
    pub divide_by_zero: bool,
}

impl Signals {
    pub(crate) const INVALID: Self = Self { invalid: true, divide_by_zero: false };

    /// Sets the flags by real operations, so that an enabled trap fires.
    #[inline]
    pub(crate) fn raise(self) {
        if self == Self::default() || crate::symbol::absorbs_signal() {
            return;
        }
        if self.invalid {
            opaque(opaque(0.0) / opaque(0.0));
        }
        if self.divide_by_zero {
            opaque(opaque(1.0) / opaque(0.0));
        }
    }
}

/// Proof that the thread rounds upward, keeps subnormals and has no trap enabled.
pub(crate) struct Env {
    signals: Cell<Signals>,
}

impl Env {
    /// Runs `work`, and returns what it signalled.
    #[inline]
    pub fn capture<T>(work: impl FnOnce(&Env) -> T) -> (T, Signals) {
        let env = Env { signals: Cell::default() };
        let result = mode::with(Rounding::Up, || work(&env));
        (result, env.signals.get())
    }

    /// Runs `work`, and raises what it signalled in the caller's own mode.
    #[inline]
    pub fn run<T>(work: impl FnOnce(&Env) -> T) -> T {
        let (result, signals) = Self::capture(work);
        signals.raise();
        result
    }

    /// As `run`, for work that the optimiser cannot see into, unless the caller's mode is refused.
    #[cfg(target_os = "linux")]
    #[inline]
    pub fn run_unless<T>(
        refuses: impl FnOnce(&mode::Saved) -> bool,
        work: impl FnOnce(&Env) -> T,
    ) -> Option<T> {
        let (env, saved) = (Env { signals: Cell::default() }, mode::enter(Rounding::Up));
        let result = (!refuses(&saved)).then(|| work(&env));
        mode::restore(&saved);
        env.signals.get().raise();
        result
    }

    /// What has been signalled so far, which is then forgotten.
    pub fn take_signals(&self) -> Signals {
        self.signals.take()
    }

    /// Runs a step of a formula, whose signals say nothing about the formula's own domain.
    #[inline]
    pub fn quietly<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.signals.get();
        let result = work();
        self.signals.set(before);
        result
    }

    pub fn has_signals(&self) -> bool {
        self.signals.get() != Signals::default()
    }

    pub fn signal_invalid(&self) {
        self.signals.set(Signals { invalid: true, ..self.signals.get() });
    }

    pub fn signal_pole(&self) {
        self.signals.set(Signals { divide_by_zero: true, ..self.signals.get() });
    }

    /// The part of `x` in a function's domain. Signals if that is not all of it.
    #[inline]
    pub fn cut(&self, x: Interval, lo: f64, hi: f64) -> Interval {
        if lo <= x.lo && x.hi <= hi {
            return x;
        }
        self.signal_invalid();
        x.is(Interval { lo, hi })
    }

    #[inline]
    pub fn add_up(&self, x: f64, y: f64) -> f64 {
        opaque(opaque(x) + opaque(y))
    }

    #[inline]
    pub fn add_down(&self, x: f64, y: f64) -> f64 {
        -self.add_up(-x, -y)
    }

    #[inline]
    pub fn mul_up(&self, x: f64, y: f64) -> f64 {
        opaque(opaque(x) * opaque(y))
    }

    #[inline]
    pub fn mul_down(&self, x: f64, y: f64) -> f64 {
        -self.mul_up(-x, y)
    }

    #[inline]
    pub fn div_up(&self, x: f64, y: f64) -> f64 {
        opaque(opaque(x) / opaque(y))
    }

    #[inline]
    pub fn div_down(&self, x: f64, y: f64) -> f64 {
        -self.div_up(-x, y)
    }

    #[inline]
    pub fn sqrt_up(&self, x: f64) -> f64 {
        opaque(opaque(x).sqrt())
    }

    #[inline]
    pub fn sqrt_down(&self, x: f64) -> f64 {
        let root = self.sqrt_up(x);
        if self.mul_up(root, root) > x { root.next_down() } else { root }
    }

    #[inline]
    pub fn up(&self, f: Unary, x: f64) -> f64 {
        f(x)
    }

    /// The double before the value rounded up is always a lower bound, and saves two switches of
    /// mode. It is the narrowest unless the value is a double, and the functions of one argument
    /// have such values only where both they and the argument are whole or infinite.
    #[inline]
    pub fn down(&self, f: Unary, x: f64) -> f64 {
        let is_whole = |a: f64| a.abs() >= (1u64 << 52) as f64 || (a as i64) as f64 == a;
        let above = f(x);
        if is_whole(x) && is_whole(above) { self.downward(|| f(x)) } else { above.next_down() }
    }

    #[inline]
    pub fn up2(&self, f: Binary, x: f64, y: f64) -> f64 {
        f(x, y)
    }

    #[inline]
    pub fn down2(&self, f: Binary, x: f64, y: f64) -> f64 {
        self.downward(|| f(x, y))
    }

    #[inline]
    fn downward(&self, call: impl FnOnce() -> f64) -> f64 {
        mode::round(Rounding::Down);
        let result = call();
        mode::round(Rounding::Up);
        result
    }
}
