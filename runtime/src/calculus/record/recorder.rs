//! The state of one call on symbols: the tape so far, and the answers to its relations.

use rustc_hash::FxHashMap;

use crate::backend::pair::Pair;
use crate::calculus::tape::{Guard, Id, Orders, Tape};
use crate::env::Env;
use crate::symbol::{self, Symbols};
use crate::{Interval, float};

/// Leaves room for the nodes of one more operation.
const MOST_NODES: usize = symbol::MOST_NODES - 4096;

/// Why a recording ended before its call did.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    /// This operation took a symbol apart.
    Misuse(&'static str),
    TooLong,
    TooManyChoices,
    /// No point of the box comes this way, though the choices led here.
    Impossible,
}

/// One side of a relation. Equal points are the same side, wherever they are written.
#[derive(PartialEq, Eq, Hash)]
enum Side {
    Node(Id),
    Number(u64),
}

pub struct Recorder {
    symbols: Symbols,
    pub tape: Tape,
    /// The bits of some recent points, and their nodes.
    numbers: [(u64, Id); 32],
    /// Over the box, for as many nodes as a relation has needed. After a halt, at one point of it.
    values: Vec<Pair>,
    sample: Vec<Pair>,
    /// The answers to the relations that the box leaves undecided. The first may be given.
    pub choices: Vec<bool>,
    chosen: usize,
    most_choices: usize,
    /// What the choices so far leave possible.
    known: FxHashMap<(Side, Side), Orders>,
    dice: u64,
    pub halt: Option<Halt>,
}

/// The whole number that `x` is. It raises no flag for a symbol.
pub fn whole(x: Interval) -> Option<i64> {
    let n = (x.lo.to_bits() == x.hi.to_bits() && float::is_finite(x.lo))
        .then(|| x.lo.clamp(-1e18, 1e18) as i64)?;
    (Interval::from_i64(n).lo.to_bits() == float::without_minus_zero(x.lo).to_bits()).then_some(n)
}

impl Recorder {
    pub fn new(number: u64, x: &[Pair], choices: Vec<bool>, most_choices: usize) -> Self {
        let (tape, values, sample) = (Tape::with_inputs(x.len()), x.to_vec(), Vec::new());
        let dice = choices.iter().fold(1u64, |seed, &choice| seed.wrapping_mul(31) + u64::from(choice));
        Self {
            symbols: Symbols::of(number),
            numbers: [(f64::NAN.to_bits(), 0); 32],
            tape,
            values,
            sample,
            choices,
            chosen: 0,
            most_choices,
            known: FxHashMap::default(),
            dice,
            halt: None,
        }
    }

    #[inline(always)]
    pub fn node_of(&self, x: Interval) -> Option<Id> {
        self.symbols.decode([x.lo, x.hi]).filter(|&id| (id as usize) < self.tape.len())
    }

    #[inline(always)]
    pub fn operand(&mut self, x: Interval) -> Id {
        self.node_of(x).unwrap_or_else(|| self.constant(x))
    }

    /// A loop meets the same few numbers again and again, and they share their nodes.
    #[inline]
    pub fn constant(&mut self, x: Interval) -> Id {
        let bits = x.lo.to_bits();
        if bits != x.hi.to_bits() || !float::is_finite(x.lo) {
            return self.tape.constant(x.canonical());
        }
        let recent = &mut self.numbers[(bits.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 59) as usize];
        if recent.0 != bits {
            *recent = (bits, self.tape.constant(x.canonical()));
        }
        recent.1
    }

    #[inline(always)]
    pub fn symbol(&mut self, id: Id) -> Interval {
        if self.tape.len() > MOST_NODES {
            self.stop(Halt::TooLong);
        }
        let [lo, hi] = self.symbols.encode(id);
        Interval { lo, hi }
    }

    /// What the program gets for a node.
    #[inline(always)]
    pub fn result(&mut self, id: Id) -> Interval {
        let symbol = self.symbol(id);
        self.tape.constant_at(id).map_or(symbol, Pair::interval)
    }

    /// Ends the recording. The call goes on with the values at one point, so that its loops end.
    #[cold]
    pub fn stop(&mut self, halt: Halt) {
        if self.halt.is_some() {
            return;
        }
        self.halt = Some(halt);
        Env::capture(|env| {
            self.sample = self.values[..self.tape.inputs].iter().map(|x| Pair::point(x.mid())).collect();
            self.sample.resize(self.tape.len(), Pair::WHOLE);
            let mut next = self.tape.inputs;
            while let Err(undefined) = self.tape.run(env, next..self.sample.len(), &mut self.sample) {
                next = undefined + 1;
            }
        });
    }

    /// What an operand is after a halt.
    pub fn concrete(&self, x: Interval) -> Interval {
        self.node_of(x).and_then(|id| self.sample.get(id as usize)).map_or(x, |value| value.interval())
    }

    /// A fixed answer might never leave a loop.
    fn throw(&mut self) -> bool {
        self.dice = self.dice.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        self.dice >> 63 == 1
    }

    /// Whether `x` compares with `y` in one of these orders, on the way that is being recorded.
    pub fn compares(&mut self, x: Interval, y: Interval, orders: Orders) -> bool {
        let has_symbol = self.node_of(x).or(self.node_of(y)).is_some();
        if self.halt.is_some() || !has_symbol {
            let (x, y) = (self.concrete(x).canonical(), self.concrete(y).canonical());
            let (possible, _) = Env::capture(|_| Some(Orders::possible(Pair::of(x)?, Pair::of(y)?)));
            match possible {
                Some(possible) if !possible.meets(orders) => return false,
                Some(possible) if !possible.meets(orders.others()) => return true,
                _ if self.halt.is_some() => return self.throw(),
                // The answer differs among a parameter's values.
                _ => {}
            }
        }
        let (a, b) = (self.operand(x), self.operand(y));
        let (answer, _) = Env::capture(|env| self.guard(env, a, b, orders));
        answer.unwrap_or_else(|halt| {
            self.stop(halt);
            self.compares(x, y, orders)
        })
    }

    fn guard(&mut self, env: &Env, a: Id, b: Id, orders: Orders) -> Result<bool, Halt> {
        let (done, place) = (self.values.len(), self.tape.len());
        if place.max(self.tape.guards.len()) > MOST_NODES {
            return Err(Halt::TooLong);
        }
        self.values.resize(place, Pair::WHOLE);
        let mut next = done;
        // A step with no value may be the side of a MERGE that this relation rejects, so the recording goes on.
        while let Err(undefined) = self.tape.run(env, next..place, &mut self.values) {
            next = undefined + 1;
        }
        let side = |id| self.tape.number_at(id).map_or(Side::Node(id), |x| Side::Number(x.to_bits()));
        let (mut guard, sides) = (Guard { a, b, orders, place }, (side(a), side(b)));
        let possible = guard.possible(&self.values);
        let known = self.known.get(&sides).copied();
        let left = known.map_or(possible, |known| known.and(possible));
        let answer = match (left.meets(orders), left.meets(orders.others())) {
            (false, false) => return Err(Halt::Impossible),
            (true, true) => self.choose()?,
            (answer, _) => answer,
        };
        guard.orders = if answer { orders } else { orders.others() };
        if possible.meets(guard.orders.others()) {
            self.known.insert(sides, left.and(guard.orders));
        }
        guard.apply(&mut self.values).or(Err(Halt::Impossible))?;
        self.tape.guards.push(guard);
        Ok(answer)
    }

    fn choose(&mut self) -> Result<bool, Halt> {
        if self.chosen == self.most_choices {
            return Err(Halt::TooManyChoices);
        }
        if self.chosen == self.choices.len() {
            let choice = self.throw();
            self.choices.push(choice);
        }
        self.chosen += 1;
        Ok(self.choices[self.chosen - 1])
    }
}
