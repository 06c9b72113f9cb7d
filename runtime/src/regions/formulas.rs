//! Statements and tests of intervals, one at a time. A doubt leads to the plain definitions.

use super::calls;
use super::frame::Emitter;
use super::graphs::{SPARE, Work};
use super::machine::*;
use super::operations::Doubts;
use crate::plan::region::{Cell, Complex, Formula, Input, Int};
use crate::plan::{Id, Node};

/// How a relation is read from a comparison of halves: the predicate; whether Y is negated and its halves
/// swapped, so that they compare xl > yu and xu < yl; the halves that count; whether one of them is
/// enough; and whether the answer is reversed.
fn comparison(relation: &str) -> Option<(Predicate, bool, i32, bool, bool)> {
    Some(match relation {
        "clt" | "pge" => (Predicate::Less, true, 2, true, relation == "pge"),
        "cle" | "pgt" => (Predicate::AtMost, true, 2, true, relation == "pgt"),
        "cgt" | "ple" => (Predicate::Less, true, 1, true, relation == "ple"),
        "cge" | "plt" => (Predicate::AtMost, true, 1, true, relation == "plt"),
        "dj" | "peq" => (Predicate::Less, true, 3, true, relation == "peq"),
        "sb" | "encloses" => (Predicate::AtMost, false, 3, false, false),
        "seq" | "sne" => (Predicate::Equal, false, 3, false, relation == "sne"),
        _ => return None,
    })
}

/// The input, if the formula only copies an interval.
fn copied(formula: &Formula) -> Option<&Input> {
    let is_interval = |input: &&Input| matches!(input, Input::Variable(_) | Input::Load(Cell::Interval8, _));
    formula.inputs.first().filter(is_interval).filter(|_| formula.graph.nodes.len() == 1)
}

impl Emitter {
    pub fn set(&mut self, variable: usize, formula: &'static Formula) {
        let target = self.frame.variables[variable];
        // A copy takes any two numbers, and notes what they are.
        match copied(formula) {
            Some(&Input::Variable(source)) => {
                let source = self.frame.variables[source];
                self.copy(target.home, source.home);
                self.code.load(RESULT, source.is_odd);
                return self.code.store(target.is_odd, RESULT);
            }
            Some(input) => {
                self.input(input, SPARE);
                self.copy(target.home, SPARE.into());
                self.doubt_width(&mut Doubts::default(), SPARE);
                self.test_doubts();
                self.code.set_whether(When::NotEqual);
                return self.code.store(target.is_odd, RESULT);
            }
            None => {}
        }
        let (doubted, done) = (self.code.label(), self.code.label());
        let value = self.compute(formula, formula.graph.nodes.len() - 1, doubted);
        self.copy(target.home, value.into());
        if !formula.inputs.contains(&Input::Variable(variable)) {
            self.code.set_small(target.is_odd, 0);
        }
        self.code.bind(done);
        self.plainly(formula, doubted, |this| {
            this.copy(target.home, SPARE.into());
            this.code.store(target.is_odd, RESULT);
            this.code.jump(None, done);
        });
    }

    pub fn store(&mut self, cell: Cell, address: &Int, formula: &'static Formula) {
        match copied(formula) {
            Some(Input::Load(_, source)) if cell == Cell::Interval8 => {
                let source = self.address(source);
                self.copy(SPARE.into(), source);
                let target = self.address(address);
                return self.copy(target, SPARE.into());
            }
            Some(&Input::Variable(source)) => {
                let source = self.in_register(self.frame.variables[source].home, SPARE);
                self.unpack(SPARE, source);
            }
            _ => {
                let (doubted, computed) = (self.code.label(), self.code.label());
                let value = self.compute(formula, formula.graph.nodes.len() - 1, doubted);
                self.unpack(SPARE, value);
                self.code.bind(computed);
                self.plainly(formula, doubted, |this| {
                    this.unpack(SPARE, SPARE);
                    this.code.jump(None, computed);
                });
            }
        }
        let target = self.address(address);
        if cell == Cell::Interval4 {
            self.code.op2(Op2::Narrow, SPARE, SPARE);
        }
        self.code.op2(if cell == Cell::Interval4 { Op2::StoreLow } else { Op2::Store }, SPARE, target);
    }

    pub fn complex(&mut self, operation: &'static Complex) {
        let (doubted, done) = (self.code.label(), self.code.label());
        let targets: Vec<_> = operation.results.iter().map(|&number| self.frame.variables[number]).collect();
        if let Some((graph, results)) = operation.by_parts() {
            let formula = &*Box::leak(Formula { graph, inputs: operation.arguments.inputs.clone() }.into());
            // A part that the result does not need may still be empty.
            let (work, roots) = (Work::from(formula), [&results[..], &operation.roots].concat());
            let mut progress = self.begin(&work, &roots, doubted);
            for &id in &operation.roots {
                self.value(&mut progress, id);
                self.used(&mut progress, id);
            }
            let places: Vec<_> = results.iter().map(|&id| self.value(&mut progress, id).place).collect();
            self.settle(&mut progress);
            for (target, place) in targets.iter().zip(places) {
                self.copy(target.home, place);
                self.code.set_small(target.is_odd, 0);
            }
            results.iter().for_each(|&id| self.used(&mut progress, id));
        } else {
            self.code.jump(None, doubted);
        }
        self.code.bind(done);

        self.code.section = Section::Cold;
        self.code.bind(doubted);
        self.with_inputs(&operation.arguments, |this, buffer| {
            this.call(calls::complex, operation, buffer);
            for (target, offset) in targets.iter().zip([0, 16]) {
                this.copy(target.home, buffer.plus(offset));
                this.code.store(target.is_odd, RESULT);
            }
        });
        self.code.jump(None, done);
        self.code.section = Section::Hot;
    }

    /// Jumps if the relation has the answer `wanted`.
    pub fn decide(&mut self, formula: &'static Formula, wanted: bool, to: Label) {
        let (doubted, done) = (self.code.label(), self.code.label());
        // The answer is one or zero, and the upper half of one alone is above zero.
        let by_value = |this: &mut Self, answer: Vector| {
            let zero = this.code.constant([0, 0]);
            this.code.compare_halves(Predicate::AtMost, SPARE, answer, zero);
            this.code.test_none(SPARE, 2);
            this.code.jump(Some(if wanted { When::Equal } else { When::NotEqual }), to);
        };
        match formula.graph.nodes.last() {
            Some(Node::Apply(apply))
                if let Some((predicate, is_across, halves, is_any, is_reversed)) =
                    comparison(apply.entry.name) =>
            {
                let work = Work::from(formula);
                let mut progress = self.begin(&work, apply.arguments(), doubted);
                let [x, y] = [0, 1].map(|side| self.value(&mut progress, apply.arguments()[side]).place);
                self.settle(&mut progress);
                let (x, y) = (self.in_register(x, Vector(3)), self.in_register(y, SPARE));
                if is_across {
                    self.code.swap(SPARE, y);
                    self.negate_halves(SPARE, SPARE);
                }
                self.code.compare_halves(predicate, SPARE, x, if is_across { SPARE } else { y });
                if is_any {
                    self.code.test_none(SPARE, halves)
                } else {
                    self.code.test_both(SPARE)
                }
                let holds_if_equal = is_any == is_reversed;
                self.code.jump(Some(if holds_if_equal == wanted { When::Equal } else { When::NotEqual }), to);
                apply.arguments().iter().for_each(|&id| self.used(&mut progress, id));
            }
            Some(Node::Apply(apply)) if apply.entry.name == "isempty" => {
                // An empty value is a doubt.
                self.compute(formula, apply.arguments()[0], doubted);
                if !wanted {
                    self.code.jump(None, to);
                }
            }
            _ => {
                let answer = self.compute(formula, formula.graph.nodes.len() - 1, doubted);
                by_value(self, answer);
            }
        }
        self.code.bind(done);
        self.plainly(formula, doubted, |this| {
            by_value(this, SPARE);
            this.code.jump(None, done);
        });
    }

    /// The code at `doubted`. `then` goes on with the value in SPARE, and in RESULT whether it is odd.
    fn plainly(&mut self, formula: &'static Formula, doubted: Label, then: impl FnOnce(&mut Self)) {
        self.code.section = Section::Cold;
        self.code.bind(doubted);
        self.with_inputs(formula, |this, buffer| {
            this.call(calls::formula, formula, buffer);
            this.copy(SPARE.into(), buffer);
        });
        then(self);
        self.code.section = Section::Hot;
    }

    /// Fills a buffer for a helper, with room for two results.
    fn with_inputs(&mut self, formula: &Formula, call: impl FnOnce(&mut Self, Rm)) {
        let size = 16 * formula.inputs.len().max(2).next_power_of_two() as i32;
        let buffer = self.frame.slot(size);
        for (input, offset) in formula.inputs.iter().zip((0..).step_by(16)) {
            if let Input::Integer(n) = input {
                self.integer(n);
                self.code.store(buffer.plus(offset), RESULT);
            } else {
                self.input(input, SPARE);
                self.copy(buffer.plus(offset), SPARE.into());
            }
        }
        call(self, buffer);
        self.frame.release(size, buffer);
    }

    /// The register with a node's value, until the next formula.
    fn compute(&mut self, formula: &'static Formula, root: Id, doubted: Label) -> Vector {
        let work = Work::from(formula);
        let mut progress = self.begin(&work, &[root], doubted);
        let place = self.value(&mut progress, root).place;
        self.settle(&mut progress);
        self.used(&mut progress, root);
        self.in_register(place, SPARE)
    }
}
