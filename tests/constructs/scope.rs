//! What a statement may name.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Integer,
    Real,
    /// INTERVAL(4), or in an expression an interval of either kind.
    Single,
    Double,
}

impl Type {
    pub fn declared(self) -> &'static str {
        match self {
            Self::Integer => "integer",
            Self::Real => "real(8)",
            Self::Single => "«interval(4)¦real(4)»",
            Self::Double => "«interval¦real(8)»",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Dimension {
    pub lower: i64,
    pub extent: i64,
}

/// A variable, or one component of each element of an array.
#[derive(Clone, PartialEq)]
pub struct Thing {
    pub name: String,
    /// What follows the subscripts.
    pub component: &'static str,
    pub ty: Type,
    pub dimensions: Vec<Dimension>,
    /// Equal for things whose storage may overlap.
    pub store: String,
    pub is_fixed: bool,
    pub is_target: bool,
    /// Its elements lie side by side.
    pub is_dense: bool,
    /// An associate name or a pointer, which gfortran 12 mishandles in places.
    pub is_view: bool,
    /// Only its elements may be named.
    pub is_elementwise: bool,
}

impl Thing {
    /// `bounds`: the lower bound and the extent of each dimension.
    pub fn new(name: &str, ty: Type, bounds: &[(i64, i64)]) -> Self {
        let dimensions = bounds.iter().map(|&(lower, extent)| Dimension { lower, extent }).collect();
        let (name, store, is_fixed) = (name.into(), name.into(), ty < Type::Single);
        Self {
            name,
            component: "",
            ty,
            dimensions,
            store,
            is_fixed,
            is_target: false,
            is_dense: true,
            is_view: false,
            is_elementwise: false,
        }
    }

    pub fn stored_in(self, store: &str) -> Self {
        Self { store: store.into(), ..self }
    }

    pub fn part(self, component: &'static str) -> Self {
        Self { component, is_dense: false, ..self }
    }

    /// A target that is no component, or a pointer to one.
    pub fn is_plain_target(&self) -> bool {
        self.is_target && !self.is_interleaved()
    }

    fn is_interleaved(&self) -> bool {
        ["cells", "bodies"].contains(&&*self.store)
    }

    /// gfortran 12 loses its stride in a further pointer or associate name.
    pub fn is_interleaved_view(&self) -> bool {
        self.is_view && self.is_interleaved() && self.component.is_empty()
    }

    pub fn whole(&self) -> String {
        format!("{}{}", self.name, self.component)
    }

    pub fn at(&self, subscripts: &[String]) -> String {
        if subscripts.is_empty() {
            self.whole()
        } else {
            format!("{}({}){}", self.name, subscripts.join(", "), self.component)
        }
    }

    /// The array specification of its declaration.
    pub fn bounds(&self) -> String {
        let bounds =
            self.dimensions.iter().map(|one| format!("{}:{}", one.lower, one.lower + one.extent - 1));
        if self.dimensions.is_empty() {
            String::new()
        } else {
            format!("({})", Vec::from_iter(bounds).join(", "))
        }
    }
}

/// An active DO variable.
#[derive(Clone)]
pub struct Index {
    /// The ways to read it.
    pub spellings: Vec<String>,
    pub least: i64,
    pub most: i64,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub things: Vec<Thing>,
    /// Names that mean no intrinsic here.
    pub hidden: Vec<String>,
    pub indices: Vec<Index>,
    /// Scalar OPTIONAL dummies, which may be absent.
    pub optionals: Vec<Thing>,
    /// An OPTIONAL mask, and its extent.
    pub mask: Option<(String, i64)>,
    /// The loops that EXIT and CYCLE may leave: their names, or nothing.
    pub loops: Vec<String>,
    /// How often the loops around may run a statement.
    pub repeats: i64,
    /// No side effects are allowed.
    pub is_pure: bool,
    /// The statement does not fix an order among its elements.
    pub is_unordered: bool,
    /// TURN is a DO variable here or in a caller.
    pub is_turning: bool,
    /// The stores that callers have passed as arguments, which no other name may reach.
    pub taken: Vec<String>,
}

impl Scope {
    /// The module STATE of `frame.f90`.
    pub fn global() -> Self {
        use Type::*;
        let new = Thing::new;
        let targets = [
            new("a", Double, &[(1, 120)]),
            new("b", Double, &[(-4, 130)]),
            new("m", Double, &[(1, 12), (0, 12)]),
            new("s", Double, &[]),
            new("cells", Double, &[(1, 120)]).part("%v"),
            new("bodies", Double, &[(0, 120)]).part("%v"),
            new("bodies", Double, &[(0, 120)]).part("%extra(2)"),
        ];
        let others = [
            new("c", Double, &[(1, 120)]),
            new("d", Double, &[(0, 260)]),
            new("w", Double, &[(1, 120), (1, 3)]),
            new("t", Double, &[]),
            new("u", Double, &[]),
            new("e1", Double, &[(1, 120)]),
            new("e2", Double, &[(0, 120)]).stored_in("e1"),
            new("e0", Double, &[]).stored_in("e1"),
            new("shared", Double, &[(1, 120)]),
            new("last", Double, &[]).stored_in("shared"),
            new("mesh%row", Double, &[(0, 120)]).stored_in("mesh"),
            new("mesh%corner", Double, &[]).stored_in("mesh"),
            new("f", Single, &[(2, 120)]),
            new("g", Single, &[]),
            new("r", Real, &[(0, 120)]),
            new("p", Real, &[]),
            new("q", Real, &[(-1, 120)]),
            new("k", Integer, &[(3, 120)]),
        ];
        let things =
            targets.into_iter().map(|thing| Thing { is_target: true, ..thing }).chain(others).collect();
        Self { things, repeats: 1, ..Self::default() }
    }

    /// The modules RIVAL and RELAY.
    pub fn exports(module: &str) -> Vec<Thing> {
        use Type::*;
        let (new, table) = (Thing::new, [(0, 120)]);
        let things = match module {
            "rival" => vec![
                new("t", Integer, &[]),
                new("p", Integer, &[]),
                new("c", Integer, &[(1, 120)]),
                new("u", Real, &[]),
                new("k", Real, &[(3, 120)]),
                new("r", Double, &table),
            ],
            _ => vec![new("t", Real, &[]), new("u", Integer, &[]), new("c", Double, &table)],
        };
        things.into_iter().map(|thing| Thing { is_fixed: true, ..thing.stored_in("rival") }).collect()
    }

    pub fn has(&self, intrinsic: &str) -> bool {
        !self.hidden.iter().any(|name| name == intrinsic)
    }

    pub fn hide(&mut self, name: &str) {
        self.things.retain(|thing| thing.name != name);
        self.hidden.push(name.into());
    }

    pub fn declare(&mut self, thing: Thing) {
        self.hide(&thing.name);
        self.things.push(thing);
    }

    pub fn only(&self, keep: impl Fn(&Thing) -> bool) -> Self {
        Self { things: self.things.iter().filter(|thing| keep(thing)).cloned().collect(), ..self.clone() }
    }

    pub fn pure(&self) -> Self {
        Self { is_pure: true, ..self.clone() }
    }
}
