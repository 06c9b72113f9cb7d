//! Arrays whose elements lie between other data, as those of `t%v` do and those of a pointer may.
//!
//! gfortran 12 computes with them correctly, but passes some to procedures with a wrong address or
//! stride. The translation makes calls where the source has none, so it must know which they are.

use super::symbols::{Attributes, SymbolId, Symbols};
use super::tree::{Node, NodeKind, Part, Subscript};

/// A name in a designator, and what follows it.
struct Link<'n> {
    symbol: SymbolId,
    subscripts: Option<&'n [Subscript]>,
    is_last: bool,
}

fn links(node: &Node) -> Vec<Link<'_>> {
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

impl Symbols {
    /// The part of a designator that gives it its rank.
    fn array_part<'n>(&self, node: &'n Node) -> Option<Link<'n>> {
        let is_many =
            |subscript: &Subscript| !matches!(subscript, Subscript::Index(index) if index.rank == Some(0));
        links(node).into_iter().find(|link| {
            self[link.symbol].rank != Some(0) && link.subscripts.is_none_or(|all| all.iter().any(is_many))
        })
    }

    fn may_have_gaps(&self, id: SymbolId) -> bool {
        self[id].rank != Some(0) && self[id].has(Attributes::POINTER | Attributes::INTERLEAVED)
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
            Some(_) => !self.may_have_gaps(array.symbol),
            None => array.is_last,
        })
    }

    /// The same for any section that could be made of this element.
    pub fn has_sound_sections(&self, element: &Node) -> bool {
        !links(element).iter().any(|link| self.may_have_gaps(link.symbol))
    }
}
