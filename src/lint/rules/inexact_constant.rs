use rustc_hash::{FxHashMap, FxHashSet};

use crate::lint::entries;
use crate::lint::exactness::{Exactness, Number};
use crate::lint::file::{File, entering};
use crate::lint::finding::Finding;
use crate::lint::flow::{self, Facts, Tracker, Variable, variable};
use crate::semantics::fold;
use crate::semantics::symbols::Attributes;
use crate::semantics::tree::{Node, NodeKind, StmtKind};

use crate::source::Span;
use crate::syntax::ast::{DataSet, ExprKind, StatementKind};

rule! {
    /// A REAL or COMPLEX that was set from an inexact constant or quotient is used in interval context.
    ///
    /// A REAL means the value that it stores. That is not the number in its initializer, so an interval
    /// made from it misses that number. The rule follows initializers, also from other modules, DATA
    /// statements, and assignments such as `h = 1.0/3.0` or `h = (b - a)/n`. With constant subscripts, it
    /// tells a table's exact entries from the rest. A point that is computed from an interval or by an
    /// iteration is taken for a guess, and is not reported.
    ///
    /// ```fortran
    /// real(8), parameter :: pi = 3.141592653589793d0
    /// interval :: radius, area
    /// area = pi*radius**2
    /// ```
    ///
    /// Make the constant an interval:
    ///
    /// ```fortran
    /// interval, parameter :: pi = 4*atan(1.0)
    /// interval :: radius, area
    /// area = pi*radius**2
    /// ```
    "FV101" "inexact-constant", default: true, Some(check)
}

/// Where the variable was set, unless that is in another file.
type Origin = Option<Span>;

struct Constants<'a> {
    file: File<'a>,
    exactness: Exactness<'a>,
    /// For each variable that a statement defines: where, if every such statement gives it a rounded constant.
    defined: FxHashMap<Variable, Option<Span>>,
    /// The entries of each table that anything rounds. `None`: any may be.
    entries: FxHashMap<Variable, Option<FxHashSet<usize>>>,
    /// The origins that are no constant expressions.
    computed: FxHashSet<Span>,
}

fn check(file: &File) -> Vec<Finding> {
    let symbols = file.symbols();
    let (defined, entries, computed) = Default::default();
    let mut constants =
        Constants { file: *file, exactness: Exactness::new(file), defined, entries, computed };
    let mut initial = Facts::default();
    for (id, symbol) in symbols.symbols().filter(|(_, symbol)| !symbol.has(Attributes::PARAMETER)) {
        let numbers = constants.exactness.initial(id);
        if numbers.contains(&Number::Rounded) {
            let offsets = Some((0..numbers.len()).collect()).filter(|_| numbers.len() > 1);
            constants.round((id, None), offsets, &numbers);
            initial.add((id, None), symbol.declared);
        }
    }
    for (typed, written) in file.model.statements.iter().zip(&file.syntax.statements) {
        if let (StmtKind::Other(nodes), StatementKind::Data(sets)) = (&typed.kind, &written.kind) {
            constants.data(sets, nodes, &mut initial);
        }
        flow::definitions(symbols, typed, &mut |target, value| {
            let Some(variable) = variable(target) else { return };
            let origin = value.and_then(|value| constants.assigned(target, value, &Facts::default())?);
            constants
                .defined
                .entry(variable)
                .and_modify(|known| *known = origin.and(*known))
                .or_insert(origin);
        });
    }
    // One procedure may set what another uses.
    for (&variable, &origin) in &constants.defined {
        if origin.is_some() && !symbols[variable.0].has(Attributes::DUMMY) {
            initial.add(variable, origin);
        }
    }
    flow::follow(file, &mut constants, &initial)
}

impl Constants<'_> {
    /// Notes which of these entries get a rounded number.
    fn round(&mut self, table: Variable, offsets: Option<Vec<usize>>, numbers: &[Number]) {
        match (self.entries.entry(table).or_insert_with(|| Some(FxHashSet::default())), offsets) {
            (Some(rounded), Some(offsets)) => {
                let is_rounded = |at: usize| numbers.len() != offsets.len() || numbers[at] == Number::Rounded;
                rounded.extend((0..offsets.len()).filter(|&at| is_rounded(at)).map(|at| offsets[at]));
            }
            (rounded, _) => *rounded = None,
        }
    }

    fn names_exact_entries(&self, node: &Node) -> bool {
        let rounded = variable(node).and_then(|table| self.entries.get(&table)?.as_ref());
        let offsets = rounded.and_then(|_| entries::named(self.file.symbols(), node));
        rounded.zip(offsets).is_some_and(|(rounded, offsets)| !offsets.iter().any(|at| rounded.contains(at)))
    }

    /// `nodes` holds the objects and then the values of each set.
    fn data(&mut self, sets: &[DataSet], mut nodes: &[Node], facts: &mut Facts<Origin>) -> Option<()> {
        for set in sets {
            let objects = nodes.split_off(..set.objects.len())?;
            let counted =
                set.values.iter().map(|value| match value.repeat.as_ref().map(|repeat| &repeat.kind) {
                    None => 1,
                    Some(ExprKind::Integer(digits)) => digits.parse().unwrap_or(u64::MAX),
                    Some(_) => u64::MAX,
                });
            let mut values: Vec<(u64, &Node)> =
                counted.zip(nodes.split_off(..set.values.len())?).rev().collect();
            for mut object in objects {
                let size = fold::size(self.file.symbols(), object).unwrap_or(u64::MAX);
                let offsets = entries::listed(self.file.symbols(), object);
                let mut wanted = offsets.as_ref().map_or(size, |offsets| offsets.len() as u64);
                while let NodeKind::ImpliedDo(implied) = &object.kind {
                    object = implied.items.first()?;
                }
                while wanted > 0
                    && let Some((count, value)) = values.pop()
                {
                    if object.ty.is_float() && self.exactness.is_rounded(value, object.ty, &|_| false) {
                        let taken = |all: &Vec<usize>| {
                            all[all.len() - wanted as usize..][..count.min(wanted) as usize].to_vec()
                        };
                        self.round(variable(object)?, offsets.as_ref().map(taken), &[Number::Rounded]);
                        facts.add(variable(object)?, Some(value.span));
                    }
                    values.extend(Some((count.saturating_sub(wanted), value)).filter(|left| left.0 > 0));
                    wanted = wanted.saturating_sub(count);
                }
            }
        }
        Some(())
    }

    fn origin(&self, node: &Node, facts: &Facts<Origin>) -> Option<Origin> {
        let symbols = self.file.symbols();
        let fixed = match variable(node)? {
            (id, None) if symbols[id].has(Attributes::PARAMETER) => Some(id),
            // A default value that nothing here replaces.
            whole @ (id, Some(component))
                if !self.defined.contains_key(&whole) && !self.defined.contains_key(&(id, None)) =>
            {
                Some(component).filter(|_| !symbols[id].has(Attributes::DUMMY | Attributes::PARAMETER))
            }
            _ => None,
        };
        facts.of(node).filter(|_| !self.names_exact_entries(node)).or_else(|| {
            fixed.filter(|&id| self.exactness.starts_rounded(id, node)).map(|id| symbols[id].declared)
        })
    }

    fn finding(&self, point: &Node, facts: &Facts<Origin>) -> Finding {
        let mut culprit = None;
        point.walk(&mut |part| culprit = culprit.or_else(|| Some((part, self.origin(part, facts)?))));
        let Some((name, origin)) = culprit else {
            let message = format!("'{}' is rounded before it meets the interval", self.file.text(point));
            return Finding::new(
                point.span,
                message,
                "leave out the conversion to REAL, and the exact value is enclosed",
            );
        };
        let text = self.file.text(name);
        let what =
            if origin.is_some_and(|span| self.computed.contains(&span)) { "result" } else { "constant" };
        let message =
            format!("'{text}' holds a rounded {what}, so the interval may miss the number that was meant");
        let example =
            if text.eq_ignore_ascii_case("pi") { ": INTERVAL, PARAMETER :: PI = 4*ATAN(1.0)" } else { "" };
        let interval = self.file.symbols().spell(name.ty.enclosure(name.ty.interval_kind()));
        let help = format!("declare '{text}' {interval}, so that its value is enclosed{example}");
        Finding::new(name.span, message, help).caused_by(origin, "rounded here")
    }
}

impl<'a> Tracker<'a> for Constants<'a> {
    type Fact = Origin;

    fn read(&mut self, expression: &Node, facts: &mut Facts<Origin>, findings: &mut Vec<Finding>) {
        expression.walk(&mut |node| {
            let is_rounded = |point: &&Node| {
                point.ty.is_float()
                    && self.exactness.is_rounded(point, point.ty, &|part| self.origin(part, facts).is_some())
            };
            findings.extend(entering(node).filter(is_rounded).map(|point| self.finding(point, facts)));
        });
    }

    fn assigned(&mut self, target: &Node, value: &Node, facts: &Facts<Origin>) -> Option<Origin> {
        let known = |part: &Node| self.origin(part, facts).is_some();
        let numbers = target.ty.is_float().then(|| self.exactness.stored(value, target.ty, &known))?;
        if !numbers.contains(&Number::Rounded) {
            return None;
        }
        let symbols = self.file.symbols();
        self.round(variable(target)?, entries::named(symbols, target), &numbers);
        if value.any(&|part| variable(part).is_some_and(|(id, _)| !symbols[id].has(Attributes::PARAMETER))) {
            self.computed.insert(value.span);
        }
        Some(Some(value.span))
    }
}
