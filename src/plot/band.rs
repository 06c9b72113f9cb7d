//! The graph of a function: each column is marked over an enclosure of all its values.

use fortival_runtime::branches::shown;
use fortival_runtime::{Interval, Kind};

use super::axis::{Axis, point};
use super::chart::{Chart, Mark};
use super::formula::Term;

/// Halvings of a column.
const DEPTH: usize = 40;

struct Column {
    values: Interval,
    is_total: bool,
}

/// Halves the pieces whose enclosures reach more than `tolerance` past the values seen at points. Those
/// values only steer: the result is the hull of enclosures over pieces that cover `span`.
fn column(function: &Term, span: Interval, tolerance: f64, mut evaluations: usize) -> Column {
    let at = |x: f64| Some(function.over(&[point(x)]).interval()).filter(|y| y.mag().is_finite());
    let mut seen = [span.lo, span.hi].into_iter().filter_map(at).fold(Interval::EMPTY, Interval::ch);
    let (mut pieces, mut done) = (vec![span], Column { values: Interval::EMPTY, is_total: true });
    for depth in 0..=DEPTH {
        seen = pieces.iter().filter_map(|piece| at(piece.mid(Kind::Double))).fold(seen, Interval::ch);
        evaluations = evaluations.saturating_sub(2 * pieces.len());
        let mut halves = Vec::new();
        for piece in pieces {
            let (enclosure, middle) = (function.over(&[piece]), piece.mid(Kind::Double));
            let values = enclosure.interval();
            let is_tight = seen.lo - tolerance <= values.lo && values.hi <= seen.hi + tolerance;
            let may_split = depth < DEPTH
                && piece.lo < middle
                && middle < piece.hi
                && 2 * halves.len() + 4 <= evaluations;
            if may_split && !values.is_empty() && !(is_tight && enclosure.is_total) {
                halves.extend([Interval::new(piece.lo, middle), Interval::new(middle, piece.hi)]);
            } else {
                done =
                    Column { values: done.values.ch(values), is_total: done.is_total && enclosure.is_total };
            }
        }
        pieces = halves;
    }
    done
}

/// All of a bounded band. Beside a pole, the highest and lowest twentieth would flatten the rest.
fn worth_showing(columns: &[Interval]) -> Interval {
    let mut bounds = Vec::from_iter(columns.iter().filter(|y| !y.is_empty()).flat_map(|y| [y.lo, y.hi]));
    let is_bounded = bounds.iter().all(|bound| bound.is_finite());
    bounds.retain(|bound| bound.is_finite());
    bounds.sort_by(f64::total_cmp);
    let Some(last) = bounds.len().checked_sub(1) else { return Interval::ZERO };
    let (all, most) = (Interval::new(bounds[0], bounds[last]), [bounds[last / 20], bounds[last - last / 20]]);
    let reach = most[1] - most[0];
    if is_bounded || reach == 0.0 { all } else { all.is(Interval::new(most[0] - reach, most[1] + reach)) }
}

/// Without `y`, it picks an axis of `rows` cells. `work` is in the units of [`Term::cost`].
pub fn band(
    function: &Term,
    x: Axis,
    y: Option<Axis>,
    rows: usize,
    work: usize,
) -> Result<Chart, &'static str> {
    let spans = Vec::from_iter((0..x.cells()).map(|index| x.span(index..index + 1)));
    let samples =
        Vec::from_iter(spans.iter().map(|span| function.over(&[point(span.mid(Kind::Double))]).interval()));
    let height = y.as_ref().map_or_else(|| worth_showing(&samples), |y| y.range).wid();
    let evaluations = work / (function.cost() + 2) / spans.len();
    let tolerance = height / rows as f64 / 4.0;
    let columns = Vec::from_iter(spans.iter().map(|&span| column(function, span, tolerance, evaluations)));

    let values = Vec::from_iter(columns.iter().map(|column| column.values));
    let y = y.map_or_else(|| Axis::around(worth_showing(&values), rows), Ok)?;
    let (frame, cells) = (y.range, Vec::from_iter(values.iter().map(|&values| y.cells_of(values))));
    let (mut chart, edge) = (Chart::new(x, Some(y)), rows.div_ceil(100));
    for ((index, column), cells) in columns.iter().enumerate().zip(cells) {
        let mut fill = |rows, mark| chart.fill(index..index + 1, rows, mark);
        if column.values.is_empty() {
            fill(0..rows, Mark::Undefined);
            continue;
        }
        fill(cells, if column.is_total { Mark::Band } else { Mark::Partial });
        if column.values.lo < frame.lo {
            fill(0..edge, Mark::Beyond);
        }
        if column.values.hi > frame.hi {
            fill(rows - edge..rows, Mark::Beyond);
        }
    }
    chart.summary = match values.into_iter().fold(Interval::EMPTY, Interval::ch) {
        all if all.is_empty() => "no point has a value".into(),
        all => format!("every value lies in {}", shown(all, Kind::Double)),
    };
    Ok(chart)
}
