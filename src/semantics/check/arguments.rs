//! Actual arguments and structure constructors: each value as its dummy or component takes it.

use fortival_runtime::Kind;

use super::Checker;
use super::context::{represent, runtime, without_copy};
use super::nodes::call_node;
use crate::semantics::symbols::{Attributes, Meaning, SymbolId, TypeId};
use crate::semantics::tree::{Argument, Callee, Node, NodeKind, Routine};
use crate::semantics::types::{Rank, Type, conform};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Interface {
    Explicit,
    /// The procedure can be seen, but not by the compiler.
    Implicit,
}

impl Checker<'_> {
    /// Checks an actual argument against its dummy, and gives it the dummy's type and representation.
    pub(super) fn pass(&mut self, callee: &str, id: SymbolId, argument: &mut Argument, interface: Interface) {
        argument.dummy = Some(id);
        argument.value.update(|value| self.passed(callee, id, value, interface));
    }

    fn passed(&mut self, callee: &str, id: SymbolId, mut value: Node, interface: Interface) -> Node {
        let (dummy, wanted) = (&self.symbols[id], self.symbols.type_of(id));
        if dummy.meaning != Meaning::Data || dummy.has(Attributes::EXTERNAL) {
            self.compare_procedure_argument(id, &value);
            return value;
        }
        let (is_optional, read_only) = (dummy.has(Attributes::OPTIONAL), dummy.has(Attributes::READ_ONLY));
        if let NodeKind::Conditional(parts) = &mut value.kind {
            parts[1..].iter_mut().for_each(|arm| arm.update(|arm| self.passed(callee, id, arm, interface)));
            return Node { ty: if wanted.is_interval() { wanted } else { value.ty }, ..value };
        }
        // An element stands for the rest of its array.
        let is_sequence = self.symbols.is_sequence_dummy(id) && value.rank == Some(0);
        let converts = interface == Interface::Explicit && !is_sequence && self.converts(id, &value);
        let value = match wanted {
            _ if converts => self.enclosed_as(value, wanted),
            _ if clash(wanted, value.ty) => return self.mismatch(callee, id, &value, interface),
            _ if wanted.is_interval() => value,
            _ => return without_copy(value),
        };
        let twin = self.symbols.is_twin(id);
        let bare = value.twin().unwrap_or(&value);
        let is_whole_assumed_size =
            self.symbols.whole(bare).is_some_and(|array| array.has(Attributes::ASSUMED_SIZE));
        if (is_sequence || is_whole_assumed_size) && value.twin().is_some() != twin {
            let view = if twin { Routine::RestAsTwin } else { Routine::RestOfTwin };
            return runtime(view, without_copy(value));
        }
        // The compiler can tell what an OPTIONAL dummy is given only by the variable itself.
        let may_be_absent = |variable: &Node| is_optional && self.symbols.may_be_absent(variable);
        if value.twin().is_some() != twin && !converts && !read_only && may_be_absent(bare) {
            let bare = bare.clone();
            let absent = Node::scalar(value.span, Type::Valueless, NodeKind::Opaque([].into()));
            return self.if_given(&bare, represent(value, twin, false), absent);
        }
        let value = represent(value, twin, read_only);
        if value.converted_variable().is_some_and(may_be_absent) {
            runtime(Routine::HeldIfGiven, value)
        } else {
            value
        }
    }

    /// Whether `value` is a number of another type or kind than the INTERVAL dummy, which leaves it as it is.
    pub(super) fn converts(&self, id: SymbolId, value: &Node) -> bool {
        let (dummy, wanted) = (&self.symbols[id], self.symbols.type_of(id));
        let may_be_element = matches!(&value.kind, NodeKind::Variable(_, parts) if !parts.is_empty());
        let is_number = match value.ty {
            Type::Unknown => {
                let is_null = is_null(value) || matches!(value.kind, NodeKind::Opaque(_));
                !(is_null || may_be_element && self.symbols.is_sequence_dummy(id))
            }
            ty => may_convert(ty, wanted) && ty != wanted,
        };
        is_number
            && wanted.is_interval()
            && dummy.has(Attributes::READ_ONLY)
            && !dummy.has(Attributes::POINTER | Attributes::ALLOCATABLE | Attributes::COARRAY)
            && !self
                .symbols
                .whole(value.twin().unwrap_or(value))
                .is_some_and(|array| array.has(Attributes::ASSUMED_SIZE))
    }

    fn mismatch(&mut self, callee: &str, id: SymbolId, value: &Node, interface: Interface) -> Node {
        let (dummy, wanted) = (&self.symbols[id], self.symbols.type_of(id));
        let (text, name) = (self.source.excerpt(value.span), &dummy.name);
        let help = match (wanted, value.ty) {
            _ if may_convert(value.ty, wanted)
                && self.symbols.is_sequence_dummy(id)
                && dummy.has(Attributes::READ_ONLY)
                && interface == Interface::Explicit =>
            {
                "pass a section with all its bounds, which converts as a whole".into()
            }
            (Type::Interval(_), ty) if ty.is_complex() => format!(
                "pass REAL({text}), AIMAG({text}) or ABS({text}), or declare '{name}' COMPLEX INTERVAL"
            ),
            (Type::ComplexInterval(kind), ty) if !ty.is_complex_interval() => {
                let wanted = self.spell_kind(wanted);
                format!("pass CMPLX(INTERVAL({text}), KIND={}), or declare the argument {wanted}", kind as u8)
            }
            (Type::Interval(kind) | Type::ComplexInterval(kind), ty) if ty.is_interval() => {
                format!("pass INTERVAL({text}, KIND={}), or declare both with one kind", kind as u8)
            }
            (Type::Interval(Kind::Single), _) => {
                format!("pass INTERVAL({text}, KIND=4), or declare the argument INTERVAL(4)")
            }
            (Type::Interval(_), _) => format!("pass INTERVAL({text}), or declare the argument INTERVAL"),
            _ => {
                let interval = self.symbols.spell(value.ty);
                format!(
                    "declare '{name}' {interval}, or pass a point: MID({text}), INF({text}) or SUP({text})"
                )
            }
        };
        let would_convert = may_convert(value.ty, wanted);
        let help = match interface {
            Interface::Explicit if would_convert && !dummy.has(Attributes::READ_ONLY) => {
                format!("{help}; it converts by itself if '{name}' has INTENT(IN)")
            }
            _ => help,
        };
        let (wanted, given) = (self.spell_kind(wanted), self.spell_kind(value.ty));
        self.fault(
            value.span,
            format!("this argument is {given}, but the dummy '{name}' of '{callee}' is {wanted}"),
            help,
        )
    }

    /// For something ALLOCATABLE of that rank, which takes its bounds or its absence from a variable.
    pub(super) fn held_if_needed(&self, value: Node, rank: Rank) -> Node {
        let is_unallocated =
            |variable| self.symbols.whole(variable).is_some_and(|whole| whole.has(Attributes::ALLOCATABLE));
        if value.converted_variable().is_some_and(is_unallocated) {
            runtime(Routine::HeldIfGiven, value)
        } else {
            self.with_bounds(value, rank)
        }
    }

    /// For an array of that rank which takes its bounds from `value`. A conversion alone would start them at 1.
    pub(super) fn with_bounds(&self, value: Node, rank: Rank) -> Node {
        let has_bounds = |variable| self.symbols.may_start_elsewhere(variable);
        if rank != Some(0) && value.converted_variable().is_some_and(has_bounds) {
            Node { rank, ..runtime(Routine::Held, value) }
        } else {
            value
        }
    }

    /// Whether the arguments suit the structure constructor of `ty`.
    pub(super) fn may_construct(&self, ty: TypeId, arguments: &[Argument]) -> bool {
        let symbols = &*self.symbols;
        let components = &symbols[ty].components;
        let component = |(position, argument): (usize, &Argument)| {
            let id = match &argument.keyword {
                Some(keyword) => symbols.member(ty, keyword)?,
                None => *components.get(position)?,
            };
            let (wanted, given) = (symbols.type_of(id), argument.value.ty);
            let fits =
                wanted.is_number() == given.is_number() && (wanted.is_interval() || !given.is_interval());
            let has_rank = conform(symbols[id].rank, argument.value.rank)
                && (symbols[id].rank != Some(0) || argument.value.rank.is_none_or(|rank| rank == 0));
            (fits && has_rank).then_some(id)
        };
        let Some(given) = arguments.iter().enumerate().map(component).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let is_inside = |id: SymbolId| {
            symbols[symbols[id].scope]
                .parent
                .is_some_and(|module| symbols.hosts(self.scope).any(|host| host == module))
        };
        let may_be_left_out =
            |id: SymbolId| symbols[id].has(Attributes::ALLOCATABLE | Attributes::INITIALIZED);
        given.iter().all(|&id| !symbols[id].has(Attributes::PRIVATE) || is_inside(id))
            && components.iter().all(|id| given.contains(id) || may_be_left_out(*id))
    }

    pub(super) fn structure(&mut self, span: Span, ty: TypeId, mut arguments: Vec<Argument>) -> Node {
        // With a parent that cannot be seen, positions cannot be counted.
        let is_whole = self.symbols.lineage(ty).all(|ty| self.symbols[ty].parent != Some(Type::Unknown));
        for (position, argument) in arguments.iter_mut().enumerate() {
            let component = match &argument.keyword {
                Some(keyword) => self.symbols.member(ty, keyword),
                None => self.symbols[ty].components.get(position).copied().filter(|_| is_whole),
            };
            let Some(id) = component else { continue };
            (argument.keyword, argument.dummy) = (Some(self.symbols[id].name.clone()), Some(id));
            if !self.symbols[id].has(Attributes::POINTER | Attributes::EXTERNAL) && !is_null(&argument.value)
            {
                argument.value.update(|value| {
                    let value = self.stored_in(id, value);
                    if self.symbols[id].has(Attributes::ALLOCATABLE) {
                        self.held_if_needed(value, self.symbols[id].rank)
                    } else {
                        value
                    }
                });
            }
        }
        call_node(span, (Type::Derived(ty), Some(0)), Callee::Constructor(ty), None, arguments)
    }
}

/// Whether `to` is an interval type that holds the values of `from`.
fn may_convert(from: Type, to: Type) -> bool {
    from.is_number() && to.is_interval() && (to.is_complex() || !from.is_complex())
}

pub(super) fn is_null(node: &Node) -> bool {
    matches!(&node.kind, NodeKind::Call(call) if matches!(call.callee, Callee::Standard(standard) if standard.name == "null"))
}

/// Whether two types that must agree differ in a way that involves an interval.
pub(super) fn clash(a: Type, b: Type) -> bool {
    let is_known = |ty| !matches!(ty, Type::Unknown | Type::Faulty | Type::Any | Type::Valueless);
    a != b && is_known(a) && is_known(b) && (a.is_interval() || b.is_interval())
}

/// Both interval types have one layout, so without an interface either serves.
pub(super) fn by_reference(mut arguments: Vec<Argument>) -> Vec<Argument> {
    arguments.iter_mut().for_each(|argument| argument.value.update(without_copy));
    arguments
}
