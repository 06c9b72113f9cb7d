//! The kernels, for any type of lanes. The parent module says what each does.
//!
//! All must inline into the back end's function that enables the instructions, hence no closures.

use std::marker::PhantomData;

use super::block::GROUP;
use super::lanes::{Intervals, Lanes};
use super::{BLOCK, Block, Operation, STRANDS, Strands, TILE_COLUMNS, Tile};
use crate::Interval;

/// The kernels whose tiles have `DOWN` registers in a column.
pub(super) struct For<L, const DOWN: usize>(PhantomData<L>);

/// Runs the body for the start of each register of a block.
macro_rules! each {
    ($i:ident < $len:expr => $body:expr) => {
        for register in 0..$len.min(BLOCK).div_ceil(GROUP) * (GROUP / L::COUNT) {
            let $i = register * L::COUNT;
            $body;
        }
    };
    // Also reads the intervals of a slice. The last one fills the lanes past its end.
    ($i:ident, $x:ident in $slice:expr => $body:expr) => {
        let (groups, rest) = $slice[..$slice.len().min(BLOCK)].as_chunks::<GROUP>();
        for (number, group) in (0..BLOCK / GROUP).zip(groups) {
            each!(@group number, group, $i, $x => $body);
        }
        if !rest.is_empty() {
            let group = padded(rest);
            each!(@group groups.len(), group, $i, $x => $body);
        }
    };
    (@group $number:expr, $group:ident, $i:ident, $x:ident => $body:expr) => {
        each!(lane < GROUP => {
            let ($i, $x) = ($number * GROUP + lane, Intervals::<L>::load(&$group[lane..]));
            $body
        })
    };
}

#[inline(always)]
fn padded(x: &[Interval]) -> [Interval; GROUP] {
    let mut group = [Interval::ZERO; GROUP];
    for (lane, slot) in group.iter_mut().enumerate() {
        *slot = x[lane.min(x.len() - 1)];
    }
    group
}

impl<L: Lanes, const DOWN: usize> For<L, DOWN> {
    #[inline(always)]
    fn get(block: &Block, i: usize) -> Intervals<L> {
        Intervals { minus_lo: L::load(&block.minus_lo[i..]), hi: L::load(&block.hi[i..]) }
    }

    #[inline(always)]
    fn put(block: &mut Block, i: usize, x: Intervals<L>) {
        x.minus_lo.store(&mut block.minus_lo[i..]);
        x.hi.store(&mut block.hi[i..]);
    }

    /// Whether every lane is finite and has no minus sign.
    #[inline(always)]
    fn is_plain(worst: L) -> bool {
        worst.largest_bits() < f64::INFINITY.to_bits()
    }

    #[inline(always)]
    pub fn load(x: &[Interval], block: &mut Block) -> bool {
        let (mut widths, mut size) = (L::splat(0.0), L::splat(0.0));
        let next = x.as_ptr().wrapping_add(BLOCK);
        each!(i, x in x => {
            L::prefetch(next.wrapping_add(i));
            (widths, size) = (widths.max_bits(x.width()), size.max(x.mag()));
            Self::put(block, i, x);
        });
        (block.len, block.size) = (x.len(), f64::from_bits(size.abs().largest_bits()));
        Self::is_plain(widths)
    }

    #[inline(always)]
    pub fn store(block: &Block, result: &mut [Interval]) {
        let whole = result.len() - result.len() % GROUP;
        each!(i < whole => {
            L::prefetch(result.as_ptr().wrapping_add(BLOCK + i));
            Self::get(block, i).store(&mut result[i..]);
        });
        for (i, slot) in result.iter_mut().enumerate().skip(whole) {
            *slot = block.get(i);
        }
    }

    /// The size of the result follows from those of the operands, so no lane needs a test for overflow.
    #[inline(always)]
    pub fn apply(operation: Operation, [x, y, z, w]: [&Block; 4], result: &mut Block) -> bool {
        if !((x.size < f64::INFINITY)
            & (y.size < f64::INFINITY)
            & (z.size < f64::INFINITY)
            & (w.size < f64::INFINITY))
        {
            return false;
        }
        let len = x.len.min(y.len).min(z.len).min(w.len);
        macro_rules! map {
            ($size:expr, |$x:pat_param, $y:pat_param $(, $z:ident)*| $value:expr) => {{
                each!(i < len => {
                    let ($x, $y) = (Self::get(x, i), Self::get(y, i));
                    $(let $z = Self::get($z, i);)*
                    Self::put(result, i, $value);
                });
                (result.len, result.size) = (len, $size);
            }};
        }
        let larger = x.size.max(y.size);
        match operation {
            Operation::Add => map!(x.size + y.size, |x, y| x.add(y)),
            Operation::Sub => map!(x.size + y.size, |x, y| x.add(y.neg())),
            Operation::Mul => map!(x.size * y.size, |x, y| x.mul(y)),
            Operation::MulAdd => map!(x.size * y.size + z.size, |x, y, z| x.mul(y).add(z)),
            Operation::TwoProducts => {
                map!(x.size * y.size + z.size * w.size, |x, y, z, w| x.mul(y).add(z.mul(w)))
            }
            Operation::Neg => map!(x.size, |x, _| x.neg()),
            Operation::Abs => map!(x.size, |x, _| x.abs()),
            Operation::Square => map!(x.size * x.size, |x, _| x.square()),
            Operation::Max => map!(larger, |x, y| x.max(y)),
            Operation::Min => map!(larger, |x, y| x.neg().max(y.neg()).neg()),
            Operation::Hull => map!(larger, |x, y| x.hull(y)),
            Operation::Div => {
                let mut minus_mig = L::splat(f64::MIN);
                each!(i < len => minus_mig = minus_mig.max(Self::get(y, i).minus_mig()));
                let inverse = L::splat(-1.0).div(minus_mig);
                if !Self::is_plain(inverse) {
                    return false;
                }
                map!(x.size * f64::from_bits(inverse.largest_bits()), |x, y| x.div(y));
            }
            Operation::Sqrt => {
                let mut minus_lo = L::splat(0.0);
                each!(i < len => minus_lo = minus_lo.max(Self::get(x, i).minus_lo));
                if minus_lo.abs().largest_bits() != 0 {
                    return false;
                }
                map!(x.size.max(1.0), |x, _| x.sqrt());
            }
        }
        true
    }

    #[inline(always)]
    pub fn add_scaled(sum: &Block, x: &[Interval], y: Interval, result: &mut Block) -> bool {
        let (y, mut widths) = (Intervals::splat(y), L::splat(0.0));
        each!(i, x in x => {
            widths = widths.max_bits(x.width());
            Self::put(result, i, Self::get(sum, i).add(x.mul(y)));
        });
        (result.len, result.size) = (x.len(), f64::INFINITY);
        Self::is_plain(widths)
    }

    #[inline(always)]
    fn add_to_strands(strands: &mut Strands, i: usize, terms: Intervals<L>) {
        L::load(&strands.minus_lo[i..]).add(terms.minus_lo).store(&mut strands.minus_lo[i..]);
        L::load(&strands.hi[i..]).add(terms.hi).store(&mut strands.hi[i..]);
    }

    #[inline(always)]
    pub fn sum(strands: &Strands, x: &[Interval]) -> Option<Strands> {
        let (mut strands, mut widths) = (*strands, L::splat(0.0));
        for x in x.as_chunks::<STRANDS>().0 {
            each!(i < STRANDS => {
                let x = Intervals::<L>::load(&x[i..]);
                widths = widths.max_bits(x.width());
                Self::add_to_strands(&mut strands, i, x);
            });
        }
        Self::is_plain(widths).then_some(strands)
    }

    #[inline(always)]
    pub fn dot(strands: &Strands, x: &[Interval], y: &[Interval]) -> Option<Strands> {
        let (mut strands, mut widths) = (*strands, L::splat(0.0));
        for (x, y) in x.as_chunks::<STRANDS>().0.iter().zip(y.as_chunks::<STRANDS>().0) {
            each!(i < STRANDS => {
                let (x, y) = (Intervals::<L>::load(&x[i..]), Intervals::<L>::load(&y[i..]));
                widths = widths.max_bits(x.width().max_bits(y.width()));
                Self::add_to_strands(&mut strands, i, x.mul(y));
            });
        }
        Self::is_plain(widths).then_some(strands)
    }

    /// A product of two intervals lies within |ma|*rb + ra*(|mb| + rb) of ma*mb.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "the loops unroll into registers")]
    pub fn tile(a: &[f64], b: &[[[f64; 3]; TILE_COLUMNS]], tile: &mut Tile) {
        let rows = DOWN * L::COUNT;
        let mut sums = [[[L::splat(0.0); 3]; DOWN]; TILE_COLUMNS];
        for (a, b) in a.chunks_exact(2 * rows).zip(b) {
            for j in 0..TILE_COLUMNS {
                let (b_mid, b_radius, b_mag) = (L::splat(b[j][0]), L::splat(b[j][1]), L::splat(b[j][2]));
                for i in 0..DOWN {
                    let (a_mid, a_radius) = (L::load(&a[i * L::COUNT..]), L::load(&a[rows + i * L::COUNT..]));
                    let [mid, minus_mid, radius] = sums[j][i];
                    sums[j][i] = [
                        a_mid.mul_add(b_mid, mid),
                        a_mid.neg_mul_add(b_mid, minus_mid),
                        a_radius.mul_add(b_mag, a_mid.abs().mul_add(b_radius, radius)),
                    ];
                }
            }
        }
        for j in 0..TILE_COLUMNS {
            for i in 0..DOWN {
                let [mid, minus_mid, radius] = sums[j][i];
                mid.store(&mut tile.mid[j][i * L::COUNT..]);
                minus_mid.store(&mut tile.minus_mid[j][i * L::COUNT..]);
                radius.store(&mut tile.radius[j][i * L::COUNT..]);
            }
        }
    }
}
