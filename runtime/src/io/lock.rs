//! Keeps a unit for one thread while a statement takes several of the compiler's.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

struct Units {
    held: Vec<i32>,
    waiting: usize,
}

static UNITS: Mutex<Units> = Mutex::new(Units { held: Vec::new(), waiting: 0 });
static RELEASED: Condvar = Condvar::new();

pub struct UnitLock(i32);

fn units() -> MutexGuard<'static, Units> {
    UNITS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl UnitLock {
    pub fn take(unit: i32) -> Self {
        let mut units = units();
        while units.held.contains(&unit) {
            units.waiting += 1;
            units = RELEASED.wait(units).unwrap_or_else(PoisonError::into_inner);
            units.waiting -= 1;
        }
        units.held.push(unit);
        Self(unit)
    }
}

impl Drop for UnitLock {
    fn drop(&mut self) {
        let mut units = units();
        units.held.retain(|&unit| unit != self.0);
        // Waking is a system call even when nobody waits.
        if units.waiting > 0 {
            RELEASED.notify_all();
        }
    }
}
