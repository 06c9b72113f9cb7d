//! Elements and sections that stay within their bounds.

use crate::scope::{Dimension, Index, Scope, Thing};
use crate::writer::Writer;

/// The extents of an expression; none for a scalar.
pub type Shape<'s> = &'s [i64];

fn shifted(text: &str, offset: i64) -> String {
    match offset {
        0 => text.into(),
        1.. => format!("{text} + {offset}"),
        _ => format!("{text} - {}", -offset),
    }
}

impl Thing {
    pub fn holds(&self, shape: Shape) -> bool {
        match shape {
            [] => true,
            _ if self.is_elementwise => false,
            [count] => self.dimensions.iter().any(|one| one.extent >= *count),
            _ => {
                self.dimensions.len() == 2
                    && self.dimensions.iter().zip(shape).all(|(one, count)| one.extent >= *count)
            }
        }
    }
}

impl Writer {
    /// A subscript that takes another value in each turn of that loop, if there is room.
    pub fn stepping(&mut self, index: &Index, dimension: Dimension) -> Option<String> {
        let (name, span) = (self.pick(&index.spellings), index.most - index.least);
        let factor = self.pick(&[1, 1, 1, 1, 1, 1, -1, 2]);
        let factor = if factor * span < dimension.extent { factor } else { 1 };
        let room = Some(dimension.extent - 1 - span * factor.abs()).filter(|room| *room >= 0)?;
        let first = dimension.lower - (factor * index.least).min(factor * index.most);
        let near = self.pick(&[0, 0, 0, -1, 1]).clamp(first, first + room);
        let offset = if self.one_in(5) { first + self.rng.i64(0..=room) } else { near };
        Some(match factor {
            1 => shifted(&name, offset),
            -1 => format!("{offset} - {name}"),
            _ => shifted(&format!("{factor}*{name}"), offset),
        })
    }

    fn subscript(&mut self, scope: &Scope, dimension: Dimension) -> String {
        let index = self.rng.choice(&scope.indices).filter(|_| !self.one_in(10));
        if dimension.extent >= 8 && self.one_in(12) {
            let inner = self.subscript(scope, Dimension { lower: 1, extent: 120 });
            self.features.insert("indirect subscript");
            return shifted(&format!("ix({inner})"), dimension.lower - 1);
        }
        if !scope.is_pure && !scope.is_unordered && self.one_in(60) {
            self.features.insert("side effect");
            return format!("counted({})", dimension.lower);
        }
        let stepping = index.and_then(|index| self.stepping(index, dimension));
        stepping.unwrap_or_else(|| (dimension.lower + self.rng.i64(0..dimension.extent)).to_string())
    }

    fn triplet(&mut self, scope: &Scope, dimension: Dimension, count: i64) -> String {
        if count == dimension.extent && !self.one_in(6) {
            return ":".into();
        }
        let stride: i64 = self.pick(&[1, 1, 1, 1, -1, 2, -2, 3]);
        let stride = if (count - 1) * stride.abs() < dimension.extent { stride } else { stride.signum() };
        let span = (count - 1).max(0) * stride.abs();
        let starts = Dimension { extent: dimension.extent - span, ..dimension };
        let index = self.rng.choice(&scope.indices).filter(|_| stride == 1 && count > 0);
        if let Some(start) = index.and_then(|index| self.stepping(index, starts)) {
            return format!("{start}:{}", shifted(&start, span));
        }
        let low = starts.lower + self.rng.i64(0..starts.extent);
        let first = if stride > 0 { low } else { low + span };
        let last = first + (count - 1) * stride;
        if stride == 1 { format!("{first}:{last}") } else { format!("{first}:{last}:{stride}") }
    }

    /// A part of that shape, which the thing must hold.
    pub fn designator(&mut self, scope: &Scope, thing: &Thing, shape: Shape) -> String {
        if thing.dimensions.iter().map(|one| one.extent).eq(shape.iter().copied()) && !self.one_in(4) {
            return thing.whole();
        }
        let long = (0..thing.dimensions.len())
            .filter(|&at| shape.len() == 1 && thing.dimensions[at].extent >= shape[0]);
        let along = self.rng.choice(Vec::from_iter(long));
        let subscript = |(at, &dimension): (usize, &Dimension)| match shape {
            [count] if along == Some(at) => self.triplet(scope, dimension, *count),
            [_, _] => self.triplet(scope, dimension, shape[at]),
            _ => self.subscript(scope, dimension),
        };
        thing.at(&Vec::from_iter(thing.dimensions.iter().enumerate().map(subscript)))
    }

    /// A shape that the thing holds: often all of it, or long enough for the rewrites of arrays.
    pub fn shape_in(&mut self, thing: &Thing, scope: &Scope) -> Vec<i64> {
        let extents = Vec::from_iter(thing.dimensions.iter().map(|one| one.extent));
        let longest = extents.iter().copied().max().unwrap_or(0);
        match self.rng.u32(..8) {
            _ if extents.is_empty() || thing.is_elementwise => Vec::new(),
            _ if scope.repeats > 20 => vec![self.rng.i64(1..5).min(longest)],
            0..3 => extents,
            3 if extents.len() == 2 => extents.iter().map(|&extent| self.rng.i64(1..=extent)).collect(),
            _ => vec![self.pick(&[0, 1, 3, 7, 33, 99, 100, 104, 110, 117]).min(longest)],
        }
    }
}
