//! Ways through the parts of a region.

use super::tree::*;

/// What a statement reads or names.
pub enum Part<'s> {
    Variable(usize),
    Address(&'s Int),
    Integer(&'s Int),
}

impl Int {
    /// Visits every part of it, inner ones first.
    pub fn walk<'s>(&'s self, visit: &mut dyn FnMut(&'s Self)) {
        match self {
            Self::Operand(_) | Self::Variable(_) | Self::Constant(_) => {}
            Self::Load(_, inner) | Self::Wrap(_, inner) => inner.walk(visit),
            Self::Binary(_, sides) => sides.iter().for_each(|side| side.walk(visit)),
        }
        visit(self);
    }

    /// Whether this or any part of it passes the test.
    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }
}

impl Input {
    pub fn change_integers(&mut self, change: &dyn Fn(&mut Int)) {
        if let Self::Load(_, value) | Self::Integer(value) = self {
            change(value);
        }
    }
}

impl Formula {
    fn parts<'s>(&'s self, visit: &mut dyn FnMut(Part<'s>)) {
        self.inputs.iter().for_each(|input| {
            visit(match input {
                Input::Variable(number) => Part::Variable(*number),
                Input::Load(_, address) => Part::Address(address),
                Input::Integer(value) => Part::Integer(value),
            })
        });
    }

    fn change_integers(&mut self, change: &dyn Fn(&mut Int)) {
        self.inputs.iter_mut().for_each(|input| input.change_integers(change));
    }
}

impl Real {
    fn is_point(&self) -> bool {
        match self {
            Self::Constant(_) | Self::Load(..) => true,
            Self::Measure(..) => false,
            Self::Abs(signed) => signed.is_point(),
        }
    }

    fn parts<'s>(&'s self, visit: &mut dyn FnMut(Part<'s>)) {
        match self {
            Self::Constant(_) => {}
            Self::Load(_, address) => visit(Part::Address(address)),
            Self::Measure(_, number) => visit(Part::Variable(*number)),
            Self::Abs(signed) => signed.parts(visit),
        }
    }

    fn change_integers(&mut self, change: &dyn Fn(&mut Int)) {
        match self {
            Self::Constant(_) | Self::Measure(..) => {}
            Self::Load(_, address) => change(address),
            Self::Abs(signed) => signed.change_integers(change),
        }
    }
}

impl Test {
    fn parts<'s>(&'s self, visit: &mut dyn FnMut(Part<'s>)) {
        match self {
            Self::Compare(_, a, b) => [a, b].into_iter().map(Part::Integer).for_each(visit),
            Self::CompareReals(_, a, b) => [a, b].into_iter().for_each(|side| side.parts(visit)),
            Self::Holds(formula) => formula.parts(visit),
            Self::Not(test) => test.parts(visit),
            Self::All(tests) | Self::Any(tests) => tests.iter().for_each(|test| test.parts(visit)),
        }
    }

    /// Whether it reads no interval.
    pub fn is_of_points(&self) -> bool {
        match self {
            Self::Compare(..) => true,
            Self::CompareReals(_, a, b) => a.is_point() && b.is_point(),
            Self::Holds(_) => false,
            Self::Not(test) => test.is_of_points(),
            Self::All(tests) | Self::Any(tests) => tests.iter().all(Self::is_of_points),
        }
    }

    pub fn change_integers(&mut self, change: &dyn Fn(&mut Int)) {
        match self {
            Self::Compare(_, a, b) => [a, b].into_iter().for_each(change),
            Self::CompareReals(_, a, b) => [a, b].into_iter().for_each(|side| side.change_integers(change)),
            Self::Holds(formula) => formula.change_integers(change),
            Self::Not(test) => test.change_integers(change),
            Self::All(tests) | Self::Any(tests) => {
                tests.iter_mut().for_each(|test| test.change_integers(change))
            }
        }
    }
}

/// Visits the statements and all inside them, with the number of loops around each.
pub fn walk<'s>(statements: &'s [Statement], depth: u32, visit: &mut dyn FnMut(&'s Statement, u32)) {
    for statement in statements {
        visit(statement, depth);
        match statement {
            Statement::Do(Do { body, .. }) | Statement::Loop(body) => walk(body, depth + 1, visit),
            Statement::If(_, then, otherwise) => {
                [then, otherwise].into_iter().for_each(|body| walk(body, depth, visit))
            }
            _ => {}
        }
    }
}

impl Statement {
    /// Its own, without those of the statements inside it.
    pub fn parts<'s>(&'s self, visit: &mut dyn FnMut(Part<'s>)) {
        match self {
            Self::Set(_, formula) | Self::Store(.., formula) => formula.parts(visit),
            Self::SetInteger(_, value) | Self::StoreInteger(.., value) => visit(Part::Integer(value)),
            Self::Complex(operation) => operation.arguments.parts(visit),
            Self::StoreReal(_, value) => value.parts(visit),
            Self::Reduce(_, values) => values.iter().for_each(|value| visit(Part::Integer(value))),
            Self::Do(Do { start, end, step, .. }) => {
                [start, end, step].into_iter().for_each(|value| visit(Part::Integer(value)))
            }
            Self::If(test, ..) | Self::Require(test) => test.parts(visit),
            Self::Loop(_) | Self::Exit(_) | Self::Cycle(_) | Self::Room(_) => {}
        }
        if let Self::Store(_, address, _) | Self::StoreInteger(_, address, _) | Self::StoreReal(address, _) =
            self
        {
            visit(Part::Address(address));
        }
    }

    /// Those of the statements inside it too.
    pub fn change_integers(&mut self, change: &dyn Fn(&mut Int)) {
        let within = |body: &mut [Self]| body.iter_mut().for_each(|inner| inner.change_integers(change));
        match self {
            Self::Set(_, formula) | Self::Store(.., formula) => formula.change_integers(change),
            Self::SetInteger(_, value) | Self::StoreInteger(.., value) => change(value),
            Self::Complex(operation) => operation.arguments.change_integers(change),
            Self::StoreReal(_, value) => value.change_integers(change),
            Self::Reduce(_, values) => values.iter_mut().for_each(change),
            Self::Do(Do { start, end, step, body, .. }) => {
                [start, end, step].into_iter().for_each(change);
                within(body);
            }
            Self::Loop(body) => within(body),
            Self::If(test, then, otherwise) => {
                test.change_integers(change);
                within(then);
                within(otherwise);
            }
            Self::Require(test) => test.change_integers(change),
            Self::Exit(_) | Self::Cycle(_) | Self::Room(_) => {}
        }
        if let Self::Store(_, address, _) | Self::StoreInteger(_, address, _) | Self::StoreReal(address, _) =
            self
        {
            change(address);
        }
    }
}
