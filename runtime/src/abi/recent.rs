//! Reading a plan takes longer than running it, so each thread keeps those that it has read lately.

use std::cell::RefCell;
use std::thread::LocalKey;

use crate::stop::stop;

/// The address of a text picks a set, in which any way may hold it.
const SETS: usize = 61;
const WAYS: usize = 4;

/// Each with its text, and the latest first.
type Set<T> = Vec<(Box<[u8]>, Box<T>)>;

pub struct Recent<T>(RefCell<Vec<Set<T>>>);

impl<T> Recent<T> {
    pub const fn new() -> Self {
        Self(RefCell::new(Vec::new()))
    }

    /// Hands `work` what `read` makes of the text, and stops the program if that is nothing.
    #[inline]
    pub fn with<R>(
        recent: &'static LocalKey<Self>,
        text: &[u8],
        read: fn(&[u8]) -> Option<T>,
        mut work: impl FnMut(&mut T) -> R,
    ) -> R {
        let read = || {
            read(text).unwrap_or_else(|| {
                stop("this program was translated by another version of fortival; translate it again")
            })
        };
        let kept = recent.try_with(|recent| {
            let mut sets = recent.0.try_borrow_mut().ok()?;
            if sets.is_empty() {
                sets.resize_with(SETS, Vec::new);
            }
            let set = &mut sets[text.as_ptr().addr() % SETS];
            let way = set.iter().position(|(known, _)| **known == *text).unwrap_or_else(|| {
                set.truncate(WAYS - 1);
                set.insert(0, (text.into(), read().into()));
                0
            });
            Some(work(&mut set[way].1))
        });
        // They are gone while a thread ends, and in use if a signal handler has interrupted this.
        kept.ok().flatten().unwrap_or_else(|| work(&mut read()))
    }
}
