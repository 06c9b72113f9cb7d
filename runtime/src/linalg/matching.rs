//! The Hungarian method on binary exponents. Scaled by its dual variables, a matrix has no element
//! above 2 and some transversal of elements near 1 (Olschowka and Neumaier), which suits partial pivoting.

use super::outcome::{Result, filled};

/// The exponent of an element that is zero.
pub const ZERO: i16 = i16::MIN;
const NOBODY: usize = usize::MAX;

/// A square matrix of exponents, by columns, and what is added to each row and each column.
pub struct Exponents {
    pub own: Vec<i16>,
    pub rows: Vec<i32>,
    pub columns: Vec<i32>,
}

impl Exponents {
    /// The rows in which a column is not zero, with the exponents there after scaling.
    #[inline]
    pub fn column(&self, j: usize) -> impl Iterator<Item = (usize, i32)> {
        let (n, added) = (self.rows.len(), self.columns[j]);
        let elements = self.own[j * n..][..n].iter().zip(&self.rows).enumerate();
        elements
            .filter(|(_, (own, _))| **own != ZERO)
            .map(move |(i, (&own, row))| (i, i32::from(own) + row + added))
    }

    /// No scaled exponent is positive, before or after. False if every transversal holds a zero, so
    /// that the matrix is singular.
    pub fn match_up(&mut self) -> Result<bool> {
        let n = self.rows.len();
        let mut pairs = filled(2 * n, NOBODY)?;
        let (owner, partner) = pairs.split_at_mut(n);
        for (j, partner) in partner.iter_mut().enumerate() {
            if let Some((i, _)) = self.column(j).find(|&(i, exponent)| exponent == 0 && owner[i] == NOBODY) {
                (owner[i], *partner) = (j, i);
            }
        }
        // The whole method can take cubic time. Stopped early, it still leaves a fair scaling.
        let mut allowance = 20 * n + 20_000;
        for j in 0..n {
            if partner[j] == NOBODY && allowance > 0 {
                let Some(scanned) = self.augment(j, owner, partner)? else { return Ok(false) };
                allowance = allowance.saturating_sub(scanned);
            }
        }
        Ok(true)
    }

    /// Finds a row for one more column, by Dijkstra's search. Returns how many columns that read.
    fn augment(&mut self, start: usize, owner: &mut [usize], partner: &mut [usize]) -> Result<Option<usize>> {
        #[derive(Clone)]
        struct Row {
            distance: i32,
            from: usize,
            is_settled: bool,
        }
        let mut rows = filled(owner.len(), Row { distance: i32::MAX, from: NOBODY, is_settled: false })?;
        let (mut j, mut reached, mut scanned) = (start, 0, 0);
        let mut free = loop {
            scanned += 1;
            for (i, exponent) in self.column(j) {
                if reached - exponent < rows[i].distance {
                    (rows[i].distance, rows[i].from) = (reached - exponent, j);
                }
            }
            let open = rows.iter().enumerate().filter(|(_, row)| !row.is_settled && row.from != NOBODY);
            let Some((i, _)) = open.min_by_key(|&(i, row)| (row.distance, owner[i] != NOBODY)) else {
                return Ok(None);
            };
            (rows[i].is_settled, reached, j) = (true, rows[i].distance, owner[i]);
            if j == NOBODY {
                break i;
            }
        };
        self.columns[start] += reached;
        for (i, row) in rows.iter().enumerate().filter(|&(i, row)| row.is_settled && i != free) {
            self.rows[i] -= reached - row.distance;
            self.columns[owner[i]] += reached - row.distance;
        }
        while free != NOBODY {
            let j = rows[free].from;
            owner[free] = j;
            free = std::mem::replace(&mut partner[j], free);
        }
        Ok(Some(scanned))
    }
}
