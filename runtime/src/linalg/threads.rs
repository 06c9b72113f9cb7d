//! Sharing large work among threads.

use std::num::NonZero;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use super::outcome::Result;
use crate::env::Env;

/// A thread is worth starting for about this many multiplications.
const SHARE: usize = 1 << 23;

/// How many threads work of that many multiplications gets.
pub fn count(multiplications: usize) -> usize {
    static ALLOWED: OnceLock<usize> = OnceLock::new();
    if multiplications < 2 * SHARE {
        return 1;
    }
    let allowed = ALLOWED.get_or_init(|| {
        // OpenMP takes a list, with a number for each level of nesting.
        let asked = std::env::var("OMP_NUM_THREADS").ok();
        let asked = asked.and_then(|list| list.split(',').next()?.trim().parse().ok());
        asked.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get)
    });
    (multiplications / SHARE).min(*allowed)
}

/// Does each job once. This thread takes part, so it does not matter if no other can be started.
#[inline]
pub fn share<T>(
    env: &Env,
    threads: usize,
    mut jobs: impl Iterator<Item = T> + Send,
    work: impl Fn(&Env, T) -> Result + Sync,
) -> Result {
    if threads == 1 {
        return jobs.try_for_each(|job| work(env, job));
    }
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    on_threads(env, threads, &|env| std::iter::from_fn(&next).try_for_each(|job| work(env, job)))
}

fn on_threads(env: &Env, threads: usize, work: &(dyn Fn(&Env) -> Result + Sync)) -> Result {
    let outcome = Mutex::new(Ok(()));
    let run = |env: &Env| {
        if let Err(fault) = work(env) {
            *outcome.lock().unwrap_or_else(PoisonError::into_inner) = Err(fault);
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // Each thread has a rounding mode of its own.
            if thread::Builder::new().spawn_scoped(scope, || Env::capture(run).0).is_err() {
                break;
            }
        }
        run(env);
    });
    outcome.into_inner().unwrap_or_else(PoisonError::into_inner)
}
