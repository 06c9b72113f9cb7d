//! The stand-ins for intervals on which `interval_calculus` calls a user's function.
//!
//! A symbol is a pair of signalling NaNs that holds the number of a node, and that of its recording. No valid
//! interval has a NaN, so every fast path hands a symbol to a slow one, which records the operation. A copy
//! keeps a symbol. REAL arithmetic or a comparison on its bounds raises IEEE_INVALID, and so is found out.
//!
//! ```text
//!         bit 63..51          50..49   48..29                     28..0, which kind 4 lacks
//! lower   1 11111111111 0     11       node, low 20 bits          1, and the recording's high 28 bits
//! upper   1 11111111111 0     01       node, high 4; recording 16 the node again
//! ```

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How many nodes symbols can tell apart.
pub const MOST_NODES: usize = 1 << 24;

const LOWER: u64 = 0xfff6 << 48;
const UPPER: u64 = 0xfff2 << 48;
const LOW_BITS: u64 = (1 << 29) - 1;

/// What a program does with bounds that are half a symbol, or two halves that do not match.
pub const BOUNDS: &str = "%LOWER or %UPPER";

thread_local! {
    /// The number of the thread's innermost recording, or 0.
    static CURRENT: Cell<u64> = const { Cell::new(0) };
    static HAS_SIGNALLED: Cell<bool> = const { Cell::new(false) };
}

/// Spares the programs that never record a look at the thread's state.
static EVER: AtomicBool = AtomicBool::new(false);

/// The recordings under way on any thread, each with its first refused operation.
static LIVE: Mutex<Vec<(u64, Option<&'static str>)>> = Mutex::new(Vec::new());

fn live() -> MutexGuard<'static, Vec<(u64, Option<&'static str>)>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// On any thread.
pub fn has_ever_recorded() -> bool {
    EVER.load(Relaxed)
}

#[inline(always)]
pub fn is_recording() -> bool {
    EVER.load(Relaxed) && current() != 0
}

#[cold]
#[inline(never)]
fn current() -> u64 {
    CURRENT.get()
}

/// The symbols of one recording, as the bits of that of node 0.
#[derive(Clone, Copy)]
pub struct Symbols([u64; 2]);

impl Symbols {
    #[inline]
    pub fn of(recording: u64) -> Self {
        Self([LOWER | 1 << 28 | recording >> 16, UPPER | (recording & 0xffff) << 29])
    }

    #[inline(always)]
    fn bits(self, node: u64) -> [u64; 2] {
        [self.0[0] | (node & 0xf_ffff) << 29, self.0[1] | node >> 20 << 45 | node]
    }

    #[inline(always)]
    pub fn encode(self, node: u32) -> [f64; 2] {
        self.bits(node.into()).map(f64::from_bits)
    }

    /// The node that the bounds stand for.
    #[inline(always)]
    pub fn decode(self, bounds: [f64; 2]) -> Option<u32> {
        let [lower, upper] = bounds.map(f64::to_bits);
        let node = lower >> 29 & 0xf_ffff | (upper >> 45 & 0xf) << 20;
        let [first, second] = self.bits(node);
        (lower == first && upper == second || lower == first & !LOW_BITS && upper == second & !LOW_BITS)
            .then_some(node as u32)
    }
}

fn decode(recording: u64, bounds: [f64; 2]) -> Option<u32> {
    Symbols::of(recording).decode(bounds)
}

/// Whether it comes from a bound of a symbol, perhaps through REAL arithmetic.
#[inline]
pub fn is_marked(bound: f64) -> bool {
    const MARK: u64 = 0x7ff2 << 48;
    crate::opaque::opaque_bits(bound.to_bits()) & MARK == MARK
}

/// Whether it is a symbol of this thread's recording.
pub fn is_own(bounds: [f64; 2]) -> bool {
    is_marked(bounds[0]) && is_recording() && decode(CURRENT.get(), bounds).is_some()
}

/// Fails the recording whose symbol this is, since `operation` would read it as the whole line. A symbol that
/// has outlived its recording is just that.
#[cold]
#[inline(never)]
pub fn refuse(bounds: [f64; 2], operation: &'static str) {
    if !bounds.into_iter().any(is_marked) || !EVER.load(Relaxed) {
        return;
    }
    let (own, mut live) = (CURRENT.get(), live());
    let [lower, upper] = bounds.map(f64::to_bits);
    let is_stale = decode((lower & LOW_BITS >> 1) << 16 | upper >> 29 & 0xffff, bounds).is_some();
    for (recording, refused) in live.iter_mut() {
        let operation = match (decode(*recording, bounds).is_some(), *recording == own) {
            (true, true) => operation,
            (true, false) if own == 0 => "an operation on another thread",
            (true, false) => "another routine of interval_calculus",
            (false, true) if !is_stale => BOUNDS,
            (false, _) => continue,
        };
        refused.get_or_insert(operation);
    }
}

/// Whether some recording that is under way owns the symbol.
pub fn is_live(bounds: [f64; 2]) -> bool {
    is_marked(bounds[0]) && live().iter().any(|&(recording, _)| decode(recording, bounds).is_some())
}

/// Keeps the signal of an operation on constants for the recording, if there is one. It is then not raised.
#[cold]
#[inline(never)]
pub fn absorbs_signal() -> bool {
    is_recording() && {
        HAS_SIGNALLED.set(true);
        true
    }
}

/// A recording on this thread, from its beginning to its end. They may nest.
pub struct Recording {
    pub number: u64,
    outer: (u64, bool),
}

/// What happened during a recording that its graph does not show.
pub struct Ending {
    pub refused: Option<&'static str>,
    /// An operation on constants left its domain.
    pub has_signalled: bool,
}

impl Recording {
    pub fn begin() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let number = COUNT.fetch_add(1, Relaxed) % ((1 << 44) - 1) + 1;
        if !EVER.load(Relaxed) {
            EVER.store(true, Relaxed);
        }
        live().push((number, None));
        Self { number, outer: (CURRENT.replace(number), HAS_SIGNALLED.replace(false)) }
    }

    pub fn end(self) -> Ending {
        CURRENT.set(self.outer.0);
        let mut live = live();
        let place = live.iter().position(|&(number, _)| number == self.number);
        let refused = place.and_then(|place| live.swap_remove(place).1);
        Ending { refused, has_signalled: HAS_SIGNALLED.replace(self.outer.1) }
    }
}
