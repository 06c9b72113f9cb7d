//! Lists whose memory stays with the thread. Fresh pages would cost a large gradient more than its arithmetic.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut, RangeInclusive};
use std::thread::LocalKey;

/// The sizes in bytes that are kept. The allocator keeps smaller ones itself.
const KEPT: RangeInclusive<usize> = 1 << 12..=1 << 23;
const MOST_KEPT: usize = 4;

pub type Store<T> = RefCell<Vec<Vec<T>>>;

pub trait Kept: Sized + 'static {
    const STORE: &'static LocalKey<Store<Self>>;
}

macro_rules! kept {
    ($($type:ty),*) => {$(
        impl $crate::calculus::tape::recycled::Kept for $type {
            const STORE: &'static std::thread::LocalKey<$crate::calculus::tape::recycled::Store<Self>> = {
                thread_local!(static STORE: $crate::calculus::tape::recycled::Store<$type> = Default::default());
                &STORE
            };
        }
    )*};
}
pub(super) use kept;

pub struct Recycled<T: Kept>(Vec<T>);

impl<T: Kept> Default for Recycled<T> {
    fn default() -> Self {
        Self(T::STORE.try_with(|store| store.borrow_mut().pop()).ok().flatten().unwrap_or_default())
    }
}

impl<T: Kept> Drop for Recycled<T> {
    fn drop(&mut self) {
        if KEPT.contains(&(self.0.capacity() * size_of::<T>())) {
            self.0.clear();
            let mut keep = |store: &mut Vec<Vec<T>>| {
                store.truncate(MOST_KEPT - 1);
                store.push(std::mem::take(&mut self.0));
            };
            T::STORE.try_with(|store| keep(&mut store.borrow_mut())).ok();
        }
    }
}

impl<T: Kept> Deref for Recycled<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T: Kept> DerefMut for Recycled<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
