//! Where a relation holds: blocks of cells are halved until each has one answer at all its points.

use std::collections::VecDeque;
use std::ops::Range;

use fortival_runtime::{Interval, Kind};

use super::axis::Axis;
use super::chart::{Chart, Mark};
use super::formula::{Claim, Truths};

/// Evaluations inside one cell, for one variable and for two. More would decide few further cells.
const MOST_IN_A_CELL: [usize; 2] = [16_384, 256];

type Block = [Range<usize>; 2];

impl From<Truths> for Mark {
    fn from(truths: Truths) -> Self {
        match truths {
            Truths::TRUE => Self::Proved,
            Truths::FALSE => Self::Refuted,
            Truths::UNDEFINED => Self::Undefined,
            _ => Self::Undecided,
        }
    }
}

fn bounds(chart: &Chart, [columns, rows]: &Block) -> [Interval; 2] {
    [chart.x.span(columns.clone()), chart.y.as_ref().map_or(Interval::ZERO, |y| y.span(rows.clone()))]
}

/// Halves a cell's sides in turn, in case only the width of the enclosures left it undecided.
fn within_cell(relation: &Claim, cell: [Interval; 2], sides: usize, evaluations: usize) -> Mark {
    let (mut waiting, mut found) = (VecDeque::from([(cell, 0)]), Truths::empty());
    for _ in 0..evaluations / 2 {
        let Some((piece, depth)) = waiting.pop_front() else { break };
        let (side, whole) = (depth % sides, piece[depth % sides]);
        for part in [
            Interval::new(whole.lo, whole.mid(Kind::Double)),
            Interval::new(whole.mid(Kind::Double), whole.hi),
        ] {
            let mut half = piece;
            half[side] = part;
            match relation.over(&half) {
                truths if Mark::from(truths) == Mark::Undecided => waiting.push_back((half, depth + 1)),
                truths => found |= truths,
            }
        }
        if found.bits().count_ones() > 1 {
            break;
        }
    }
    if waiting.is_empty() { Mark::from(found) } else { Mark::Undecided }
}

/// `work` is in the units of [`Claim::cost`].
pub fn regions(relation: &Claim, x: Axis, y: Option<Axis>, work: usize) -> Chart {
    let mut chart = Chart::new(x, y);
    let (mut blocks, mut cells) = (vec![[0..chart.x.cells(), 0..chart.rows()]], Vec::new());
    let mut evaluations = work / (relation.cost() + 2);
    // Level by level, so that a budget which runs out leaves the whole picture equally coarse.
    while !blocks.is_empty() && blocks.len() <= evaluations {
        evaluations -= blocks.len();
        for block in std::mem::take(&mut blocks) {
            let side = usize::from(block[1].len() > block[0].len());
            match Mark::from(relation.over(&bounds(&chart, &block))) {
                Mark::Undecided if block[side].len() == 1 => cells.push(block),
                Mark::Undecided => {
                    let Range { start, end } = block[side];
                    blocks.extend([start..start.midpoint(end), start.midpoint(end)..end].map(|part| {
                        let mut half = block.clone();
                        half[side] = part;
                        half
                    }));
                }
                mark => chart.fill(block[0].clone(), block[1].clone(), mark),
            }
        }
    }
    let sides = 1 + usize::from(chart.y.is_some());
    let each = MOST_IN_A_CELL[sides - 1].min(evaluations / cells.len().max(1));
    for cell in cells {
        let mark = within_cell(relation, bounds(&chart, &cell), sides, each);
        chart.fill(cell[0].clone(), cell[1].clone(), mark);
    }
    blocks.into_iter().for_each(|[columns, rows]| chart.fill(columns, rows, Mark::Undecided));
    chart.summary = summary(&chart);
    chart
}

/// A share that is decided is rounded down, and the other up.
fn summary(chart: &Chart) -> String {
    let all = chart.x.cells() * chart.rows();
    let share = |mark: Mark| match chart.count(mark) {
        count if count == all => format!("{} everywhere", mark.meaning()),
        count => {
            let parts =
                if mark == Mark::Undecided { (count * 10_000).div_ceil(all) } else { count * 10_000 / all };
            format!("{} on {}.{:02}%", mark.meaning(), parts / 100, parts % 100)
        }
    };
    Vec::from_iter(chart.legend().into_iter().map(share)).join(", ")
}
