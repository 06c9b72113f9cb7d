//! DO loops, FORALL, DO CONCURRENT and OpenMP.

use crate::scope::{Index, Scope, Thing, Type};
use crate::writer::{Writer, indented};

/// Each procedure declares these.
pub const VARIABLES: [&str; 4] = ["i", "j", "l", "n"];

/// The first value, the last and the step.
struct Steps([i64; 3]);

impl Steps {
    fn index(&self, spellings: Vec<String>) -> Index {
        let [first, last, _] = self.0;
        Index { spellings, least: first.min(last), most: first.max(last) }
    }

    fn step(&self, separator: &str) -> String {
        if self.0[2] == 1 { String::new() } else { format!("{separator}{}", self.0[2]) }
    }
}

impl Writer {
    fn steps(&mut self, scope: &Scope) -> Steps {
        let span = if scope.repeats > 20 {
            self.pick(&[-1, 0, 2, 3])
        } else {
            self.pick(&[-1, 0, 2, 6, 10, 99, 104, 110, 117, 117])
        };
        let (low, step) = (self.pick(&[1, 1, 1, 2, 0, -3]), self.pick(&[1, 1, 1, 1, 1, -1, 2, -3]));
        self.features.extend((span < 0).then_some("zero trips"));
        Steps(if step > 0 { [low, low + span, step] } else { [low + span, low, step] })
    }

    fn within(&self, scope: &Scope, index: Index) -> Scope {
        let mut inner = scope.clone();
        inner.repeats *= index.most - index.least + 2;
        inner.indices.push(index);
        inner
    }

    pub fn do_loop(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let own = VARIABLES.get(scope.indices.len()).filter(|_| scope.repeats < 1_000)?;
        let is_turning = !scope.is_turning && self.one_in(6);
        self.features.insert(if is_turning { "aliased DO variable" } else { "DO" });
        let spellings = if is_turning { vec!["turn", "turn_alias", "current()"] } else { vec![*own] };
        let (variable, steps) = (spellings[0], self.steps(scope));
        let mut inner = self.within(scope, steps.index(spellings.into_iter().map(Into::into).collect()));
        inner.is_turning |= is_turning;
        if self.one_in(2) {
            // Without these, most loops are regions.
            inner =
                Scope { optionals: Vec::new(), mask: None, ..inner.pure().only(|thing| thing.store != "e1") };
            inner.hidden.push("maxval".into());
        }
        let name = if self.one_in(4) { self.fresh("loop") } else { String::new() };
        inner.loops.retain(|outer| !outer.is_empty());
        inner.loops.push(name.clone());

        let (before, last, change) = self.last_bound(scope, &steps);
        let mut body = match self.rng.u32(..3) {
            0 => {
                indented(&String::from_iter((0..self.rng.u32(1..4)).map(|_| self.element_assignment(&inner))))
            }
            _ => self.block(&inner, depth),
        };
        body += &indented(&change);
        let label = if name.is_empty() { String::new() } else { format!("{name}: ") };
        let head = self.line(format!("{label}do {variable} = {}, {last}{}", steps.0[0], steps.step(", ")));
        let record = if scope.repeats == 1 {
            format!("call keep([{}])\n", VARIABLES.join(", "))
        } else {
            String::new()
        };
        Some(format!("{before}{head}{body}end do {name}\n{record}"))
    }

    /// A statement before the loop, its last bound, and a statement of its body that changes what the bound read.
    fn last_bound(&mut self, scope: &Scope, steps: &Steps) -> (String, String, String) {
        let ([first, last, step], none) = (steps.0, String::new);
        let holder = self.thing(scope, |thing| !thing.is_fixed && thing.ty == Type::Double);
        match (self.rng.u32(..10), holder, scope.indices.last()) {
            (0, ..) => {
                self.features.insert("side effect");
                (none(), format!("counted({last})"), none())
            }
            (1, ..) => {
                self.features.insert("changing bound");
                let change =
                    format!("{} = {}", self.pick(&["limit", "limit_alias"]), self.pick(&["2", "limit - 1"]));
                (self.line(format!("limit = {last}")), "limit".into(), self.line(change))
            }
            (2, Some(holder), _) if scope.has("int") => {
                self.features.insert("changing bound");
                let place = self.designator(&scope.pure(), &holder, &[]);
                (
                    self.line(format!("{place} = {last}")),
                    format!("int({place})"),
                    self.line(format!("{place} = {place} - 1")),
                )
            }
            (6 | 7, Some(holder), _)
                if scope.has("size") && !holder.dimensions.is_empty() && !holder.is_elementwise =>
            {
                (
                    none(),
                    format!("size({}, 1) + ({})", holder.whole(), last - holder.dimensions[0].extent),
                    none(),
                )
            }
            (3..6, _, Some(outer)) if scope.has("min") && step > 0 && last >= first => {
                (none(), format!("min({last}, {})", outer.spellings[0]), none())
            }
            _ => (none(), last.to_string(), none()),
        }
    }

    /// An array, and an element that is another in each turn of the innermost loop.
    fn element(&mut self, scope: &Scope) -> Option<(Thing, String)> {
        let index = scope.indices.last()?;
        let fits =
            |thing: &Thing| thing.dimensions.first().is_some_and(|one| one.extent > index.most - index.least);
        let target = self.thing(scope, |thing| !thing.is_fixed && fits(thing))?;
        let rest = target.dimensions[1..].iter().map(|one| one.lower.to_string());
        let subscripts =
            Vec::from_iter([self.stepping(index, target.dimensions[0])?].into_iter().chain(rest));
        let text = target.at(&subscripts);
        Some((target, text))
    }

    fn element_assignment(&mut self, scope: &Scope) -> String {
        let Some((target, text)) = self.element(scope) else { return self.scalar_assignment(scope) };
        let value = self.value_for(scope, &target, &text, &[]);
        self.line(format!("{text} = {value}"))
    }

    /// A loop whose turns may run in any order, or WORKSHARE.
    pub fn independent(&mut self, scope: &Scope) -> Option<String> {
        let (kind, variable) = (self.rng.u32(..7), *VARIABLES.get(scope.indices.len())?);
        let mut scope = Scope { is_unordered: true, ..scope.pure() };
        // The variable of an implied DO would be shared among threads.
        scope.hide("item");
        if kind >= 3 {
            scope = scope.only(|thing| !thing.is_view);
        }
        if kind == 6 {
            return self.workshare(&scope);
        }
        let steps = self.steps(&scope);
        let inner = self.within(&scope, steps.index(vec![variable.into()]));
        let (target, text) = self.element(&inner)?;
        let apart = inner.only(|thing| thing.store != target.store);

        let mask = if self.one_in(3) { format!(", {}", self.condition(&apart, &[])) } else { String::new() };
        let header = format!("({variable} = {}:{}{}{mask})", steps.0[0], steps.0[1], steps.step(":"));
        if kind >= 3 {
            return Some(self.openmp(&apart, &steps, &target, &text));
        }
        let mut value = self.value_for(&apart, &target, &text, &[]);
        // gfortran 12 sees FORALL's overlap in an element, but not inside a reduction.
        if kind == 0 && self.one_in(2) {
            value += &format!(" + {}", self.designator(&inner, &target, &[]));
        }
        let action = self.line(format!("{text} = {value}"));
        self.features.insert(if kind == 0 { "FORALL" } else { "DO CONCURRENT" });
        Some(match kind {
            0 if self.one_in(2) => format!("forall {header} {action}"),
            0 => format!("{}  {action}end forall\n", self.line(format!("forall {header}"))),
            _ => format!("{}  {action}end do\n", self.line(format!("do concurrent {header}"))),
        })
    }

    /// `scope` is that of the loop's body, without what the target overlaps.
    fn openmp(&mut self, scope: &Scope, steps: &Steps, target: &Thing, text: &str) -> String {
        self.features.insert("OpenMP");
        let variable = &scope.indices[scope.indices.len() - 1].spellings[0];
        let directive = self.pick(&["parallel do", "parallel do", "parallel do schedule(static, 7)", "simd"]);
        let is_plain =
            |thing: &Thing| thing.dimensions.is_empty() && ["s", "t", "u", "g"].contains(&&*thing.store);
        let scalar =
            self.thing(scope, |thing| is_plain(thing) && !thing.is_fixed && thing.name == thing.store);
        let scalar = scalar.filter(|_| !self.one_in(3));
        let mut inner = scope.only(|thing| scalar.as_ref().is_none_or(|scalar| scalar.store != thing.store));
        let (mut clauses, mut body) = (String::new(), String::new());
        if directive != "simd" && self.one_in(3) {
            let outside = Scope { indices: Vec::new(), ..inner.clone() };
            clauses += &format!(" if ({})", self.condition(&outside, &[]));
        }
        if let Some(scalar) = scalar {
            let (name, value) = (scalar.whole(), self.expression(&inner, &[], 1).text);
            let runs = (steps.0[1] - steps.0[0]) * steps.0[2] >= 0;
            if runs && self.one_in(2) {
                clauses += &format!(" lastprivate({name})");
                body += &self.line(format!("{name} = {value}"));
                inner.declare(scalar);
            } else {
                clauses += &format!(" reduction(+:{name})");
                body += &self.line(format!("{name} = {name} + {value}"));
            }
        }
        let value = self.value_for(&inner, target, text, &[]);
        body += &self.line(format!("{text} = {value}"));
        let between = self.pick(&["", "", "! a comment\n\n", "!$interval nosharpen\n"]);
        let head = self.line(format!("do {variable} = {}, {}{}", steps.0[0], steps.0[1], steps.step(", ")));
        // The loop leaves its variable undefined.
        format!("!$omp {directive}{clauses}\n{between}{head}{}end do\n!$ {variable} = 0\n", indented(&body))
    }

    fn workshare(&mut self, scope: &Scope) -> Option<String> {
        // The twin's stand-in for an absent mask is not elemental.
        let scope = &Scope { mask: None, ..scope.clone() };
        self.features.insert("WORKSHARE");
        let mut body = String::new();
        for _ in 0..2 {
            let target = self.thing(scope, |thing| !thing.is_fixed)?;
            // gfortran 12 gets an overlap wrong here.
            let (shape, apart) =
                (self.shape_in(&target, scope), scope.only(|thing| thing.store != target.store));
            body += &self.assignment(&apart, &target, &shape);
        }
        Some(format!("!$omp parallel workshare\n{}!$omp end parallel workshare\n", indented(&body)))
    }
}
