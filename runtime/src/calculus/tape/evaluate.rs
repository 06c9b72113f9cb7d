//! The values of a tape's nodes over a box.

use std::ops::Range;

use super::functions;
use super::node::{Guard, Node, Op, Orders, Tape};
use crate::backend::pair::Pair;
use crate::env::Env;

/// What may be the case somewhere in a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flaws(u8);

impl Flaws {
    pub const NONE: Self = Self(0);
    /// The function is undefined.
    pub const PARTIAL: Self = Self(1);
    /// It takes another way.
    pub const UNDECIDED: Self = Self(2);
    pub const JUMP: Self = Self(4);
    /// It has no finite slope.
    pub const STEEP: Self = Self(8);
    pub const KINK: Self = Self(16);

    #[inline]
    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    #[inline]
    pub fn is_continuous(self) -> bool {
        !self.has(Self::PARTIAL | Self::UNDECIDED | Self::JUMP)
    }

    /// Whether the first derivatives are safe in a mean-value form.
    #[inline]
    pub fn is_lipschitz(self) -> bool {
        self.is_continuous() && !self.has(Self::STEEP)
    }

    #[inline]
    pub fn is_smooth(self) -> bool {
        self == Self::NONE
    }
}

impl std::ops::BitOr for Flaws {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitOrAssign for Flaws {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

/// Why a tape has no value anywhere in a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Void {
    /// No point takes this way.
    Excluded,
    /// The function is undefined at those that do.
    Undefined,
}

impl Guard {
    #[inline]
    pub fn possible(&self, values: &[Pair]) -> Orders {
        if self.a == self.b {
            Orders::EQUAL
        } else {
            Orders::possible(values[self.a as usize], values[self.b as usize])
        }
    }

    /// Cuts both sides down to the points that take this way.
    pub fn apply(&self, values: &mut [Pair]) -> Result<Flaws, Void> {
        let possible = self.possible(values);
        if !possible.meets(self.orders) {
            return Err(Void::Excluded);
        }
        if !possible.meets(self.orders.others()) {
            return Ok(Flaws::NONE);
        }
        let (a, b) = (self.a as usize, self.b as usize);
        for (order, lesser, greater) in [(Orders::GREATER, a, b), (Orders::LESS, b, a)] {
            if !self.orders.meets(order) {
                let (x, y) = (values[lesser], values[greater]);
                values[lesser] = Pair::new(x.lo(), x.hi().min(y.hi()));
                values[greater] = Pair::new(y.lo().max(x.lo()), y.hi());
            }
        }
        Ok(Flaws::UNDECIDED)
    }
}

impl Tape {
    /// The value of a node that is no input. It signals where it leaves its domain.
    #[inline(always)]
    pub(super) fn value(&self, env: &Env, node: Node, values: &[Pair]) -> Option<Pair> {
        let (a, b) = (|| values[node.a as usize], || values[node.b as usize]);
        Some(match node.op {
            Op::Constant => self.constants[node.a as usize],
            Op::Add => a() + b(),
            Op::Sub => a() - b(),
            Op::Mul => a() * b(),
            Op::Neg => -a(),
            Op::Square => a().square(),
            Op::Div => functions::quotient(env, a(), b())?,
            op => function(env, op, a(), b())?,
        })
    }

    /// Stops at the first node that has no value, and gives it.
    #[inline]
    pub fn run(&self, env: &Env, range: Range<usize>, values: &mut [Pair]) -> Result<(), usize> {
        for (id, &node) in range.clone().zip(&self.nodes[range]) {
            values[id] = self.value(env, node, values).ok_or(id)?;
        }
        Ok(())
    }

    /// The function's own nodes, over the points of `x` that take this way and at which it is defined.
    pub fn evaluate(&self, env: &Env, x: &[Pair], values: &mut Vec<Pair>) -> Result<Flaws, Void> {
        if values.len() < self.nodes.len() {
            values.resize(self.nodes.len(), Pair::ZERO);
        }
        values[..self.inputs].copy_from_slice(x);
        env.take_signals();
        let (mut flaws, mut done, certain) = (Flaws::NONE, self.inputs, self.size() - self.spare);
        for guard in &self.guards {
            self.run(env, done..guard.place, values).or(Err(Void::Undefined))?;
            flaws |= guard.apply(values)?;
            done = guard.place;
        }
        self.run(env, done..certain, values).or(Err(Void::Undefined))?;
        let is_undefined = self.spare > 0 && self.run(env, certain..self.size(), values).is_err();
        if is_undefined || self.is_doubtful || env.has_signals() {
            flaws |= Flaws::PARTIAL;
        }
        Ok(flaws)
    }

    /// After `evaluate`, the nodes that the derivatives up to that order take.
    pub fn evaluate_partials(&self, env: &Env, order: usize, values: &mut [Pair]) -> Flaws {
        let mut flaws = Flaws::NONE;
        env.take_signals();
        for id in self.size()..self.end(order) {
            let node = self.nodes[id];
            let value = self.value(env, node, values);
            values[id] = value.filter(|_| !env.has_signals()).unwrap_or_else(|| {
                env.take_signals();
                flaws |= if matches!(node.op, Op::Row(row) if row.is_guard()) {
                    Flaws::JUMP
                } else {
                    Flaws::STEEP
                };
                Pair::WHOLE
            });
            if node.op == Op::Slope && !values[id].is_point() {
                flaws |= Flaws::KINK;
            }
        }
        flaws
    }

    /// Both of the above.
    pub fn evaluate_to(
        &self,
        env: &Env,
        order: usize,
        x: &[Pair],
        values: &mut Vec<Pair>,
    ) -> Result<Flaws, Void> {
        Ok(self.evaluate(env, x, values)? | self.evaluate_partials(env, order, values))
    }

    #[inline]
    pub fn result(&self, number: usize, values: &[Pair]) -> Pair {
        values[self.results[number] as usize]
    }
}

fn function(env: &Env, op: Op, x: Pair, y: Pair) -> Option<Pair> {
    match op {
        Op::Power(n) => functions::whole_power(env, x, n),
        Op::Abs => Some(x.abs()),
        Op::Sqrt => functions::sqrt(env, x),
        Op::Exp => functions::exp(env, x),
        Op::Log => functions::log(env, x),
        Op::Sin => functions::sin(env, x),
        Op::Cos => functions::cos(env, x),
        Op::Slope => {
            Some(Pair::new(if x.lo() > 0.0 { 1.0 } else { -1.0 }, if x.hi() < 0.0 { -1.0 } else { 1.0 }))
        }
        Op::Zeta(s) => functions::zeta(env, s, x),
        Op::Row(row) => functions::row(env, row, x, y),
        // Where the row has no value the formula ignores it, or takes its limit.
        Op::Lenient(row) => Some(env.quietly(|| functions::row(env, row, x, y)).unwrap_or(Pair::WHOLE)),
        _ => None,
    }
}
