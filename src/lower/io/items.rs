//! An I/O list as calls, in order. The runtime takes arrays of intrinsic type and of intervals
//! whole; structures are taken apart here.

use super::sections::vector_part;
use super::walk::{Walk, bounds};
use crate::emit::{Action, Code, forms, io_forms};
use crate::limits;
use crate::lower::Lowerer;
use crate::semantics::symbols::{Attributes, Meaning, TypeId};
use crate::semantics::tree::{ImpliedDo, Node, NodeKind, Part, Routine, last_symbol};
use crate::semantics::types::Type;
use crate::source::Fault;

impl<'a> Lowerer<'a> {
    /// Looks inside implied DO lists too.
    pub(super) fn any_item(&self, items: &[Node], test: &dyn Fn(&Node) -> bool) -> bool {
        items.iter().any(|item| match &item.kind {
            NodeKind::ImpliedDo(implied) => self.any_item(&implied.items, test),
            _ => test(item),
        })
    }

    /// An expression of intervals whose type only the compiler knows may be an interval too.
    pub(super) fn may_show_intervals(&self, item: &Node) -> bool {
        self.shows_intervals(item.ty) || item.ty == Type::Unknown && item.any(&|part| part.ty.is_interval())
    }

    /// A type with defined I/O shows its intervals in its own way.
    pub(super) fn shows_intervals(&self, ty: Type) -> bool {
        let symbols = &self.model.symbols;
        match ty {
            Type::Derived(id) if symbols[id].holds_intervals && !self.has_defined_io(id) => {
                if symbols[id].parts > limits::TRANSFERRED_COMPONENTS {
                    return true;
                }
                let inline = symbols[id].components.iter().filter(|&&component| {
                    !symbols[component].has(Attributes::POINTER | Attributes::ALLOCATABLE)
                });
                inline
                    .map(|&component| symbols.type_of(component))
                    .any(|inner| inner != ty && self.shows_intervals(inner))
            }
            _ => ty.is_interval(),
        }
    }

    fn has_defined_io(&self, ty: TypeId) -> bool {
        let symbols = &self.model.symbols;
        let generic = if self.is_reading() { "read(formatted)" } else { "write(formatted)" };
        let takes_it = |scope, specific: &str| {
            let procedure = symbols.find_procedure(scope, specific).and_then(|id| symbols.interface(id));
            let first = procedure.and_then(|procedure| *symbols[procedure].dummies.first()?);
            first.is_some_and(|dummy| {
                symbols.lineage(ty).any(|base| symbols.type_of(dummy) == Type::Derived(base))
            })
        };
        symbols.members(ty, generic).next().is_some()
            || symbols.find_all(self.scope, generic).any(|id| match &symbols[id].meaning {
                Meaning::Generic(specifics) => {
                    specifics.iter().any(|specific| takes_it(symbols[id].scope, specific))
                }
                _ => false,
            })
    }

    /// Why an item of this type cannot be handed to the runtime.
    pub(super) fn obstacle(&self, ty: Type) -> Option<&'static str> {
        let symbols = &self.model.symbols;
        let Type::Derived(id) = ty else { return (ty == Type::Any).then_some("it is polymorphic") };
        if self.has_defined_io(id) {
            return Some("its type has defined I/O");
        }
        if symbols[id].parts > limits::TRANSFERRED_COMPONENTS {
            const { assert!(limits::TRANSFERRED_COMPONENTS == 100_000) };
            return Some("its type has more than 100000 components at all levels");
        }
        if symbols.lineage(id).any(|base| symbols[base].parent == Some(Type::Unknown)) {
            return Some("its type extends one that cannot be seen");
        }
        symbols[id].components.iter().find_map(|&component| match symbols.type_of(component) {
            _ if symbols[component].has(Attributes::POINTER | Attributes::ALLOCATABLE) => {
                Some("it has a POINTER or ALLOCATABLE component")
            }
            inner if inner == ty => Some("its type holds itself"),
            inner => self.obstacle(inner),
        })
    }

    pub(super) fn items(&mut self, reads: bool, items: &'a [Node]) -> Result<Vec<Action>, Fault> {
        let mut actions = Vec::new();
        for item in items {
            actions.extend(match &item.kind {
                NodeKind::ImpliedDo(implied) => self.implied_do(reads, implied)?,
                _ => {
                    let mut walk = Walk { reads, open_indices: 0, indices: 0, associations: 0 };
                    let calls = self.item(&mut walk, item)?;
                    self.with_indices(walk.indices, calls)
                }
            });
        }
        Ok(actions)
    }

    fn implied_do(&mut self, reads: bool, implied: &'a ImpliedDo) -> Result<Vec<Action>, Fault> {
        let mut body = self.items(reads, &implied.items)?;
        if reads {
            // Programs count what they have read by where the variable stopped.
            body.push(io_forms::exit_if(self.runtime("failed").apply([])));
        }
        let control = &implied.control;
        let range = [&control.start, &control.end]
            .into_iter()
            .chain(&control.step)
            .map(|bound| self.expr(bound))
            .collect();
        Ok(io_forms::do_loop(self.expr(&control.variable), range, body))
    }

    fn item(&mut self, walk: &mut Walk, item: &'a Node) -> Result<Vec<Action>, Fault> {
        let refuse = |why: &str| {
            let message =
                format!("'{}' cannot stand in a list with intervals: {why}", self.source.excerpt(item.span));
            Fault::new(
                item.span,
                message,
                "name its components one by one, or give it a statement of its own with ADVANCE='NO'",
            )
        };
        if let Some(why) = self.obstacle(item.ty) {
            return Err(refuse(why));
        }
        // The runtime takes the interoperable type as it is.
        let item = match &item.kind {
            NodeKind::Runtime(Routine::FromTwin | Routine::ViewOfTwin, arguments) => &arguments[0].value,
            _ => item,
        };
        if let Some(part) = vector_part(item).filter(|_| walk.reads) {
            return Ok(self.scattered(walk, item, part));
        }
        if !matches!(item.ty, Type::Derived(_)) {
            let code = self.expr(item);
            return Ok(self.object(walk, code, item.ty, 0));
        }
        let rank = item.rank.ok_or_else(|| refuse("its rank is not known"))?;
        let code = self.expr(item);
        let can_take_parts = match &item.kind {
            NodeKind::Variable(id, parts) if item.is_repeatable() => {
                let is_whole = matches!(parts.last(), None | Some(Part::Component(_)));
                rank == 0 || is_whole && self.model.symbols[last_symbol(*id, parts)].rank == item.rank
            }
            _ => false,
        };
        if can_take_parts {
            return Ok(self.object(walk, code, item.ty, rank));
        }
        Ok(self.associated(walk, code, |this, walk, name| this.object(walk, name, item.ty, rank)))
    }

    /// `object` may be evaluated many times, and takes subscripts if it is an array of structures.
    pub(super) fn object(&mut self, walk: &mut Walk, object: Code, ty: Type, rank: u8) -> Vec<Action> {
        let Type::Derived(id) = ty else {
            return vec![self.io_call(if walk.reads { "get" } else { "put" }, [object])];
        };
        let ranges = (0..rank.into()).map(|dimension| bounds(&object, dimension).into()).collect();
        self.loops_over(walk, ranges, |this, walk, indices| {
            let element = if indices.is_empty() { object.clone() } else { object.clone().apply(indices) };
            let symbols = &this.model.symbols;
            let mut actions = Vec::new();
            for &component in &symbols[id].components {
                let (part, rank) = (
                    element.clone().component(&symbols[component].name),
                    symbols[component].rank.unwrap_or(0),
                );
                actions.extend(this.object(walk, part, symbols.type_of(component), rank));
            }
            actions
        })
    }

    /// Gives `selector` a name, so that it is evaluated once.
    pub(super) fn associated(
        &mut self,
        walk: &mut Walk,
        selector: Code,
        body: impl FnOnce(&mut Self, &mut Walk, Code) -> Vec<Action>,
    ) -> Vec<Action> {
        walk.associations += 1;
        let name = self.local(&format!("item{}", walk.associations));
        io_forms::associate(name.clone(), selector, body(self, walk, name))
    }

    /// Nests one loop for each range, the first innermost.
    pub(super) fn loops_over(
        &mut self,
        walk: &mut Walk,
        ranges: Vec<Vec<Code>>,
        body: impl FnOnce(&mut Self, &mut Walk, Vec<Code>) -> Vec<Action>,
    ) -> Vec<Action> {
        let first = walk.open_indices;
        walk.open_indices += ranges.len();
        walk.indices = walk.indices.max(walk.open_indices);
        let indices: Vec<_> = (first..walk.open_indices).map(|number| self.index_name(number)).collect();
        let body = body(self, walk, indices.clone());
        walk.open_indices = first;
        indices
            .into_iter()
            .zip(ranges)
            .fold(body, |body, (index, range)| io_forms::do_loop(index, range, body))
    }

    fn index_name(&self, number: usize) -> Code {
        self.local(&format!("i{}", number + 1))
    }

    /// Declares the loop indices in a BLOCK, where each thread has its own.
    fn with_indices(&self, count: usize, calls: Vec<Action>) -> Vec<Action> {
        if count == 0 {
            return calls;
        }
        let mut body =
            vec![io_forms::declare_integers((0..count).map(|number| self.index_name(number)).collect())];
        let hidden: Vec<_> = ["lbound", "ubound"]
            .into_iter()
            .filter(|name| !self.is_intrinsic(name))
            .map(Code::word)
            .collect();
        body.extend((!hidden.is_empty()).then(|| forms::intrinsic(hidden)));
        io_forms::block([body, calls].concat())
    }
}
