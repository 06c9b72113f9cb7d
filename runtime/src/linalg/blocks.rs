//! The diagonal blocks of a matrix that is block triangular in some order. Its eigenvalues are theirs.

use super::operand::Operand;
use super::outcome::{Result, filled, room};
use crate::Rectangle;

/// Calls `each` with every strongly connected part of the graph of elements that are not zero (Kosaraju).
pub fn for_each(a: &Operand, mut each: impl FnMut(&Operand) -> Result) -> Result {
    let n = a.rows;
    let is_linked = |i, j| a.element(i, j) != Rectangle::ZERO;
    let (mut is_seen, mut finished, mut block) = (filled(n, false)?, room(n)?, room(n)?);
    let mut path = room(n)?;
    for root in 0..n {
        search(root, is_linked, &mut is_seen, &mut path, &mut finished);
    }
    is_seen.fill(false);
    for &root in finished.iter().rev() {
        block.clear();
        search(root, |i, j| is_linked(j, i), &mut is_seen, &mut path, &mut block);
        if !block.is_empty() {
            block.sort_unstable();
            each(&a.principal(&block)?)?;
        }
    }
    Ok(())
}

/// Depth first. Lists each new place once all that it leads to has been seen.
fn search(
    root: usize,
    is_linked: impl Fn(usize, usize) -> bool,
    is_seen: &mut [bool],
    path: &mut Vec<(usize, usize)>,
    finished: &mut Vec<usize>,
) {
    if !std::mem::replace(&mut is_seen[root], true) {
        path.push((root, 0));
    }
    while let Some((from, first)) = path.pop() {
        match (first..is_seen.len()).find(|&to| !is_seen[to] && is_linked(from, to)) {
            Some(to) => {
                is_seen[to] = true;
                path.extend([(from, to + 1), (to, 0)]);
            }
            None => finished.push(from),
        }
    }
}
