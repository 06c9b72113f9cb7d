//! The code of a region's statements: its loops and its branches.

use super::calls;
use super::frame::*;
use super::integers::{product, slope, split};
use super::machine::*;
use super::trace::Trace;
use crate::plan::region::{Do, Int, Part, Poly, Statement, Test, walk};

/// Where EXIT and CYCLE lead.
#[derive(Clone, Copy)]
struct Loop {
    exit: Label,
    cycle: Label,
    /// It has its variable in a register.
    is_innermost: bool,
}

pub struct Compiler {
    pub out: Emitter,
    pub room: Option<Rm>,
    loops: Vec<Loop>,
    declined: Label,
    /// How often the region reads each interval variable; `None` if its loops are to have no traces.
    reads: Option<Vec<usize>>,
}

/// Every address that the statements use, inner ones first.
fn addresses(body: &[Statement]) -> Vec<&Int> {
    let mut found = Vec::new();
    walk(body, 0, &mut |statement, _| {
        statement.parts(&mut |part| {
            let (Part::Address(value) | Part::Integer(value)) = part else { return };
            value.walk(&mut |inner| {
                if let Int::Load(_, address) = inner {
                    found.push(&**address);
                }
            });
            found.extend(matches!(part, Part::Address(_)).then_some(value));
        })
    });
    found
}

impl Compiler {
    pub fn new(out: Emitter, declined: Label, reads: Option<Vec<usize>>) -> Self {
        Self { out, room: None, loops: Vec::new(), declined, reads }
    }

    pub fn block(&mut self, statements: &'static [Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'static Statement) {
        let out = &mut self.out;
        match statement {
            Statement::Set(variable, formula) => out.set(*variable, formula),
            Statement::Store(cell, address, formula) => out.store(*cell, address, formula),
            Statement::SetInteger(variable, value) => {
                out.integer(value);
                let place = out.frame.integer(*variable);
                out.code.store(place, RESULT);
            }
            Statement::StoreInteger(bytes, address, value) => {
                let slot = out.frame.slot(8);
                out.integer(value);
                out.code.store(slot, RESULT);
                let place = out.address(address);
                out.code.load(SECOND, slot);
                out.code.store_low(*bytes, place);
                out.frame.release(8, slot);
            }
            Statement::Complex(operation) => out.complex(operation),
            Statement::StoreReal(address, value) => out.store_real(address, value),
            Statement::Reduce(variable, arguments) => {
                let (buffer, target) = (out.frame.slot(128), out.frame.variables[*variable]);
                for (argument, offset) in arguments.iter().zip((0..).step_by(16)) {
                    out.integer(argument);
                    out.code.store(buffer.plus(offset), RESULT);
                }
                out.call(calls::reduction, if arguments.len() == 3 { &3 } else { &5 }, buffer);
                out.copy(target.home, buffer);
                out.code.store(target.is_odd, RESULT);
                out.frame.release(128, buffer);
            }
            Statement::Do(control) => self.counted(control),
            Statement::Loop(body) => {
                let [exit, cycle] = [(); 2].map(|()| out.code.label());
                out.code.bind(cycle);
                self.body(body, Loop { exit, cycle, is_innermost: false });
                self.out.code.jump(None, cycle);
                self.out.code.bind(exit);
            }
            Statement::If(test, then, otherwise) => {
                let [skip, done] = [(); 2].map(|()| out.code.label());
                self.branch(test, false, skip);
                self.block(then);
                if !otherwise.is_empty() {
                    self.out.code.jump(None, done);
                }
                self.out.code.bind(skip);
                self.block(otherwise);
                self.out.code.bind(done);
            }
            Statement::Exit(count) | Statement::Cycle(count) => {
                let (target, left) = self.loops[self.loops.len() - 1 - count..]
                    .split_first()
                    .expect("the reader has counted the loops");
                if let Some(variable) =
                    out.frame.counter.filter(|_| left.iter().any(|left| left.is_innermost))
                {
                    let home = out.frame.home(variable);
                    out.code.store(home, COUNTER);
                }
                out.code.jump(
                    None,
                    if matches!(statement, Statement::Exit(_)) { target.exit } else { target.cycle },
                );
            }
            Statement::Require(test) => self.branch(test, false, self.declined),
            Statement::Room(bytes) => self.room = Some(out.frame.own_slot(*bytes as i32)),
        }
    }

    fn body(&mut self, body: &'static [Statement], labels: Loop) {
        self.loops.push(labels);
        self.block(body);
        self.loops.pop();
    }

    /// Jumps if the test has the answer `wanted`.
    fn branch(&mut self, test: &'static Test, wanted: bool, to: Label) {
        match test {
            Test::Compare(order, a, b) => self.out.compare(*order, a, b, wanted, to),
            Test::CompareReals(order, a, b) => self.out.compare_reals(*order, a, b, wanted, to),
            Test::Holds(formula) => self.out.decide(formula, wanted, to),
            Test::Not(test) => self.branch(test, !wanted, to),
            Test::All(tests) | Test::Any(tests) => {
                // One part with this answer settles the whole.
                let (settles, done) = (matches!(test, Test::Any(_)), self.out.code.label());
                tests
                    .iter()
                    .for_each(|test| self.branch(test, settles, if settles == wanted { to } else { done }));
                if settles != wanted {
                    self.out.code.jump(None, to);
                }
                self.out.code.bind(done);
            }
        }
    }

    fn counted(&mut self, control: &'static Do) {
        let Do { variable, start, end, step, body, .. } = control;
        let (mut is_innermost, mut changed) = (true, Vec::new());
        let mut note = |statement: &Statement, _| match statement {
            Statement::Do(_) => is_innermost = false,
            Statement::SetInteger(number, _) => changed.push(*number),
            _ => {}
        };
        walk(body, 0, &mut note);
        let changes = |number| changed.contains(&number);

        let out = &mut self.out;
        let [top, cycle, exit] = [(); 3].map(|()| out.code.label());
        let (trips, increment) =
            (if is_innermost { TRIPS.into() } else { out.frame.slot(8) }, out.stride(step));
        let [first, last] = [start, end].map(|bound| {
            let slot = out.frame.slot(8);
            out.integer(bound);
            out.code.store(slot, RESULT);
            slot
        });
        out.frame.counter = is_innermost.then_some(*variable);
        let counter = out.frame.integer(*variable);
        out.code.load(RESULT, first);
        out.code.store(counter, RESULT);
        out.count_trips(first, last, increment, exit);
        out.code.store(trips, RESULT);
        [first, last].into_iter().for_each(|slot| out.frame.release(8, slot));
        let is_steady = |value: &Int| slope(value, *variable, &changes) == Some(Int::Constant(0));
        let mut traces = Vec::new();
        if is_innermost && is_steady(step) && !changes(*variable) {
            out.aim_pointers(control, &changes);
            traces.extend(
                self.reads.iter().flat_map(|reads| Trace::all(control, &|number| reads[number], &is_steady)),
            );
        }
        let fewest: Vec<_> = traces.iter().map(|trace| out.fewest_trips(trace)).collect();
        out.code.bind(top);
        for (trace, &fewest) in traces.leak().iter().zip(&fewest) {
            self.pairs(trace, fewest, increment, exit);
        }
        self.body(body, Loop { exit, cycle, is_innermost });

        let out = &mut self.out;
        out.code.bind(cycle);
        out.advance(counter, increment, 1);
        out.code.alu_small(Alu::Sub, trips, 1);
        out.code.jump(Some(When::NotEqual), top);
        out.code.bind(exit);
        if out.frame.counter.take().is_some() {
            let home = out.frame.home(*variable);
            out.code.store(home, COUNTER);
        }
        let strides: Vec<_> = out
            .frame
            .pointers
            .drain(..)
            .map(|pointer| pointer.stride)
            .chain([increment, Stride::In(trips)])
            .chain(fewest.into_iter().flatten().map(Stride::In))
            .collect();
        for stride in strides {
            if let Stride::In(slot @ Rm::At(..)) = stride {
                out.frame.release(8, slot);
            }
        }
    }

    /// Takes the iterations of an innermost loop two at a time, as long as it can.
    fn pairs(&mut self, trace: &'static Trace, fewest: Option<Rm>, increment: Stride, exit: Label) {
        let code = &mut self.out.code;
        let [again, single] = [(); 2].map(|()| code.label());
        match fewest {
            Some(fewest) => code.alu(Alu::Cmp, TRIPS, fewest),
            None => code.alu_small(Alu::Cmp, TRIPS, 2),
        }
        code.jump(Some(When::Less), single);
        code.bind(again);
        trace.guards.iter().for_each(|guard| self.branch(guard, false, single));
        let out = &mut self.out;
        trace.clashes.iter().filter(|clash| !clash.is_steady).for_each(|clash| out.check(clash, single));
        out.two_iterations(trace, single);
        out.advance(COUNTER.into(), increment, 2);
        out.code.alu_small(Alu::Sub, TRIPS, 2);
        out.code.jump(Some(When::Equal), exit);
        out.code.alu_small(Alu::Cmp, TRIPS, 1);
        out.code.jump(Some(When::NotEqual), again);
        out.code.bind(single);
    }
}

impl Emitter {
    /// Into RESULT, without a sign, since the bounds may be 2**63 or more apart. Jumps if there are none.
    fn count_trips(&mut self, first: Rm, last: Rm, step: Stride, none: Label) {
        let code = &mut self.code;
        let span = |code: &mut Assembler, from: Rm, to: Rm| {
            code.load(RESULT, to);
            code.alu(Alu::Sub, RESULT, from);
            code.jump(Some(When::Less), none);
        };
        match step {
            Stride::Constant(n) => {
                if n < 0 {
                    span(code, last, first)
                } else {
                    span(code, first, last)
                }
                code.set(SECOND, n.abs().into());
            }
            Stride::In(step) => {
                let [falls, known] = [(); 2].map(|()| code.label());
                code.load(SECOND, step);
                code.alu_small(Alu::Cmp, SECOND, 0);
                code.jump(Some(When::Less), falls);
                span(code, first, last);
                code.jump(None, known);
                code.bind(falls);
                code.negate(SECOND);
                span(code, last, first);
                code.bind(known);
            }
        }
        if !matches!(step, Stride::Constant(1 | -1)) {
            code.divide_unsigned(SECOND);
        }
        code.alu_small(Alu::Add, RESULT, 1);
    }

    /// Makes the checks that hold for a whole loop. The slot says how many trips its trace needs.
    fn fewest_trips(&mut self, trace: &Trace) -> Option<Rm> {
        let mut steady = trace.clashes.iter().filter(|clash| clash.is_steady).peekable();
        steady.peek()?;
        let (slot, done) = (self.frame.slot(8), self.code.label());
        self.code.set(RESULT, i64::MAX);
        self.code.store(slot, RESULT);
        steady.for_each(|clash| self.check(clash, done));
        self.code.set_small(slot, 2);
        self.code.bind(done);
        Some(slot)
    }

    /// Computes what a loop is to add in each iteration.
    fn stride(&mut self, value: &Int) -> Stride {
        if let Int::Constant(n @ -0x0fff_ffff..=0x0fff_ffff) = *value {
            return Stride::Constant(n as i32);
        }
        self.integer(value);
        let slot = self.frame.slot(8);
        self.code.store(slot, RESULT);
        Stride::In(slot)
    }

    /// Gives registers to the addresses that move evenly through the loop.
    fn aim_pointers(&mut self, control: &Do, changes: &dyn Fn(usize) -> bool) {
        let candidates = addresses(&control.body).into_iter().map(|address| split(address).0);
        for address in candidates {
            let is_new = self.frame.pointers.iter().all(|pointer| pointer.address != *address);
            if let (true, Some(&register)) = (is_new, POINTERS.get(self.frame.pointers.len()))
                && let Some(slope) = slope(address, control.variable, changes)
            {
                let stride = self.stride(&product(slope, control.step.clone()));
                self.integer(address);
                self.code.load(register, RESULT);
                let stepped = |part: &Int| {
                    (*part == Int::Variable(control.variable))
                        .then(|| Poly::of(&control.step, &|_| None) + part.clone())
                };
                let next = Poly::of(address, &stepped).int();
                // A constant at its end is no part of the pointer.
                let next = Some(next).filter(|next| split(next).1 == 0);
                self.frame.pointers.push(Pointer { address: address.clone(), register, stride, next });
            }
        }
    }

    /// Moves the loop's variable and addresses on by so many iterations.
    fn advance(&mut self, counter: Rm, increment: Stride, iterations: i32) {
        let pointers = self.frame.pointers.iter().map(|pointer| (pointer.register.into(), pointer.stride));
        for (place, stride) in pointers.chain([(counter, increment)]) {
            match (stride, place) {
                (Stride::Constant(0), _) => {}
                (Stride::Constant(n), _) => self.code.alu_small(Alu::Add, place, n * iterations),
                (Stride::In(slot), Rm::Gpr(register)) => {
                    (0..iterations).for_each(|_| self.code.alu(Alu::Add, register, slot))
                }
                (Stride::In(slot), _) => {
                    self.code.load(RESULT, place);
                    self.code.alu(Alu::Add, RESULT, slot);
                    self.code.store(place, RESULT);
                }
            }
        }
    }
}
