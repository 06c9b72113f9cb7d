//! The elements that subscripts in NAMELIST input select, in array element order.

use super::object::Extent;

/// How far values may run on past an element of an array whose bounds are not known here.
const LONGEST_RUN: i64 = 10_000_000;

struct Triplet {
    first: i64,
    last: i64,
    stride: i64,
}

impl Triplet {
    fn holds(&self, index: i64) -> bool {
        if self.stride > 0 { index <= self.last } else { index >= self.last }
    }

    /// `bounds` are the dimension's own, if they are known.
    fn parse(text: &str, bounds: Option<(i64, i64)>) -> Option<Self> {
        let number = |text: &str, default: Option<i64>| match text.trim() {
            "" => default,
            text => text.parse::<i32>().ok().map(i64::from),
        };
        let (lower, upper) = bounds.unzip();
        let (first, last, stride) = match text.split(':').collect::<Vec<_>>()[..] {
            [index] => (number(index, None)?, number(index, None)?, 1),
            [first, last] => (number(first, lower)?, number(last, upper)?, 1),
            [first, last, stride] => (number(first, lower)?, number(last, upper)?, number(stride, None)?),
            _ => return None,
        };
        let reached = first + (last - first).checked_div(stride)? * stride;
        let is_inside =
            bounds.is_none_or(|(lower, upper)| [first, reached].iter().all(|i| (lower..=upper).contains(i)));
        is_inside.then_some(Self { first, last, stride })
    }
}

/// Yields subscript lists such as `(2,1)`. A scalar has one, which is empty.
pub struct Section {
    triplets: Vec<Triplet>,
    next: Option<Vec<i64>>,
}

impl Section {
    /// `None` for subscripts that do not suit the object.
    pub fn new(extent: &Extent, subscripts: Option<&[u8]>) -> Option<Self> {
        let bounds = if let Extent::Known(bounds) = extent { &bounds[..] } else { &[] };
        let triplets: Vec<_> = match subscripts {
            None => whole(bounds),
            Some(text) => {
                let dimensions = str::from_utf8(text).ok()?.split([',', ';']).enumerate();
                dimensions
                    .map(|(at, text)| Triplet::parse(text, bounds.get(at).copied()))
                    .collect::<Option<_>>()?
            }
        };
        let is_empty = triplets.iter().any(|triplet| !triplet.holds(triplet.first));
        let next = (!is_empty).then(|| triplets.iter().map(|triplet| triplet.first).collect());
        (triplets.len() == bounds.len() || *extent == Extent::Unknown).then_some(Self { triplets, next })
    }

    /// Goes on from the first element through the rest of the array.
    pub fn continue_to_the_end(&mut self, extent: &Extent) {
        match (extent, self.triplets.first_mut()) {
            (Extent::Known(bounds), _) => self.triplets = whole(bounds),
            // The compiler refuses a subscript that is out of range.
            (Extent::Unknown, Some(triplet)) => triplet.last += LONGEST_RUN,
            _ => {}
        }
    }
}

fn whole(bounds: &[(i64, i64)]) -> Vec<Triplet> {
    bounds.iter().map(|&(first, last)| Triplet { first, last, stride: 1 }).collect()
}

impl Iterator for Section {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let mut indices = self.next.take()?;
        let text: Vec<_> = indices.iter().map(i64::to_string).collect();
        let has_more = indices.iter_mut().zip(&self.triplets).any(|(index, triplet)| {
            let stays_inside = triplet.holds(*index + triplet.stride);
            *index = if stays_inside { *index + triplet.stride } else { triplet.first };
            stays_inside
        });
        self.next = has_more.then_some(indices);
        Some(if text.is_empty() { String::new() } else { format!("({})", text.join(",")) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn elements(subscripts: &str) -> Option<String> {
        Section::new(&Extent::Known(vec![(1, 3), (0, 1)]), Some(subscripts.as_bytes())).map(Iterator::collect)
    }

    #[test]
    fn triplets_go_in_array_element_order() {
        assert_eq!(elements("3:1:-2, :").unwrap(), "(3,0)(1,0)(3,1)(1,1)");
        assert_eq!(elements("2:4:5,1").unwrap(), "(2,1)");
    }

    #[test]
    fn bad_subscripts_are_refused() {
        for bad in ["4,0", "1", "1,0,1", "::0,1", "1:4,0", ",0", "x,0"] {
            assert_eq!(elements(bad), None, "{bad}");
        }
    }
}
