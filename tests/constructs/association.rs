//! Constructs that give a name to storage: BLOCK, ASSOCIATE, pointers and allocatables.

use crate::scope::{Scope, Thing, Type};
use crate::writer::{Writer, indented};

/// A variable or a part of one, as a selector, a target or an actual argument.
pub struct Piece {
    pub text: String,
    /// With the bounds that LBOUND gives for the text.
    pub thing: Thing,
}

fn bounds_record(scope: &Scope, thing: &Thing) -> String {
    let asked =
        ["lbound", "ubound"].into_iter().filter(|name| scope.has(name) && !thing.dimensions.is_empty());
    asked.map(|name| format!("call keep({name}({}))\n", thing.name)).collect()
}

pub fn deferred(thing: &Thing) -> &'static str {
    ["", "(:)", "(:, :)"][thing.dimensions.len()]
}

impl Writer {
    pub fn association(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        match self.rng.u32(..10) {
            0 => self.local(scope, depth),
            1 | 2 => self.associate(scope, depth),
            3 => self.pointer(scope, depth),
            4 | 5 => self.allocatable(scope, depth),
            6 => self.polymorphic(scope, depth),
            _ => self.call(scope, depth),
        }
    }

    pub fn piece(&mut self, scope: &Scope, fits: impl Fn(&Thing) -> bool) -> Option<Piece> {
        let whole = self.thing(scope, fits)?;
        let shape = if self.one_in(6) { Vec::new() } else { self.shape_in(&whole, scope) };
        let shape = Vec::from_iter(shape.into_iter().map(|count| count.max(1)));
        let text = self.designator(&scope.pure(), &whole, &shape);
        let is_whole = text == whole.name;
        let bounds = Vec::from_iter(shape.iter().map(|&count| (1, count)));
        let dimensions =
            if is_whole { whole.dimensions.clone() } else { Thing::new("", whole.ty, &bounds).dimensions };
        let is_dense = whole.is_dense && is_whole;
        Some(Piece {
            text,
            thing: Thing { component: "", dimensions, is_dense, is_elementwise: false, ..whole },
        })
    }

    /// A thing of odd bounds, with storage of its own.
    pub fn variable(&mut self, scope: &Scope) -> Thing {
        let (lower, ty) = (self.rng.i64(-3..4), self.pick(&[Type::Double, Type::Double, Type::Single]));
        let bounds = self.pick(&[&[][..], &[(lower, 120)], &[(lower, 7)], &[(lower, 11), (0, 10)]]).to_vec();
        Thing::new(&self.name(scope), ty, &bounds).stored_in(&self.fresh("store"))
    }

    /// Defines all of it.
    pub fn initial(&mut self, scope: &Scope, thing: &Thing) -> String {
        let shape = Vec::from_iter(thing.dimensions.iter().map(|one| one.extent));
        let others = Scope { is_unordered: true, ..scope.only(|other| other.store != thing.store) };
        let value = self.expression(&others, &shape, 1).text;
        self.line(format!("{} = {value}", thing.name))
    }

    fn in_block(&mut self, declaration: String, start: &str, inner: &Scope, depth: u32, end: &str) -> String {
        // A jump would pass the record of the results.
        let body = self.block(&Scope { loops: Vec::new(), ..inner.clone() }, depth);
        format!("block\n  {declaration}\n{}{body}{}end block\n", indented(start), indented(end))
    }

    fn local(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let (thing, mut inner) = (self.variable(scope), scope.clone());
        inner.declare(thing.clone());
        self.features.insert("BLOCK");
        let (start, end) = (self.initial(&inner, &thing), format!("call keep({})\n", thing.name));
        Some(self.in_block(
            format!("{} :: {}{}", thing.ty.declared(), thing.name, thing.bounds()),
            &start,
            &inner,
            depth,
            &end,
        ))
    }

    fn associate(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let Piece { mut text, mut thing } = self.piece(scope, |thing| !thing.is_interleaved_view())?;
        if self.one_in(6) && thing.dimensions.is_empty() {
            text = format!("({})", self.expression(scope, &[], 1).converted());
            thing = Thing { is_fixed: true, ..Thing::new(&self.fresh("store"), Type::Double, &[]) };
        }
        // gfortran 12 takes `real(1)` for a type before it looks for an associate name.
        let name = Some(self.name(scope)).filter(|name| name != "real").unwrap_or_else(|| self.fresh("x"));
        let thing = Thing { name, is_view: true, is_target: false, ..thing };
        let mut inner = scope.clone();
        inner.declare(thing.clone());
        self.features.insert("ASSOCIATE");
        let head = self.line(format!("associate ({} => {text})", thing.name));
        Some(format!(
            "{head}{}{}end associate\n",
            indented(&bounds_record(&inner, &thing)),
            self.block(&inner, depth)
        ))
    }

    fn pointer(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let (name, mut inner) = (self.name(scope), scope.clone());
        inner.hide(&name);
        let Piece { text, thing } =
            self.piece(&inner, |thing| thing.is_target && !thing.is_interleaved_view())?;
        self.features.insert(if text.contains('%') { "pointer to component" } else { "pointer" });
        let (mut thing, lower) = (Thing { name, is_view: true, ..thing }, self.rng.i64(-2..3));
        let bounds = match &mut thing.dimensions[..] {
            [one] if thing.is_dense && one.extent >= 110 && self.one_in(2) => {
                thing.dimensions = Thing::new("", thing.ty, &[(lower, 11), (1, 10)]).dimensions;
                thing.bounds()
            }
            [one] if self.one_in(2) => {
                one.lower = lower;
                format!("({lower}:)")
            }
            _ => String::new(),
        };
        thing.is_dense = false;
        inner.declare(thing.clone());
        let start = self.line(format!("{}{bounds} => {text}", thing.name)) + &bounds_record(&inner, &thing);
        let declaration = format!("{}, pointer :: {}{}", thing.ty.declared(), thing.name, deferred(&thing));
        Some(self.in_block(declaration, &start, &inner, depth, ""))
    }

    fn allocatable(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let (name, mut inner) = (self.name(scope), scope.clone());
        inner.hide(&name);
        let Piece { mut text, thing: source } = self.piece(&inner, |thing| !thing.is_view)?;
        let mut thing = Thing::new(&name, self.pick(&[Type::Double, Type::Double, Type::Single]), &[]);
        (thing.dimensions, thing.store) = (source.dimensions, self.fresh("store"));
        let choice = self.rng.u32(..6);
        if choice == 0 {
            let shape = Vec::from_iter(thing.dimensions.iter().map(|one| one.extent));
            // gfortran 12 takes the bounds of a lone operand in brackets.
            text = format!(
                "{} + 1",
                self.expression(&Scope { is_unordered: true, ..inner.pure() }, &shape, 1).text
            );
            thing.dimensions.iter_mut().for_each(|one| one.lower = 1);
        }
        // SOURCE= converts only to an interval, so the twin assigns.
        let start = match choice {
            1 if !thing.dimensions.is_empty() => {
                let other = vec!["2:0"; thing.dimensions.len()].join(", ");
                format!("allocate ({name}({other})); {name} = {text}")
            }
            // gfortran 12 crashes on the bounds of a component of each element.
            // And it gives SOURCE=X(:) the bounds of an allocatable X, whatever its type.
            2 if !text.contains('%') && !text.ends_with(":)") => {
                format!("«allocate ({name}, source={text})¦{name} = {text}»")
            }
            3 => {
                thing.dimensions.iter_mut().for_each(|one| one.lower = -2);
                let bounds = thing.bounds();
                format!("allocate ({name}{bounds}«, source={text})¦); {name} = {text}»")
            }
            _ => format!("{name} = {text}"),
        };
        self.features.insert(if matches!(choice, 2 | 3) { "SOURCE=" } else { "allocation on assignment" });
        inner.declare(thing.clone());
        let start = self.line(start) + &bounds_record(&inner, &thing);
        let end = format!("{}call keep({name})\n", bounds_record(&inner, &thing));

        Some(self.in_block(
            format!("{}, allocatable :: {name}{}", thing.ty.declared(), deferred(&thing)),
            &start,
            &inner,
            depth,
            &end,
        ))
    }
}
