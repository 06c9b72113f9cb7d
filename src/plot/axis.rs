//! A range cut into equal cells. Both ways between numbers and cells round outward.

use std::ops::Range;

use fortival_runtime::Interval;

/// Of the larger bound. Below it the doubles are too sparse to place a label.
const LEAST_RELATIVE_WIDTH: f64 = 1e-12;
const WIDTHS: Range<f64> = 1e-290..1e300;

pub struct Axis {
    pub name: String,
    pub range: Interval,
    /// Encloses each border between cells, and the two ends.
    edges: Vec<Interval>,
}

pub fn point(x: f64) -> Interval {
    Interval::new(x, x)
}

impl Axis {
    /// The error says what is wrong with the range.
    pub fn new(name: &str, range: Interval, cells: usize) -> Result<Self, &'static str> {
        let width = range.hi - range.lo;
        if width <= 0.0 {
            return Err("must run from a lower number to a higher one");
        } else if !(..WIDTHS.end).contains(&width) {
            return Err("is too wide to draw: keep it under 1E300");
        } else if width < WIDTHS.start.max(LEAST_RELATIVE_WIDTH * range.mag()) {
            return Err("is too narrow to draw: shift or scale the variable");
        }
        let (low, width) = (point(range.lo), point(range.hi).sub(point(range.lo)));
        let edge = |index: usize| low.add(width.mul(point(index as f64)).div(point(cells as f64))).is(range);
        Ok(Self { name: name.into(), range, edges: (0..=cells).map(edge).collect() })
    }

    /// An axis that shows those values with a margin, as far as an axis can.
    pub fn around(values: Interval, cells: usize) -> Result<Self, &'static str> {
        let [lo, hi] = [values.lo, values.hi].map(|bound| bound.clamp(-WIDTHS.end / 4.0, WIDTHS.end / 4.0));
        let least = WIDTHS.start.max(LEAST_RELATIVE_WIDTH * lo.abs().max(hi.abs()));
        let margin = match hi - lo {
            0.0 if lo == 0.0 => 1.0,
            width if width < least / 100.0 => least.max(lo.abs() / 10.0),
            width => least.max(width / 25.0),
        };
        Self::new("", Interval::new(lo - margin, hi + margin), cells)
    }

    pub fn cells(&self) -> usize {
        self.edges.len() - 1
    }

    /// Contains every point of those cells.
    pub fn span(&self, cells: Range<usize>) -> Interval {
        Interval::new(self.edges[cells.start].lo, self.edges[cells.end].hi)
    }

    /// The cells that may hold a point of `values`.
    pub fn cells_of(&self, values: Interval) -> Range<usize> {
        let first = self.edges[1..].partition_point(|top| top.hi < values.lo);
        first..self.edges[..self.cells()].partition_point(|bottom| bottom.lo <= values.hi).max(first)
    }

    /// At most about `most` round numbers, each with its cell.
    pub fn ticks(&self, most: usize) -> Vec<(usize, String)> {
        let Interval { lo, hi } = self.range;
        let least = (hi - lo) / most.max(2) as f64;
        let exponent = least.log10().floor() as i32;
        let number = |digits: i64| format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN);
        let step = [1, 2, 5].into_iter().find(|&step| number(step) >= least).unwrap_or(10);
        let counts = (lo / number(step)).floor() as i64..=(hi / number(step)).ceil() as i64;
        let is_plain = (1e-4..1e7).contains(&self.range.mag());
        let tick = |x: f64| {
            let cell = self.cells_of(point(x)).last()?;
            Some((cell, if is_plain || x == 0.0 { x.to_string() } else { format!("{x:E}") }))
        };
        counts.filter_map(|count| tick(number(count * step))).collect()
    }
}
