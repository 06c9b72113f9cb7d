//! How long a search may go on, and the line that shows its progress.

use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

/// The default limit, in evaluated steps. It takes about twenty seconds. A clock would change the answer.
const MOST_WORK: usize = 4_000_000_000;

/// For the boxes that a search keeps. Its answer may need as much again.
const MOST_BYTES: usize = 300 << 20;

/// What it costs to keep track of a box.
const OVERHEAD: usize = 40;

pub struct Budget {
    routine: &'static str,
    limit: Option<usize>,
    /// Boxes or steps so far.
    pub count: usize,
    pub work: usize,
    next_look: usize,
    start: Option<Instant>,
    has_shown: bool,
    pub is_spent: bool,
}

impl Budget {
    /// `limit` counts boxes or steps.
    pub fn new(routine: &'static str, limit: Option<usize>) -> Self {
        Self {
            routine,
            limit,
            count: 0,
            work: 0,
            next_look: MOST_WORK / 400,
            start: None,
            has_shown: false,
            is_spent: false,
        }
    }

    /// Whether there is room for one more box or step, with `kept` boxes of `size` intervals in store.
    #[inline]
    pub fn allows(&mut self, kept: usize, size: usize) -> bool {
        self.work += OVERHEAD;
        self.is_spent |= self.limit.map_or(self.work > MOST_WORK, |limit| self.count >= limit);
        self.is_spent |= kept.saturating_mul(16 * size + 112) > MOST_BYTES;
        self.count += 1;
        if self.work > self.next_look {
            self.show(kept);
        }
        !self.is_spent
    }

    #[cold]
    fn show(&mut self, kept: usize) {
        self.next_look = self.work + MOST_WORK / 100;
        if self.start.get_or_insert_with(Instant::now).elapsed() > Duration::from_secs(2)
            && stderr().is_terminal()
        {
            let percent =
                self.limit.map_or(self.work / (MOST_WORK / 100), |limit| 100 * self.count / limit.max(1));
            let waiting = if kept > 0 { format!(", {kept} open") } else { String::new() };
            let line =
                format!("{}: {} done{waiting}, {}% of the limit", self.routine, self.count, percent.min(100));
            self.has_shown |= write!(stderr(), "\r{line}\x1b[K").is_ok();
        }
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        if self.has_shown {
            write!(stderr(), "\r\x1b[K").ok();
        }
    }
}
