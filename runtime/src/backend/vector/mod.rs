//! The back ends' kernels for many intervals at once.
//!
//! A kernel runs in an [`Env`], which spreads one switch of mode over a whole statement. It holds
//! an interval as (-lower, upper), so that both bounds round upward. It takes only *ordinary*
//! intervals, which are bounded and not empty, and leaves the rest to the plain operations.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
mod block;
mod kernels;
pub(super) mod lanes;
#[cfg(target_arch = "aarch64")]
pub(super) mod neon;
pub(super) mod portable;

pub(crate) use block::{BLOCK, Block};

use crate::Interval;
use crate::env::Env;

/// How many running sums a long sum keeps, on every back end.
pub(crate) const STRANDS: usize = 16;
/// The columns in a tile of a matrix product.
pub(crate) const TILE_COLUMNS: usize = 4;
/// The most rows that a back end has in one.
pub(crate) const MOST_TILE_ROWS: usize = 16;

/// The operations that have a kernel. Each ignores the operands that it does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Sub,
    Mul,
    MulAdd,
    TwoProducts,
    Div,
    Neg,
    Abs,
    Square,
    Sqrt,
    Max,
    Min,
    Hull,
}

/// The running sums of a long sum.
#[derive(Clone, Copy, Default)]
pub(crate) struct Strands {
    pub minus_lo: [f64; STRANDS],
    pub hi: [f64; STRANDS],
}

/// A tile of a product of matrices in midpoint and radius, by column. Each sum is rounded upward.
#[derive(Default)]
pub(crate) struct Tile {
    pub mid: [[f64; MOST_TILE_ROWS]; TILE_COLUMNS],
    pub minus_mid: [[f64; MOST_TILE_ROWS]; TILE_COLUMNS],
    pub radius: [[f64; MOST_TILE_ROWS]; TILE_COLUMNS],
}

macro_rules! declare {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        /// Only those of a back end that the CPU supports can be reached, which makes calling them safe.
        pub(crate) struct Kernels {
            pub tile_rows: usize,
            $($name: unsafe fn($($type),*) -> $result,)*
        }

        impl Kernels {$(
            $(#[$doc])*
            #[inline]
            pub fn $name(&self, _: &Env, $($argument: $type),*) -> $result {
                // SAFETY: the CPU supports this back end.
                unsafe { (self.$name)($($argument),*) }
            }
        )*}

        /// Defines `KERNELS` for a type of lanes, with that many of them down a tile.
        macro_rules! instantiate {
            ($lanes:ty, $down:literal, $feature:meta) => {
                pub(in crate::backend) static KERNELS: Kernels = Kernels {
                    tile_rows: $down * <$lanes>::COUNT,
                    $($name: {
                        #[$feature]
                        fn $name($($argument: $type),*) -> $result {
                            For::<$lanes, $down>::$name($($argument),*)
                        }
                        $name
                    },)*
                };
            };
        }
    };
}

declare! {
    /// Fills the block. False if an interval is not ordinary.
    load(x: &[Interval], block: &mut Block) -> bool;
    /// Copies out a block, ordinary or not.
    store(block: &Block, result: &mut [Interval]) -> ();
    /// False if an operand is not ordinary, or the operation would signal.
    apply(operation: Operation, operands: [&Block; 4], result: &mut Block) -> bool;
    /// `result = sum + x*y`. False if an interval of `x` is not ordinary. `y` is, and `sum` has no empty one.
    add_scaled(sum: &Block, x: &[Interval], y: Interval, result: &mut Block) -> bool;
    /// Adds whole rounds of terms to the strands. `None` if a term is not ordinary.
    sum(strands: &Strands, x: &[Interval]) -> Option<Strands>;
    /// The same for the terms `x*y`.
    dot(strands: &Strands, x: &[Interval], y: &[Interval]) -> Option<Strands>;
    /// For each term, `a` has the midpoints of the rows and then their radii, and `b` has the
    /// midpoint, radius and magnitude of each column.
    tile(a: &[f64], b: &[[[f64; 3]; TILE_COLUMNS]], tile: &mut Tile) -> ();
}

use instantiate;
