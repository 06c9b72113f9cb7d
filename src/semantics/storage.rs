//! What a designator names, and how its elements lie.
//!
//! Those of `t%v` lie between other data, and those of a pointer or a polymorphic array may. gfortran 12
//! computes with them correctly, but passes some to procedures with a wrong address or stride. The
//! translation makes calls where the source has none, so it must know which they are.

use super::symbols::{Attributes, ScopeId, ScopeKind, Symbol, SymbolId, Symbols};
use super::tree::{Node, NodeKind, Part, Subscript};
use crate::options::Dialect;

/// A name in a designator, and what follows it.
pub struct Link<'n> {
    pub symbol: SymbolId,
    pub subscripts: Option<&'n [Subscript]>,
    pub is_last: bool,
}

/// Empty unless `node` is a variable.
pub fn links(node: &Node) -> Vec<Link<'_>> {
    let NodeKind::Variable(root, parts) = &node.kind else { return Vec::new() };
    let named = |symbol| Link { symbol, subscripts: None, is_last: true };
    let (mut links, mut last) = (Vec::new(), named(*root));
    for part in parts {
        match part {
            Part::Component(id) => {
                links.push(Link { is_last: false, ..std::mem::replace(&mut last, named(*id)) })
            }
            Part::Subscripts(subscripts) => last.subscripts = Some(subscripts),
            Part::Other(_) => last.is_last = false,
        }
    }
    links.push(last);
    links
}

/// Whether it is a variable that can be passed without a copy: no vector subscript and no image.
pub fn is_section(node: &Node) -> bool {
    let is_plain = |part: &Part| match part {
        Part::Component(_) => true,
        Part::Subscripts(subscripts) => subscripts
            .iter()
            .all(|subscript| !matches!(subscript, Subscript::Index(index) if index.rank != Some(0))),
        Part::Other(_) => false,
    };
    matches!(&node.kind, NodeKind::Variable(_, parts) if parts.iter().all(is_plain))
}

impl Symbols {
    /// The variable or component that `node` names whole, with its own bounds and attributes.
    pub fn whole(&self, node: &Node) -> Option<&Symbol> {
        let last = links(node).pop().filter(|last| last.is_last && last.subscripts.is_none())?;
        Some(&self[last.symbol]).filter(|symbol| symbol.rank == node.rank)
    }

    /// Those of every name in a designator.
    pub fn attributes_along(&self, node: &Node) -> Attributes {
        links(node).iter().map(|link| self[link.symbol].attributes).collect()
    }

    /// Whether LBOUND of `node` may be other than 1.
    pub fn may_start_elsewhere(&self, node: &Node) -> bool {
        match self.whole(node) {
            Some(array) if array.rank != Some(0) => {
                array.has(Attributes::ALLOCATABLE | Attributes::POINTER) || !array.has(Attributes::FROM_ONE)
            }
            Some(_) => false,
            None => node.rank.is_none() && matches!(node.kind, NodeKind::Variable(..)),
        }
    }

    /// Whether a statement of `scope` may point at the variable. A PURE procedure may only at its own.
    pub fn may_point_at(&self, scope: ScopeId, node: &Node) -> bool {
        let is_own = |link: &Link| {
            let symbol = &self[link.symbol];
            self.unit(symbol.scope) == self.unit(scope) && !symbol.has(Attributes::DUMMY | Attributes::COMMON)
        };
        !self.is_pure(scope) || links(node).first().is_some_and(is_own)
    }

    /// Whether an OPTIONAL dummy could find the variable absent.
    pub fn may_be_absent(&self, node: &Node) -> bool {
        let may_lack = Attributes::OPTIONAL | Attributes::ALLOCATABLE | Attributes::POINTER;
        self.whole(node).is_some_and(|whole| whole.has(may_lack))
    }

    /// Whether the dummy is an array of explicit shape or assumed size, which takes a sequence of elements.
    pub fn is_sequence_dummy(&self, id: SymbolId) -> bool {
        self[id].rank.is_some_and(|rank| rank > 0) && !self[id].has(Attributes::OPEN_SHAPE)
    }

    /// The part of a designator that gives it its rank.
    pub fn array_part<'n>(&self, node: &'n Node) -> Option<Link<'n>> {
        let is_many =
            |subscript: &Subscript| !matches!(subscript, Subscript::Index(index) if index.rank == Some(0));
        links(node).into_iter().find(|link| {
            self[link.symbol].rank != Some(0) && link.subscripts.is_none_or(|all| all.iter().any(is_many))
        })
    }

    pub fn may_have_gaps(&self, id: SymbolId) -> bool {
        let symbol = &self[id];
        let is_pointer = symbol.has(Attributes::POINTER) && !symbol.has(Attributes::CONTIGUOUS);
        symbol.rank != Some(0) && (is_pointer || symbol.has(Attributes::INTERLEAVED))
    }

    /// For an array of intervals that gfortran may address wrongly: the pointer or associate name with the gaps.
    pub fn gapped_array<'n>(&self, node: &'n Node) -> Option<Link<'n>> {
        let is_twin = links(node).last().is_some_and(|last| self.is_twin(last.symbol));
        let is_concerned =
            self.dialect == Dialect::Gnu && node.ty.is_interval() && !is_twin && is_section(node);
        self.array_part(node)
            .filter(|array| is_concerned && node.rank.is_some() && self.may_have_gaps(array.symbol))
    }

    pub fn is_interleaved(&self, node: &Node) -> bool {
        self.array_part(node).is_some_and(|array| !array.is_last || self.may_have_gaps(array.symbol))
    }

    /// Whether one side may be a pointer to components that the other names, which gfortran overlooks.
    pub fn may_overlap_unseen(&self, target: &Node, value: &Node) -> bool {
        let is_pointer =
            |node: &Node| self.array_part(node).is_some_and(|array| self.may_have_gaps(array.symbol));
        let is_component = |node: &Node| {
            self.array_part(node)
                .is_some_and(|array| !array.is_last || self[array.symbol].has(Attributes::INTERLEAVED))
        };
        let in_value = |test: &dyn Fn(&Node) -> bool| value.any(&|node| node.ty == target.ty && test(node));
        is_pointer(target) && in_value(&is_component) || is_component(target) && in_value(&is_pointer)
    }

    /// Whether the runtime's evaluator gets the variable's own elements, or a copy that is copied back.
    pub fn reaches_evaluator(&self, node: &Node) -> bool {
        self.array_part(node).is_none_or(|array| match array.subscripts {
            _ if self.may_lack_span(array.symbol) || self.may_pass_for_intrinsic(array.symbol) => false,
            Some(_) => !self.may_have_gaps(array.symbol) && !self[array.symbol].has(Attributes::POLYMORPHIC),
            None => array.is_last,
        })
    }

    /// gfortran may take a BLOCK's variable for the intrinsic of its name, if it first meets it as an argument.
    pub fn may_pass_for_intrinsic(&self, id: SymbolId) -> bool {
        self[self[id].scope].kind == ScopeKind::Block && super::standard::find(&self[id].name).is_some()
    }

    /// gfortran leaves the distance between elements unset in an array that it allocates for the result of
    /// RESHAPE or the like, and reads it for BIND(C). Translation mends that only for arrays of intervals.
    pub fn may_lack_span(&self, id: SymbolId) -> bool {
        self.dialect == Dialect::Gnu
            && self[id].has(Attributes::ALLOCATABLE | Attributes::ASSOCIATED)
            && !self.type_of(id).is_interval()
    }

    /// The same for any section that could be made of this element.
    pub fn has_sound_sections(&self, element: &Node) -> bool {
        let is_sound = |link: &Link| {
            let symbol = &self[link.symbol];
            symbol.rank == Some(0)
                || !(self.may_have_gaps(link.symbol) || symbol.has(Attributes::POLYMORPHIC))
        };
        links(element).iter().all(is_sound)
    }
}
