//! Assignments, and the choice among all kinds of statement.

use crate::designator::Shape;
use crate::scope::{Scope, Thing, Type};
use crate::writer::{PROBE, Writer, indented};

fn probe(scope: &Scope) -> String {
    let own = scope
        .things
        .iter()
        .filter(|thing| !scope.has(&thing.name) && thing.ty >= Type::Single && !thing.is_elementwise);
    format!("{PROBE}{}\n", String::from_iter(own.map(|thing| format!("call keep({}); ", thing.whole()))))
}

impl Writer {
    /// One to three statements. `depth` constructs may still be nested.
    pub fn block(&mut self, scope: &Scope, depth: u32) -> String {
        indented(&String::from_iter((0..self.pick(&[1, 2, 2, 3])).map(|_| self.statement(scope, depth))))
    }

    pub fn statement(&mut self, scope: &Scope, depth: u32) -> String {
        let in_loop = scope.repeats > 1;
        let made = match (self.rng.u32(..32), depth.checked_sub(1)) {
            (0..7, Some(depth)) => self.do_loop(scope, depth),
            (7, Some(depth)) => self.if_construct(scope, depth),
            (8..16, Some(depth)) if !in_loop || self.one_in(6) => self.association(scope, depth),
            (16..19, _) if !in_loop => self.independent(scope),
            (19, _) => self.masked(scope),
            (20..24, _) if in_loop => self.conditional(scope),
            (20..30, _) if !in_loop || self.one_in(5) => self.array_assignment(scope),
            _ => None,
        };
        let text = made.unwrap_or_else(|| self.scalar_assignment(scope));
        // A call inside a loop would keep it from being rewritten.
        if in_loop { text } else { text + &probe(scope) }
    }

    /// What the right side of an array statement may read.
    fn beside(&self, scope: &Scope, target: &Thing, is_masked: bool) -> Scope {
        // gfortran 12 is sure to see an overlap under two names only between a pointer and its target.
        let is_seen = |thing: &Thing| !is_masked && thing.is_plain_target() && target.is_plain_target();
        let scope = scope.only(|thing| thing.store != target.store || thing == target || is_seen(thing));
        Scope { is_unordered: true, ..scope }
    }

    /// With the target among the operands, as often as not.
    pub fn value_for(&mut self, scope: &Scope, target: &Thing, text: &str, shape: Shape) -> String {
        let depth = self.pick(&[0, 1, 1, 2, 2]);
        let value = self.expression(scope, shape, depth).text;
        match self.rng.u32(..6) {
            0 | 1 if !text.contains("counted") => format!("{text} {} {value}", self.pick(&["+", "-"])),
            2 if scope.things.contains(target) => {
                format!("{} + {value}", self.designator(scope, target, shape))
            }
            _ => value,
        }
    }

    pub fn scalar_assignment(&mut self, scope: &Scope) -> String {
        let Some(target) = self.thing(scope, |thing| !thing.is_fixed) else { return "continue\n".into() };
        let text = self.designator(scope, &target, &[]);
        let value = self.value_for(scope, &target, &text, &[]);
        self.line(format!("{text} = {value}"))
    }

    fn array_assignment(&mut self, scope: &Scope) -> Option<String> {
        let target = self.thing(scope, |thing| !thing.is_fixed && thing.holds(&[1]))?;
        let shape = self.shape_in(&target, scope);
        let inner = self.beside(scope, &target, false);
        // Nothing need be evaluated for no elements.
        let inner = if shape.contains(&0) { inner.pure() } else { inner };
        self.features.insert("array assignment");
        Some(self.assignment(&inner, &target, &shape))
    }

    pub fn assignment(&mut self, scope: &Scope, target: &Thing, shape: Shape) -> String {
        let text = self.designator(scope, target, shape);
        let value = self.value_for(scope, target, &text, shape);
        self.line(format!("{text} = {value}"))
    }

    /// WHERE.
    fn masked(&mut self, scope: &Scope) -> Option<String> {
        let target = self.thing(scope, |thing| !thing.is_fixed && thing.holds(&[1]))?;
        let (shape, inner) = (self.shape_in(&target, scope), self.beside(scope, &target, true).pure());

        self.features.insert("WHERE");
        let (mask, first) = (self.condition(&inner, &shape), self.assignment(&inner, &target, &shape));
        if self.one_in(2) {
            return Some(format!("where ({mask}) {first}"));
        }
        let more =
            if self.one_in(2) { format!(" ({})", self.condition(&inner, &shape)) } else { String::new() };
        let second = self.assignment(&inner, &target, &shape);
        Some(format!(
            "{}  {first}elsewhere{more}\n  {second}end where\n",
            self.line(format!("where ({mask})"))
        ))
    }

    fn if_construct(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let mut inner = scope.clone();
        let condition = match self.rng.choice(&scope.optionals) {
            Some(optional) => {
                inner.things.push(optional.clone());
                format!("present({})", optional.name)
            }
            None => self.condition(scope, &[]),
        };
        let head = self.line(format!("if ({condition}) then")) + &self.block(&inner, depth);
        let rest = if self.one_in(2) { format!("else\n{}", self.block(scope, depth)) } else { String::new() };
        Some(format!("{head}{rest}end if\n"))
    }

    /// A logical IF in a loop.
    fn conditional(&mut self, scope: &Scope) -> Option<String> {
        let condition = self.condition(scope, &[]);
        let action = match (self.rng.u32(..5), self.rng.choice(&scope.loops)) {
            (0..3, Some(name)) => {
                self.features.insert("EXIT or CYCLE");
                let verb = self.pick(&["exit", "cycle", "cycle"]);
                self.line(format!("{verb} {name}"))
            }
            _ => self.scalar_assignment(scope),
        };
        Some(format!("if ({condition}) {action}"))
    }
}
