//! Work on many files at once.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::driver::failure::Result;
use crate::limits;
use crate::translate::on_deep_stack;

/// The results in order. Each thread has a stack deep enough for a file's trees.
pub fn in_parallel<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        taken.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let mut results = on_deep_stack(|| {
        std::thread::scope(|scope| {
            // Under a memory cap only some may start, and those do all the work.
            let start = |_| {
                std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, worker).ok()
            };
            let others: Vec<_> = (1..threads).filter_map(start).collect();
            let mut results = worker();
            for other in others {
                results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        })
    })?;
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
