//! The back end for regions: it turns a plan into machine code for AVX2 or NEON, at the plan's first use.
//!
//! The mode is switched once for the whole region, whose code holds none of the program's REAL
//! arithmetic. Wherever a plan cannot be run, the translation runs the statements as they are written.

mod calls;
mod control;
mod entry;
mod formulas;
mod frame;
mod graphs;
mod integers;
mod machine;
mod memory;
mod operations;
mod pairs;
mod reals;
mod trace;

use std::sync::atomic::{AtomicPtr, AtomicU32, Ordering};
use std::sync::{LazyLock, OnceLock};

use crate::cpu::{self, Level};
use crate::env::Env;
use crate::mode;
use crate::plan::region::{Int, Operand, Order, Part, Poly, Region, Statement, Test, walk};
use crate::stop::stop;
use entry::Compiled;
pub use frame::Operands;

/// A region without a loop must be reached this often to repay its compilation.
const WARM_UP: u32 = 16;

/// A plan that has been seen. It lasts as long as the program.
struct Known {
    text: Box<[u8]>,
    /// The operands of a group that its call has.
    count: usize,
    region: Region,
    waits: AtomicU32,
    /// For the first strides of the call that compiled it, and for any.
    code: [OnceLock<Option<Compiled>>; 2],
    next: *const Known,
}

/// Lists of plans, by the address of their text.
static KNOWN: [AtomicPtr<Known>; 509] = [const { AtomicPtr::new(std::ptr::null_mut()) }; 509];

/// False if the region has not been run.
///
/// # Safety
///
/// The operands are those that the plan was written for, `count` of each group.
#[inline]
pub unsafe fn run(text: &[u8], count: usize, operands: &Operands) -> bool {
    if cpu::active() == Level::Portable {
        return false;
    }
    let known = find(text, count);
    known.code.iter().enumerate().any(|(variant, code)| {
        // SAFETY: as the caller promises.
        let code = code.get().map_or_else(|| unsafe { known.compile(variant, operands) }, Option::as_ref);
        // A trap must stop the program at its own operation.
        // SAFETY: the same.
        code.is_some_and(|code| {
            Env::run_unless(mode::Saved::has_traps, |env| unsafe { code.run(env, operands) }) == Some(true)
        })
    })
}

#[inline]
fn find(text: &[u8], count: usize) -> &'static Known {
    let list = &KNOWN[text.as_ptr().addr() % KNOWN.len()];
    let mut next = list.load(Ordering::Acquire).cast_const();
    // SAFETY: the entries of a list are never freed or changed.
    while let Some(known) = unsafe { next.as_ref() } {
        if *known.text == *text && known.count == count {
            return known;
        }
        next = known.next;
    }
    add(list, text, count)
}

#[cold]
fn add(list: &AtomicPtr<Known>, text: &[u8], count: usize) -> &'static Known {
    // The caller may take subnormal constants for zero.
    let region = Env::run(|_| Region::parse(text)).unwrap_or_else(|| {
        stop("this program was translated by another version of fortival; translate it again")
    });
    let mut has_loop = false;
    walk(&region.statements, 0, &mut |statement, _| {
        has_loop |= matches!(statement, Statement::Do(_) | Statement::Loop(_))
    });
    let waits = AtomicU32::new(if has_loop { 0 } else { WARM_UP });
    let known = Box::into_raw(Box::new(Known {
        text: text.into(),
        count,
        region,
        waits,
        code: Default::default(),
        next: std::ptr::null(),
    }));
    list.update(Ordering::AcqRel, Ordering::Acquire, |first| {
        // SAFETY: no other thread has it yet.
        unsafe { (*known).next = first };
        known
    });
    // SAFETY: it is never freed.
    unsafe { &*known }
}

impl Known {
    /// # Safety
    ///
    /// As for `run`.
    #[cold]
    unsafe fn compile(&'static self, variant: usize, operands: &Operands) -> Option<&'static Compiled> {
        static IS_DEBUGGED: LazyLock<bool> = LazyLock::new(|| {
            let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
            status
                .lines()
                .filter_map(|line| line.strip_prefix("TracerPid:"))
                .any(|tracer| tracer.trim() != "0")
        });
        let waits = || {
            self.waits.try_update(Ordering::Relaxed, Ordering::Relaxed, |waits| waits.checked_sub(1)).is_ok()
        };
        if if variant == 0 { waits() } else { self.code[0].get().is_none() } {
            return None;
        }
        let compile = || {
            // SAFETY: as the caller promises.
            let strides = unsafe { self.first_strides(operands) };
            // A debugger's user wants to stop at the lines of the loop.
            if *IS_DEBUGGED || (variant > 0 && strides.is_empty()) {
                return None;
            }
            let region =
                Box::leak(specialised(&self.region, if variant == 0 { &strides } else { &[] }).into());
            // valgrind rounds to nearest whatever the mode, where scalar calls are still right.
            Env::run(|env| (env.add_up(1.0, 1e-30) > 1.0).then(|| Compiled::new(region, self.count))?)
        };
        self.code[variant].get_or_init(compile).as_ref()
    }

    /// # Safety
    ///
    /// As for `run`.
    unsafe fn first_strides(&self, operands: &Operands) -> Vec<(Int, i64)> {
        let mut strides = Vec::new();
        let mut note = |part: &Int| {
            if let Int::Operand(Operand::Stride(group, number, 0)) = *part
                && strides.iter().all(|(known, _)| known != part)
            {
                // SAFETY: as the caller promises.
                strides.extend(
                    unsafe { operands.first_stride(self.count, group, number) }.map(|n| (part.clone(), n)),
                );
            }
        };
        walk(&self.region.statements, 0, &mut |statement, _| {
            statement.parts(&mut |part| {
                if let Part::Address(value) | Part::Integer(value) = part {
                    value.walk(&mut note);
                }
            })
        });
        strides
    }
}

/// The region for just these values of its operands, with its INTEGERs in normal form.
fn specialised(region: &Region, values: &[(Int, i64)]) -> Region {
    let known = |part: &Int| values.iter().find(|(operand, _)| operand == part).map(|&(_, n)| n.into());
    let mut statements = region.statements.clone();
    statements
        .iter_mut()
        .for_each(|statement| statement.change_integers(&|value| *value = Poly::of(value, &known).int()));
    let require = |(operand, n): &(Int, i64)| {
        Statement::Require(Test::Compare(Order::Eq, operand.clone(), Int::Constant(*n)))
    };
    Region { statements: values.iter().map(require).chain(statements).collect() }
}
