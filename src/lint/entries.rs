//! Which entries of a table a designator names, where its subscripts are constant.

use super::flow::variable;
use crate::semantics::fold;
use crate::semantics::symbols::Symbols;
use crate::semantics::tree::{Loop, Node, NodeKind, Part, Subscript};

/// The entries of a larger table are not told apart.
pub const MOST: usize = 4_096;

fn progression(first: i64, last: i64, step: i64) -> Option<Vec<i64>> {
    let count = last.checked_sub(first)?.checked_add(step)?.checked_div(step)?;
    (count <= MOST as i64).then(|| (0..count).map(|index| first + index * step).collect())
}

fn integer(symbols: &Symbols, node: Option<&Node>, default: i64) -> Option<i64> {
    node.map_or(Some(default), |node| fold::value(symbols, node)?.integer())
}

/// The values of a loop's variable.
pub fn steps(symbols: &Symbols, control: &Loop) -> Option<Vec<i64>> {
    let [first, last, step] = [Some(&control.start), Some(&control.end), control.step.as_ref()]
        .map(|node| integer(symbols, node, 1));
    progression(first?, last?, step?)
}

/// Their offsets in array element order, within the last component named.
pub fn named(symbols: &Symbols, node: &Node) -> Option<Vec<usize>> {
    let NodeKind::Variable(id, parts) = &node.kind else { return None };
    let table =
        parts.iter().fold(*id, |id, part| if let Part::Component(inner) = part { *inner } else { id });
    let subscripts = if let Some(Part::Subscripts(list)) = parts.last() { &list[..] } else { &[] };
    let (mut offsets, mut stride) = (vec![0], 1i64);
    for (dimension, &(lower, upper)) in symbols[table].bounds.as_ref()?.iter().enumerate() {
        let indices = match subscripts.get(dimension) {
            None => progression(lower, upper, 1)?,
            Some(Subscript::Index(index)) => fold::value(symbols, index)?.integers()?,
            Some(Subscript::Range(range)) => {
                let part = |at: usize, default| integer(symbols, range[at].as_ref(), default);
                progression(part(0, lower)?, part(1, upper)?, part(2, 1)?)?
            }
        };
        let next = stride.checked_mul(upper.checked_sub(lower)?.checked_add(1)?)?;
        if indices.len() * offsets.len() > MOST
            || indices.iter().any(|index| !(lower..=upper).contains(index))
        {
            return None;
        }
        let moved =
            |index: i64| offsets.iter().map(move |offset| offset + ((index - lower) * stride) as usize);
        (offsets, stride) = (indices.into_iter().flat_map(moved).collect(), next);
    }
    Some(offsets)
}

/// The same for an object of a DATA statement, which may be `(t(i), i = first, last)`.
pub fn listed(symbols: &Symbols, object: &Node) -> Option<Vec<usize>> {
    let NodeKind::ImpliedDo(implied) = &object.kind else { return named(symbols, object) };
    let [Node { kind: NodeKind::Variable(table, parts), .. }] = &implied.items[..] else { return None };
    let ([Part::Subscripts(subscripts)], [(lower, _)]) = (&parts[..], &symbols[*table].bounds.as_ref()?[..])
    else {
        return None;
    };
    let [Subscript::Index(index)] = &subscripts[..] else { return None };
    let offset = |value: i64| usize::try_from(value.checked_sub(*lower)?).ok();
    let values = steps(symbols, &implied.control)
        .filter(|_| variable(index) == variable(&implied.control.variable))?;
    values.into_iter().map(offset).collect()
}
