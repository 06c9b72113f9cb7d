//! Finds the ways that a function takes on a box, by calling it once for each.

use std::cell::Cell;
use std::ptr;
use std::rc::Rc;

use super::recorder::{Halt, Recorder};
use crate::backend::pair::Pair;
use crate::calculus::tape::{Flaws, Purpose, Tape};
use crate::env::Env;
use crate::symbol::{self, Recording};
use crate::{Interval, intercept, mode};

/// A box with more ways than this is split before anything is known of it.
const MOST_WAYS: usize = 256;

/// A recorded step costs about as much as this many evaluated ones.
const RECORDING_COST: usize = 16;

/// What a result holds before the call. It is a quiet NaN that no arithmetic gives.
const UNSET: f64 = f64::from_bits(0x7ff8_0000_5e7f_0000);

/// A user's procedure, from its arguments to its results.
pub type Procedure<'a> = &'a mut dyn FnMut(&[Interval], &mut [Interval]);

/// Every point of some box takes one of these.
pub type Ways = Rc<[Rc<Tape>]>;

thread_local! {
    static RECORDER: Cell<*mut Recorder> = const { Cell::new(ptr::null_mut()) };
}

/// An operation inside `work` finds no recorder, and so takes its definition.
#[inline]
fn with_recorder<T>(work: impl FnOnce(&mut Recorder) -> Option<T>) -> Option<T> {
    let recorder = RECORDER.replace(ptr::null_mut());
    // SAFETY: `Function::call` keeps it alive and untouched while it is set, and it is lent out once at a time.
    let result = unsafe { recorder.as_mut() }.and_then(work);
    RECORDER.set(recorder);
    result
}

pub struct Function<'a> {
    procedure: Procedure<'a>,
    /// The mode of the program, in which its procedure runs.
    mode: &'a mode::Saved,
    pub results: usize,
    /// Of the derivatives that will be asked for.
    pub order: usize,
    pub purpose: Purpose,
    /// The last ways found, and their box.
    last: Option<(Ways, Vec<Pair>)>,
    values: Vec<Pair>,
    /// The work of recording, in evaluated steps, since this was last taken.
    pub cost: usize,
    /// Once set, nothing more is recorded.
    pub misuse: Option<String>,
    /// No smaller box will help.
    pub is_too_long: bool,
}

impl<'a> Function<'a> {
    pub fn new(procedure: Procedure<'a>, mode: &'a mode::Saved, results: usize) -> Self {
        intercept::ARITHMETIC
            .get_or_init(|| |operation, x, y| with_recorder(|to| to.arithmetic(operation, x, y)));
        crate::table::ROW_HOOK.get_or_init(|| |name, arguments| with_recorder(|to| to.row(name, arguments)));
        let (last, values) = (None, Vec::new());
        Self {
            procedure,
            mode,
            results,
            order: 1,
            purpose: Purpose::Search,
            last,
            values,
            cost: 0,
            misuse: None,
            is_too_long: false,
        }
    }

    pub fn has_failed(&self) -> bool {
        self.misuse.is_some() || self.is_too_long
    }

    /// `None` if there are too many, or the function has failed.
    pub fn ways(&mut self, env: &Env, x: &[Pair]) -> Option<Ways> {
        if let Some((ways, region)) = &self.last {
            if ways.len() == 1 && ways[0].guards.is_empty()
                || x.iter().zip(region).all(|(x, &y)| x.is_within(y))
            {
                return Some(ways.clone());
            }
            // A tape holds all its guards, so it is right wherever they are decided.
            for tape in ways.iter() {
                self.cost += tape.size();
                if tape.evaluate(env, x, &mut self.values).is_ok_and(|flaws| !flaws.has(Flaws::UNDECIDED)) {
                    return Some(Rc::new([tape.clone()]));
                }
            }
        }
        let (mut waiting, mut ways) = (vec![Vec::new()], Vec::new());
        while let Some(given) = waiting.pop() {
            let (count, room) = (given.len(), MOST_WAYS.checked_sub(ways.len() + waiting.len() + 1)?);
            let (tape, choices) = self.call(x, given, count + room)?;
            waiting.extend((count..choices.len()).map(|at| [&choices[..at], &[!choices[at]]].concat()));
            ways.push(tape.map(|tape| Rc::new(tape.finished(env, self.order, self.purpose))));
        }
        let ways: Ways = ways.into_iter().flatten().collect();
        self.last = Some((ways.clone(), x.to_vec()));
        Some(ways)
    }

    /// If the function has no branch, its `most` widest constants become further inputs, each with a result of zero.
    /// Gives their intervals.
    pub fn lift_parameters(&mut self, env: &Env, x: &[Pair], most: usize) -> Vec<Pair> {
        let tape =
            self.call(x, Vec::new(), 0).and_then(|(tape, _)| tape).filter(|tape| tape.guards.is_empty());
        let Some((tape, parameters)) = tape.map(|tape| tape.with_parameters(most)) else { return Vec::new() };
        self.last = Some((Rc::new([Rc::new(tape.finished(env, self.order, self.purpose))]), Vec::new()));
        parameters
    }

    /// The tape of one way, unless no point takes it, and the choices that led there.
    fn call(
        &mut self,
        x: &[Pair],
        choices: Vec<bool>,
        most_choices: usize,
    ) -> Option<(Option<Tape>, Vec<bool>)> {
        self.is_too_long |= x.len() > symbol::MOST_NODES / 2;
        if self.has_failed() {
            return None;
        }
        let recording = Recording::begin();
        let mut recorder = Recorder::new(recording.number, x, choices, most_choices);
        let symbols: Vec<_> = (0..x.len()).map(|id| recorder.symbol(id as _)).collect();
        let mut results = vec![Interval { lo: UNSET, hi: UNSET }; self.results];

        let outer = RECORDER.replace(&raw mut recorder);
        let is_invalid = mode::watching(self.mode, &mut || (self.procedure)(&symbols, &mut results));
        RECORDER.set(outer);

        let halt = recorder.halt;
        let unset = results.iter().position(|y| y.lo.to_bits() == UNSET.to_bits());
        if halt.is_none() {
            recorder.tape.results = results.iter().map(|&y| recorder.operand(y)).collect();
        }
        let ending = recording.end();
        self.cost += RECORDING_COST * (recorder.tape.size() + 64);
        let apart = match halt {
            Some(Halt::Misuse(operation)) => ending.refused.or(Some(operation)),
            Some(_) => None,
            None => ending.refused.or(is_invalid.then_some(symbol::BOUNDS)),
        };
        if let Some(operation) = apart {
            let hint = if ending.refused.is_none() && halt.is_none() {
                ", or does invalid REAL arithmetic"
            } else {
                ""
            };
            self.misuse = Some(format!(
                "the function applies {operation} to what depends on its argument{hint}, which is not allowed"
            ));
        } else if let Some(at) = unset.filter(|_| halt.is_none() && recorder.choices.is_empty()) {
            // After a choice it may be a way that no point takes, and the result is just the whole line.
            self.misuse = Some(format!(
                "the subroutine does not set element {} of its {} results",
                at + 1,
                self.results
            ));
        }
        self.is_too_long |= halt == Some(Halt::TooLong);
        recorder.tape.is_doubtful = ending.has_signalled;
        (!self.has_failed() && halt != Some(Halt::TooManyChoices))
            .then(|| (halt.is_none().then_some(recorder.tape), recorder.choices))
    }
}
