//! What a module gives to a USE: a map that shares its parts with those of the modules that it uses.
//!
//! It is a binary trie over the numbers of names. A name gets its number when a module first gives it, so
//! a module's own names lie side by side. A union then takes whole the parts that only one side has, or
//! that both share, and passing names on costs nothing for each.

use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashSet;

/// For each number, a list without repeats.
#[derive(Clone)]
pub struct Exports<T>(Option<Rc<Part<T>>>);

/// The numbers that equal `start` except in their last `level` bits.
struct Part<T> {
    start: u32,
    level: u32,
    content: Content<T>,
}

enum Content<T> {
    List(Vec<T>),
    Halves([Rc<Part<T>>; 2]),
}

impl<T> Default for Exports<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Copy + Eq + Hash> Exports<T> {
    pub fn of(number: u32, list: impl Iterator<Item = T>) -> Self {
        Self(Some(Part::list(number, list)))
    }

    pub fn get(&self, number: u32) -> Option<&[T]> {
        let mut part = self.0.as_ref()?;
        while part.holds(number) {
            match &part.content {
                Content::List(list) => return Some(list),
                Content::Halves(halves) => part = &halves[part.half_of(number)],
            }
        }
        None
    }

    /// Where both have a number, this one's list comes first.
    pub fn union(&self, other: &Self) -> Self {
        Self(match (&self.0, &other.0) {
            (Some(first), Some(second)) => Some(Part::union(first, second)),
            (first, second) => first.clone().or_else(|| second.clone()),
        })
    }

    pub fn without(&self, number: u32) -> Self {
        Self(self.0.as_ref().and_then(|part| Part::without(part, number)))
    }
}

impl<T: Copy + Eq + Hash> Part<T> {
    fn list(number: u32, list: impl Iterator<Item = T>) -> Rc<Self> {
        let mut list = Vec::from_iter(list);
        if list.len() > 1 {
            let mut seen = FxHashSet::default();
            list.retain(|&item| seen.insert(item));
        }
        Rc::new(Self { start: number, level: 0, content: Content::List(list) })
    }

    fn holds(&self, number: u32) -> bool {
        u64::from(self.start ^ number) >> self.level == 0
    }

    fn half_of(&self, number: u32) -> usize {
        (number >> (self.level - 1) & 1) as usize
    }

    /// Of two parts, neither of which holds the other.
    fn joined(mut halves: [Rc<Self>; 2]) -> Rc<Self> {
        halves.sort_by_key(|half| half.start);
        let level = u32::BITS - (halves[0].start ^ halves[1].start).leading_zeros();
        Rc::new(Self { start: halves[0].start, level, content: Content::Halves(halves) })
    }

    /// One of `known` if it has these halves, so that a later union still sees what is shared.
    fn shared(halves: [Rc<Self>; 2], known: [&Rc<Self>; 2]) -> Rc<Self> {
        let has_them = |part: &&Rc<Self>| match &part.content {
            Content::Halves(own) => own.iter().zip(&halves).all(|(own, half)| Rc::ptr_eq(own, half)),
            Content::List(_) => false,
        };
        known.into_iter().find(has_them).cloned().unwrap_or_else(|| Self::joined(halves))
    }

    fn union(first: &Rc<Self>, second: &Rc<Self>) -> Rc<Self> {
        let is_first_outer = first.level >= second.level;
        let (outer, inner) = if is_first_outer { (first, second) } else { (second, first) };
        if Rc::ptr_eq(first, second) {
            return first.clone();
        }
        if !outer.holds(inner.start) {
            return Self::joined([first.clone(), second.clone()]);
        }
        let halves = match (&outer.content, &inner.content) {
            (Content::List(a), Content::List(b)) => {
                let both = Self::list(first.start, a.iter().chain(b).copied());
                let has_grown = matches!(&both.content, Content::List(list) if list.len() > a.len());
                return if has_grown { both } else { first.clone() };
            }
            (Content::Halves(a), Content::Halves(b)) if outer.level == inner.level => {
                [0, 1].map(|half| Self::union(&a[half], &b[half]))
            }
            (Content::Halves(halves), _) => {
                let mut halves = halves.clone();
                let half = &mut halves[outer.half_of(inner.start)];
                *half = if is_first_outer { Self::union(half, inner) } else { Self::union(inner, half) };
                halves
            }
            (Content::List(_), Content::Halves(_)) => unreachable!("a list has the lowest level"),
        };
        Self::shared(halves, [first, second])
    }

    fn without(part: &Rc<Self>, number: u32) -> Option<Rc<Self>> {
        if !part.holds(number) {
            return Some(part.clone());
        }
        let Content::Halves(halves) = &part.content else { return None };
        match halves.each_ref().map(|half| Self::without(half, number)) {
            [Some(low), Some(high)] => Some(Self::shared([low, high], [part, part])),
            [low, high] => low.or(high),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::Exports;

    #[test]
    fn it_agrees_with_maps_that_are_copied() {
        let mut rng = fastrand::Rng::with_seed(1);
        let numbers = Vec::from_iter((0..40).chain([1 << 16, 1 << 31, u32::MAX]));
        let mut maps = vec![(Exports::<u8>::default(), BTreeMap::<u32, Vec<u8>>::new())];
        for _ in 0..3000 {
            let [first, second] = [0; 2].map(|_| &maps[rng.usize(..maps.len())]);
            let (number, item) = (numbers[rng.usize(..numbers.len())], rng.u8(..6));
            let mut plain = first.1.clone();
            let shared = match rng.u8(..8) {
                0 => {
                    plain = BTreeMap::from([(number, vec![item])]);
                    Exports::of(number, [item, item].into_iter())
                }
                1 | 2 => {
                    plain.remove(&number);
                    first.0.without(number)
                }
                _ => {
                    for (number, list) in &second.1 {
                        let known = plain.entry(*number).or_default();
                        known.extend(Vec::from_iter(list.iter().filter(|item| !known.contains(item))));
                    }
                    first.0.union(&second.0)
                }
            };
            numbers.iter().for_each(|&n| assert_eq!(shared.get(n), plain.get(&n).map(Vec::as_slice)));
            maps.push((shared, plain));
        }
        assert!(maps.iter().any(|(_, plain)| plain.len() > 10));
    }
}
