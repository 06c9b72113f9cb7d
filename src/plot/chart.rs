//! A picture before it is drawn.

use std::ops::Range;

use super::axis::Axis;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Band,
    /// The band, in a column where some point may have no value.
    Partial,
    /// At the edge through which the band leaves.
    Beyond,
    Proved,
    Refuted,
    Undecided,
    Undefined,
}

impl Mark {
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Band => "contains the graph",
            Self::Partial => "contains the graph; may be undefined in part",
            Self::Beyond => "may go beyond the frame",
            Self::Proved => "proved",
            Self::Refuted => "refuted",
            Self::Undecided => "undecided",
            Self::Undefined => "undefined",
        }
    }
}

pub struct Chart {
    pub x: Axis,
    /// `None` for a relation in one variable, which has one row.
    pub y: Option<Axis>,
    /// What holds for the whole picture.
    pub summary: String,
    /// By column, each from the bottom up.
    pub columns: Vec<Vec<Option<Mark>>>,
}

impl Chart {
    pub fn new(x: Axis, y: Option<Axis>) -> Self {
        let columns = vec![vec![None; y.as_ref().map_or(1, Axis::cells)]; x.cells()];
        Self { x, y, summary: String::new(), columns }
    }

    pub fn rows(&self) -> usize {
        self.columns[0].len()
    }

    pub fn fill(&mut self, columns: Range<usize>, rows: Range<usize>, mark: Mark) {
        self.columns[columns].iter_mut().for_each(|column| column[rows.clone()].fill(Some(mark)));
    }

    pub fn count(&self, mark: Mark) -> usize {
        self.columns.iter().flatten().filter(|cell| **cell == Some(mark)).count()
    }

    /// The marks that occur.
    pub fn legend(&self) -> Vec<Mark> {
        use Mark::*;
        let all = [Band, Partial, Beyond, Proved, Refuted, Undecided, Undefined];
        all.into_iter().filter(|&mark| self.count(mark) > 0).collect()
    }
}
