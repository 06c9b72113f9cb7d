//! Where the variable that a designator names is to be found while a region runs.

use fortival_runtime::Interval;
use fortival_runtime::plan::region::{Arithmetic, Group, Int, Operand, Order, Poly, Test};

use super::operands::{Cache, Given, Path, Use, Variable};
use super::values::{Builder, Dimension, Extent, Memory, Place, Term, size_of};
use crate::semantics::constant::Scalar;
use crate::semantics::storage::{Link, is_section, links};
use crate::semantics::symbols::{Attributes, SymbolId};
use crate::semantics::tree::{Node, NodeKind, Subscript};
use crate::semantics::types::Type;
use crate::source::Span;

impl<'a> Builder<'_, 'a> {
    pub fn extent(&mut self, dimension: &Dimension) -> Option<Poly> {
        match &dimension.extent {
            Extent::Known(extent) => Some(extent.clone()),
            Extent::Given(given) => Some(self.operands.ask(given.clone()).into()),
            Extent::Open => None,
        }
    }

    /// The dimensions of an array whose elements lie side by side, from its lower bounds and extents.
    pub fn contiguous(&mut self, size: i64, shape: Vec<(Poly, Extent)>) -> Option<Vec<Dimension>> {
        let mut dimensions: Vec<Dimension> = Vec::new();
        for (lower, extent) in shape {
            let stride = match dimensions.last() {
                Some(last) => last.stride.clone() * self.extent(last)?,
                None => size.into(),
            };
            dimensions.push(Dimension { lower, extent, stride });
        }
        Some(dimensions)
    }

    pub fn place(&mut self, node: &'a Node) -> Option<Place> {
        let node = node.twin().unwrap_or(node);
        if !is_section(node) || !self.symbols.is_steady(self.scope, node) {
            return None;
        }
        let (links, named) = self.through_objects(node)?;
        let root = links[0].symbol;
        let is_inlined = self.inlined.contains(&self.symbols.unit(self.symbols[root].scope));
        let (whole, subscripts) = match (&links[..], self.bound.get(&root)) {
            ([only], Some(place)) => (place.clone(), vec![only.subscripts]),
            ([only], None) if let Some(value) = self.named_constant(root, is_inlined) => {
                (value, vec![only.subscripts])
            }
            ([only], None) if is_inlined => (self.local(root)?, vec![only.subscripts]),
            (_, Some(_)) => return None,
            _ => {
                let arrays = links.iter().filter(|link| self.symbols[link.symbol].rank != Some(0));
                (self.operand(named, node.ty, &links)?, arrays.map(|link| link.subscripts).collect())
            }
        };
        let Place::Memory(mut memory) = whole else {
            return subscripts.iter().all(Option::is_none).then_some(whole);
        };
        let mut dimensions = std::mem::take(&mut memory.dimensions).into_iter();
        let ranks = links.iter().map(|link| self.symbols[link.symbol].rank).filter(|&rank| rank != Some(0));
        for (subscripts, rank) in subscripts.into_iter().zip(ranks.collect::<Vec<_>>()) {
            let own: Vec<_> = dimensions.by_ref().take(rank?.into()).collect();
            match subscripts {
                None => memory.dimensions.extend(own),
                Some(subscripts) if subscripts.len() == own.len() => {
                    own.iter().zip(subscripts).try_for_each(|(dimension, subscript)| {
                        self.select(&mut memory, dimension, subscript)
                    })?;
                }
                Some(_) => return None,
            }
        }
        // What an elemental procedure's scalar dummy stands for.
        memory.dimensions.extend(dimensions);
        Some(Place::Memory(memory))
    }

    /// The links of a designator, with actual arguments for dummies of derived type, and the node that has the first.
    fn through_objects(&self, node: &'a Node) -> Option<(Vec<Link<'a>>, &'a Node)> {
        let own = links(node);
        let Some(actual) = self.objects.get(&own[0].symbol) else { return Some((own, node)) };
        let (mut all, named) = self.through_objects(actual)?;
        // The safety analysis will see only the structure, and not what it points at.
        let is_inside = own[1..].iter().all(|link| !self.symbols[link.symbol].has(Attributes::POINTER));
        all.extend(own.into_iter().skip(1));
        is_inside.then_some((all, named))
    }

    fn select(&mut self, memory: &mut Memory, dimension: &Dimension, subscript: &'a Subscript) -> Option<()> {
        let Dimension { lower, stride, .. } = dimension.clone();
        let first = match subscript {
            Subscript::Index(index) => self.integer(index)?,
            Subscript::Range(range) => {
                let mut part =
                    |at: usize| range[at].as_ref().map_or(Some(None), |node| self.integer(node).map(Some));
                let (first, last, step) = (part(0)?, part(1)?, part(2)?.unwrap_or(1.into()));
                let extent = match (&first, last, step.constant()) {
                    (None, None, Some(1)) => dimension.extent.clone(),
                    (_, last, _) => {
                        let last = last.or_else(|| Some(lower.clone() + self.extent(dimension)? - 1))?;
                        let span = last - first.clone().unwrap_or(lower.clone()) + step.clone();
                        Extent::Known(span.apply(Arithmetic::Div, step.clone()))
                    }
                };
                memory.dimensions.push(Dimension { lower: 1.into(), extent, stride: stride.clone() * step });
                first.unwrap_or(lower.clone())
            }
        };
        memory.address = memory.address.clone() + (first - lower) * stride;
        Some(())
    }

    /// A scalar one. An interval's has been confirmed by the compiler, but can be passed unless it `is_local`.
    fn named_constant(&self, id: SymbolId, is_local: bool) -> Option<Place> {
        let symbol = &self.symbols[id];
        match *symbol.value.as_ref().filter(|_| symbol.has(Attributes::PARAMETER))?.scalar()? {
            Scalar::Integer(n) if self.context.is_certain(id) => {
                Some(Place::Integer(i64::try_from(n).ok()?.into()))
            }
            Scalar::Logical(holds) if self.context.is_certain(id) => {
                Some(Place::Integer(i64::from(holds).into()))
            }
            Scalar::Interval(x) if is_local || symbol.declared.is_some() => {
                Some(Place::Term(Term::Constant(Interval::canonical(x))))
            }
            _ => None,
        }
    }

    /// A variable of the program, as the call passes it, before its subscripts.
    fn operand(&mut self, node: &'a Node, ty: Type, links: &[Link]) -> Option<Place> {
        let (symbols, size) = (self.symbols, size_of(ty)?);
        let array = links.iter().position(|link| symbols[link.symbol].rank != Some(0));
        let path = self.path(node, links, array)?;
        let position = self.operands.uses.iter().position(|one| one.path == path).unwrap_or_else(|| {
            self.operands.uses.push(Use { path: path.clone(), node, ty, is_changed: false, cache: None });
            self.operands.uses.len() - 1
        });
        let keeping = self.keeping.get(&path).copied();
        let Some(array) = array else {
            let is_apart = keeping.is_none_or(|keeping| keeping.is_apart);
            let variable = match (ty, self.operands.uses[position].cache) {
                (_, Some(cache)) => return Some(Place::Variable(cache.variable)),
                (Type::Integer(_), _) if is_apart && keeping.is_some_and(|keeping| !keeping.is_changed) => {
                    return Some(Place::Integer(self.operands.ask(Given::Value(path)).into()));
                }
                (Type::Integer(_) | Type::Logical(_), _) if is_apart => Variable::Integer(self.new_integer()),
                (Type::Interval(_), _) if is_apart && size == 16 => Variable::Interval(self.new_interval()),
                _ => {
                    let address = self.address_of_scalar(&path);
                    return Some(Place::Memory(Memory {
                        address,
                        dimensions: Vec::new(),
                        owner: Some(position),
                    }));
                }
            };
            self.operands.uses[position].cache = Some(Cache { variable, is_needed: false, flag: None });
            return Some(Place::Variable(variable));
        };

        let (id, is_last) = (links[array].symbol, array + 1 == links.len());
        let outer = path.as_far_as(array);
        let shape = self.shape_of(id, &outer)?;
        let is_open = symbols[id].has(Attributes::OPEN_SHAPE) && !symbols[id].has(Attributes::ALLOCATABLE);
        let is_strided = !is_last || is_open || symbols[id].has(Attributes::ASSOCIATED);
        let group = match (is_strided, keeping.is_some_and(|keeping| keeping.is_changed)) {
            (false, false) => Group::Array,
            (false, true) => Group::ChangedArray,
            (true, false) => Group::Strided,
            (true, true) => Group::ChangedStrided,
        };
        let number = self.operands.pass(group, &path);
        let stride = |dimension: usize| match dimension {
            0 if is_last && symbols[id].has(Attributes::CONTIGUOUS) => size.into(),
            _ => Poly::from(Operand::Stride(group, number, dimension)),
        };
        let mut dimensions = match is_strided {
            true => shape
                .into_iter()
                .enumerate()
                .map(|(at, (lower, extent))| Dimension { lower, extent, stride: stride(at) })
                .collect(),
            false => self.contiguous(size, shape)?,
        };
        if is_strided && symbols.may_lack_span(id) {
            let bits = Int::Operand(self.operands.ask(Given::StorageSize(outer.clone())));
            self.require(Test::Compare(Order::Eq, (stride(0) * 8).int(), bits));
        }
        let inner = &links[links.len() - 1];
        if !is_last && symbols[inner.symbol].rank != Some(0) {
            let shape = self.shape_of(inner.symbol, &outer)?;
            dimensions.extend(self.contiguous(size, shape)?);
            // A copy of one element of each would lack the others.
            let is_in_place = Test::Compare(Order::Ne, stride(0).int(), Int::Constant(size));
            self.require(is_in_place);
        }
        Some(Place::Memory(Memory {
            address: Operand::Address(group, number).into(),
            dimensions,
            owner: Some(position),
        }))
    }

    pub fn require(&mut self, test: Test) {
        if !self.requirements.iter().any(|known| known.to_string() == test.to_string()) {
            self.requirements.push(test);
        }
    }

    /// The lower bounds and extents of an array that is named `path`.
    fn shape_of(&mut self, id: SymbolId, path: &Path) -> Option<Vec<(Poly, Extent)>> {
        let (symbol, rank) = (&self.symbols[id], usize::from(self.symbols[id].rank?));
        let is_movable = symbol.has(Attributes::ALLOCATABLE | Attributes::POINTER);
        if is_movable {
            self.operands
                .guard(path, if symbol.has(Attributes::POINTER) { "associated" } else { "allocated" });
        }
        let is_certain = !is_movable && self.context.is_certain(id);
        let known: Vec<_> = match &symbol.bounds {
            _ if !is_certain => Vec::new(),
            Some(bounds) => bounds.iter().map(|&(lower, upper)| (Some(lower), Some(upper))).collect(),
            None => self.constant_bounds(id).unwrap_or_default(),
        };
        let dimension = |at: usize| {
            let (lower, upper) = known.get(at).copied().unwrap_or_default();
            let lower = lower.or((is_certain && symbol.has(Attributes::FROM_ONE)).then_some(1));
            let extent = match lower.zip(upper) {
                _ if symbol.has(Attributes::ASSUMED_SIZE) && at + 1 == rank => Extent::Open,
                Some((lower, upper)) if !symbol.has(Attributes::OPEN_SHAPE) => {
                    Extent::Known(Poly::from(upper) - lower + 1)
                }
                _ => Extent::Given(Given::Extent(path.clone(), at + 1)),
            };
            (
                lower
                    .map_or_else(|| self.operands.ask(Given::Lower(path.clone(), at + 1)).into(), Poly::from),
                extent,
            )
        };
        Some((0..rank).map(dimension).collect())
    }

    /// Those of an array's declared bounds that are constants.
    fn constant_bounds(&self, id: SymbolId) -> Option<Vec<(Option<i64>, Option<i64>)>> {
        let constant = |bound: &Node| match &bound.kind {
            NodeKind::Variable(id, parts)
                if parts.is_empty()
                    && let Place::Integer(n) = self.named_constant(*id, false)? =>
            {
                n.constant()
            }
            _ => bound.literal_integer(),
        };
        let declared = self.declared_bounds(id)?.into_iter();
        Some(
            declared
                .map(|(lower, upper)| (lower.map_or(Some(1), constant), upper.and_then(constant)))
                .collect(),
        )
    }

    /// The dimensions of an array of any type, for an inquiry.
    pub fn dimensions(&mut self, node: &'a Node) -> Option<Vec<Dimension>> {
        if size_of(node.ty).is_some() {
            let Place::Memory(array) = self.place(node)? else { return None };
            return Some(array.dimensions);
        }
        let links = links(node);
        let last = links
            .len()
            .checked_sub(1)
            .filter(|_| self.symbols.whole(node).is_some() && self.symbols.is_steady(self.scope, node))?;
        let is_scalar = |link: &Link| self.symbols[link.symbol].rank == Some(0);
        let path = self.path(node, &links, Some(last)).filter(|_| links[..last].iter().all(is_scalar))?;
        let shape = self.shape_of(links[last].symbol, &path.as_far_as(last))?;
        Some(shape.into_iter().map(|(lower, extent)| Dimension { lower, extent, stride: 0.into() }).collect())
    }

    /// How the call can name the variable. It does so before the region begins, so that must be safe
    /// even if the region never reaches it. `array` is the first link that is one.
    fn path(&self, node: &Node, links: &[Link], array: Option<usize>) -> Option<Path> {
        let (symbols, context) = (self.symbols, self.context);
        let text = self.context.source.slice(node.span);
        let length = text.iter().position(|byte| matches!(byte, b'(' | b'%')).unwrap_or(text.len()) as u32;
        let name = context.letters(Span::new(node.span.start, node.span.start + length));
        let is_within = |id: SymbolId| {
            let owner = symbols.hosts(symbols[id].scope).next();
            owner.is_some_and(|owner| symbols.hosts(self.home).any(|host| host == owner))
        };
        // An inlined procedure may see more than the region does: another module's variable may be PROTECTED,
        // or have PRIVATE components. And a directive's clauses list only the region's own variables.
        let is_read = self.inlined.iter().any(|&scope| self.is_function(scope));
        let is_open = |link: &Link| !symbols[link.symbol].has(Attributes::PRIVATE) || is_within(link.symbol);
        let is_visible = self.inlined.is_empty()
            || ((is_read || is_within(links[0].symbol))
                && links[1..].iter().all(is_open)
                && symbols.unseen_in(self.home).is_none()
                && !context.mentions().has_directives);
        if symbols.find(self.home, &name) != Some(links[0].symbol)
            || !is_visible
            || symbols.may_pass_for_intrinsic(links[0].symbol)
        {
            return None;
        }
        let mut names = Vec::new();
        for (at, link) in links.iter().enumerate() {
            let (symbol, is_last) = (&symbols[link.symbol], at + 1 == links.len());
            let barred = match array {
                Some(array) if at == array && is_last => Attributes::empty(),
                Some(array) if at == array => {
                    Attributes::POINTER
                        | Attributes::POLYMORPHIC
                        | Attributes::ASSUMED_SIZE
                        | Attributes::INTERLEAVED
                }
                _ => Attributes::POINTER | Attributes::ALLOCATABLE,
            };
            let is_spaced = symbol.has(Attributes::INTERLEAVED) && !symbol.has(Attributes::POINTER);
            if symbol.has(barred | Attributes::OPTIONAL | Attributes::COARRAY) || is_spaced {
                return None;
            }
            let subscripts = match symbol.rank? {
                0 => Vec::new(),
                rank if Some(at) == array => vec![None; if is_last { 0 } else { rank.into() }],
                // An array in an array is passed by its first element.
                _ if is_last && context.is_certain(link.symbol) => symbol
                    .bounds
                    .as_ref()?
                    .iter()
                    .map(|&(lower, upper)| (lower <= upper).then_some(Some(lower)))
                    .collect::<Option<_>>()?,
                _ => return None,
            };
            names.push((if at == 0 { name.clone() } else { symbol.name.to_string() }, subscripts));
        }
        let is_constant_part =
            links.len() > 1 && array.is_some() && symbols[links[0].symbol].has(Attributes::PARAMETER);
        (!is_constant_part).then(|| Path { symbols: links.iter().map(|link| link.symbol).collect(), names })
    }
}
