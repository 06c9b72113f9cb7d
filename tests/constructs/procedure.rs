//! Procedures: their arguments, their USE statements and their own storage.

use crate::association::{Piece, deferred};
use crate::compiler::KEEPS_CLASS_BOUNDS;
use crate::loops::VARIABLES;
use crate::scope::{Scope, Thing, Type};
use crate::writer::{Writer, indented};

#[derive(Default)]
struct Procedure {
    dummies: Vec<String>,
    suffix: &'static str,
    uses: String,
    declarations: String,
    start: String,
    end: String,
    /// It stands in the procedure that calls it.
    is_internal: bool,
}

impl Writer {
    /// A subroutine without arguments.
    pub fn step(&mut self, name: &str) -> String {
        self.subroutine(name, Procedure::default(), Scope::global(), 3, Self::block)
    }

    fn subroutine(
        &mut self,
        name: &str,
        mut own: Procedure,
        mut scope: Scope,
        depth: u32,
        body: impl FnOnce(&mut Self, &Scope, u32) -> String,
    ) -> String {
        let outer = std::mem::replace(&mut self.internal, (!own.is_internal).then(Vec::new));
        if self.one_in(4) {
            self.renames(&mut own, &mut scope);
        }
        let construct = self.one_in(6).then(|| self.tempting_name(&scope)).flatten();
        construct.iter().for_each(|name| scope.hide(name));
        match self.rng.u32(..12) {
            0 => self.common(&mut own, &mut scope),
            1 => self.equivalence(&mut own, &mut scope),
            _ => {}
        }

        let mut body = body(self, &scope, depth);
        if self.internal.is_some() && self.one_in(8) {
            body += &self.internal_call(&scope, depth.saturating_sub(1));
        }
        if let Some(name) = construct {
            body = indented(&format!("{name}: if (calls >= 0) then\n{body}end if {name}\n"));
        }
        let internal = std::mem::replace(&mut self.internal, outer).unwrap_or_default();
        let contains = if internal.is_empty() {
            String::new()
        } else {
            format!("contains\n{}", indented(&internal.concat()))
        };
        let Procedure { dummies, suffix, uses, declarations, start, end, .. } = own;
        let zeros = VARIABLES.map(|variable| format!("{variable} = 0")).join("; ");
        let head = format!("{uses}integer :: {}, item\n{declarations}{zeros}\n{start}", VARIABLES.join(", "));
        format!(
            "subroutine {name}({}){suffix}\n{}{body}{}{contains}end subroutine\n",
            dummies.join(", "),
            indented(&head),
            indented(&end)
        )
    }

    /// A name that one USE renames is not given by another, so there it means the host's variable.
    fn renames(&mut self, own: &mut Procedure, scope: &mut Scope) {
        let module = self.pick(&["rival", "rival", "relay"]);
        let (mut lines, is_whole) = (Vec::new(), !self.one_in(4));
        for thing in Scope::exports(module) {
            if self.one_in(2) {
                let name = self.name(scope);
                lines.push(format!(
                    "use {module}, {}{name} => {}\n",
                    if is_whole && self.one_in(3) { "" } else { "only: " },
                    thing.name
                ));
                scope.declare(Thing { name, ..thing });
            } else if is_whole {
                scope.declare(thing);
            }
        }
        lines.extend(is_whole.then(|| format!("use {module}\n")));
        self.rng.shuffle(&mut lines);
        self.features.insert("renames");
        own.uses += &lines.concat();
    }

    fn common(&mut self, own: &mut Procedure, scope: &mut Scope) {
        // A dummy argument may stand for this storage.
        if !scope.things.contains(&Thing::new("shared", Type::Double, &[(1, 120)])) || own.is_internal {
            return;
        }
        *scope = scope.only(|thing| thing.store != "shared");
        let (lower, split) = (self.rng.i64(-3..3), self.pick(&[1, 11, 110]));
        let mut names = Vec::new();
        for extent in [split, 121 - split] {
            let thing = Thing::new(&self.name(scope), Type::Double, &[(lower, extent)]).stored_in("shared");
            own.declarations += &format!("{} :: {}{}\n", thing.ty.declared(), thing.name, thing.bounds());
            names.push(thing.name.clone());
            scope.declare(thing);
        }
        self.features.insert("COMMON");
        own.declarations += &format!("common /pool/ {}\n", names.join(", "));
    }

    fn equivalence(&mut self, own: &mut Procedure, scope: &mut Scope) {
        let (store, offset) = (self.fresh("store"), self.rng.i64(0..3));
        let shapes: [&[_]; 2] = [&[(0, 120)], self.pick(&[&[(1, 118)][..], &[(1, 118)], &[]])];
        let [whole, part] = shapes.map(|bounds| {
            let thing = Thing::new(&self.name(scope), Type::Double, bounds).stored_in(&store);
            own.declarations += &format!("{} :: {}{}\n", thing.ty.declared(), thing.name, thing.bounds());
            scope.declare(thing.clone());
            thing
        });
        self.features.insert("EQUIVALENCE");
        own.declarations += &format!("equivalence ({}({offset}), {})\n", whole.name, part.name);
        own.start += &self.initial(scope, &whole);
        own.end += &format!("call keep({})\n", whole.name);
    }

    /// What a procedure that is called from `scope` sees before it declares anything.
    fn callee_scope(&self, scope: &Scope) -> Scope {
        let is_free = |thing: &Thing| !scope.taken.contains(&thing.store);
        let global = Scope::global().only(is_free);
        Scope { repeats: scope.repeats, is_turning: scope.is_turning, taken: scope.taken.clone(), ..global }
    }

    fn define(
        &mut self,
        own: Procedure,
        scope: Scope,
        depth: u32,
        actuals: &[String],
        body: impl FnOnce(&mut Self, &Scope, u32) -> String,
    ) -> String {
        let (name, is_internal) = (self.fresh("sub"), own.is_internal);
        let text = self.subroutine(&name, own, scope, depth, body);
        self.internal.as_mut().filter(|_| is_internal).unwrap_or(&mut self.procedures).push(text);
        self.line(format!("call {name}({})", actuals.join(", ")))
    }

    pub fn call(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let (mut own, mut inner, mut actuals) = (Procedure::default(), self.callee_scope(scope), Vec::new());
        let is_bound = self.one_in(5);
        if is_bound {
            self.features.insert("BIND(C)");
            own.suffix = " bind(c)";
        }
        for _ in 0..self.rng.u32(1..4) {
            // Under two names, storage must not change.
            let is_apart = |thing: &Thing| {
                !(inner.taken[scope.taken.len()..].contains(&thing.store) || is_bound && thing.is_view)
            };
            let Some(piece) = self.piece(scope, |thing| thing.ty >= Type::Single && is_apart(thing)) else {
                break;
            };
            inner = inner.only(|thing| thing.store != piece.thing.store);
            inner.taken.push(piece.thing.store.clone());
            actuals.push(self.dummy(&mut own, &mut inner, piece, is_bound));
        }
        if !is_bound && self.one_in(2) {
            actuals.extend(self.optionals(&mut own, &mut inner, scope));
        }
        Some(self.define(own, inner, depth, &actuals, Self::block))
    }

    /// Declares a dummy argument for the piece, and gives the actual one.
    fn dummy(&mut self, own: &mut Procedure, scope: &mut Scope, piece: Piece, is_bound: bool) -> String {
        let Piece { mut text, thing: actual } = piece;
        let mut thing = Thing { name: self.name(scope), is_target: false, is_view: false, ..actual.clone() };
        let lower = self.rng.i64(-2..3);
        thing.dimensions.iter_mut().for_each(|one| one.lower = lower);
        let size: i64 = thing.dimensions.iter().map(|one| one.extent).product();
        let mut attributes = if thing.is_fixed { ", intent(in)" } else { "" };
        let bounds = match (self.rng.u32(..5), actual.dimensions.len()) {
            (0, 0) => {
                attributes = ", value";
                thing.is_fixed = false;
                own.end += &format!("call keep({})\n", thing.name);
                String::new()
            }
            (_, 0) => String::new(),
            (0 | 1, 1) if actual.is_dense && !actual.is_view && size > 110 => {
                self.features.insert("sequence association");
                text = format!("{text}({})", actual.dimensions[0].lower + self.rng.i64(0..=size - 110));
                let bounds = self.pick(&[&[(lower, 110)][..], &[(lower, 11), (1, 10)]]).to_vec();
                thing.dimensions = Thing::new("", thing.ty, &bounds).dimensions;
                thing.bounds()
            }
            (0, 1) if actual.is_target && !is_bound && !text.contains('%') && !actual.is_view => {
                self.features.insert("pointer argument");
                attributes = ", pointer, intent(in)";
                thing = Thing { name: thing.name, is_view: true, is_dense: false, ..actual };
                deferred(&thing).into()
            }
            // gfortran 12 does not pack an associate name.
            (choice, _) if (choice < 3 && !actual.is_view) || is_bound => {
                thing.is_dense = true;
                thing.bounds()
            }
            (_, rank) => {
                self.features.insert("assumed shape");
                thing.is_dense = false;
                format!("({})", vec![format!("{lower}:"); rank].join(", "))
            }
        };
        own.declarations += &format!("{}{attributes} :: {}{bounds}\n", thing.ty.declared(), thing.name);
        own.dummies.push(thing.name.clone());
        scope.declare(thing);
        text
    }

    /// Declares OPTIONAL dummies, and gives the actual arguments for those that are present.
    fn optionals(&mut self, own: &mut Procedure, inner: &mut Scope, caller: &Scope) -> Vec<String> {
        let (name, mask, count) = (self.fresh("maybe"), self.fresh("mask"), self.pick(&[3, 110]));
        own.declarations += &format!("{}, intent(in), optional :: {name}\n", Type::Double.declared());
        own.declarations += &format!("logical, intent(in), optional :: {mask}(:)\n");
        own.dummies.extend([name.clone(), mask.clone()]);
        let passed = match caller.optionals.first() {
            Some(optional) => Some(optional.whole()),
            None => {
                self.one_in(2).then(|| format!("({})", self.expression(&caller.pure(), &[], 0).converted()))
            }
        };
        let masked = self.one_in(2).then(|| format!("{mask}=ix(:{count}) > 4"));
        inner.optionals.push(Thing { is_fixed: true, ..Thing::new(&name, Type::Double, &[]) });
        inner.mask = Some((mask, count));
        passed.map(|passed| format!("{name}={passed}")).into_iter().chain(masked).collect()
    }

    /// A call with an array of CELL or of its extension, for a CLASS dummy.
    pub fn polymorphic(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let actual = self.thing(scope, |thing| thing.component == "%v" && thing.name == thing.store)?;
        let mut inner = self.callee_scope(scope).only(|thing| thing.store != actual.store);
        inner.taken.push(actual.store.clone());
        let (name, lower) = (self.name(&inner), self.rng.i64(0..3));
        let lower = if *KEEPS_CLASS_BOUNDS { lower } else { 1 };
        let part = |component| {
            Thing::new(&name, Type::Double, &[(lower, 120)]).stored_in(&actual.store).part(component)
        };
        inner.declare(Thing { is_view: true, ..part("%v") });
        let declarations = format!("class(cell) :: {name}({lower}:)\n");
        let own = Procedure { dummies: vec![name.clone()], declarations, ..Procedure::default() };
        self.features.insert("polymorphic array");
        let body = |this: &mut Self, scope: &Scope, depth: u32| {
            // gfortran 12 takes the wrong stride for a component of all the elements of a CLASS array.
            let mut general = scope.clone();
            general
                .things
                .iter_mut()
                .filter(|thing| thing.name == name)
                .for_each(|thing| thing.is_elementwise = true);
            let first = this.do_loop(&general, depth).unwrap_or_default();
            let mut chosen = scope.clone();
            chosen.things.push(Thing { is_view: true, ..part("%extra(1)") });
            this.features.insert("SELECT TYPE");
            let (head, known) = (this.line(format!("select type ({name})")), this.block(&chosen, depth));
            indented(&format!(
                "{first}{head}type is (body)\n{known}class default\n{}end select\n",
                this.block(&general, depth)
            ))
        };
        Some(self.define(own, inner, depth, std::slice::from_ref(&actual.name), body))
    }

    /// A call of an internal procedure, from the outermost level of its host.
    fn internal_call(&mut self, scope: &Scope, depth: u32) -> String {
        self.features.insert("host association");
        let own = Procedure { is_internal: true, ..Procedure::default() };
        indented(&self.define(own, scope.clone(), depth, &[], Self::block))
    }
}
