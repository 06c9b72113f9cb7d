//! What is safe to rewrite: what an expression reads, whether two are one value, and what storage two
//! variables may share. Every rewrite asks here.
//!
//! Each answer lists the cases that are known to be safe, by resolved symbol. No match has a
//! catch-all arm, so a new kind of node is unsafe until it is placed.

use super::standard::Yields;
use super::storage::{Link, links};
use super::symbols::{Attributes, Meaning, ScopeId, SymbolId, Symbols};
use super::tree::{Argument, Callee, Loop, Node, NodeKind, Part, Routine, Subscript};
use super::types::Type;

/// All that evaluating an expression depends on. It changes nothing.
#[derive(Default)]
pub struct Reads<'n> {
    /// Each designator, those inside subscripts too.
    pub variables: Vec<&'n Node>,
    /// It may read anything else too, as a PURE function may.
    pub reads_more: bool,
}

/// How a variable's storage may be reached.
struct Reach {
    root: SymbolId,
    /// Of the root and every component.
    attributes: Attributes,
}

impl Symbols {
    /// `None` unless `node`, as a statement of `scope` has it, is known to change nothing. Then it may
    /// be evaluated twice, or not at all.
    pub fn reads<'n>(&self, scope: ScopeId, node: &'n Node) -> Option<Reads<'n>> {
        let (mut reads, mut is_known) = (Reads::default(), true);
        node.walk(&mut |part| is_known = is_known && self.note_reads(scope, part, &mut reads));
        is_known.then_some(reads)
    }

    pub fn changes_nothing(&self, scope: ScopeId, node: &Node) -> bool {
        self.reads(scope, node).is_some()
    }

    /// Whether `node` is a variable that reading cannot change, and that only this program's statements can.
    pub fn is_steady(&self, scope: ScopeId, node: &Node) -> bool {
        let mut reads = Reads::default();
        matches!(node.kind, NodeKind::Variable(..))
            && self.note_reads(scope, node, &mut reads)
            && !reads.reads_more
    }

    /// For one node, without its children.
    fn note_reads<'n>(&self, scope: ScopeId, node: &'n Node, reads: &mut Reads<'n>) -> bool {
        if matches!(node.ty, Type::Unknown | Type::Faulty | Type::Any | Type::Valueless) {
            return false;
        }
        match &node.kind {
            NodeKind::Variable(id, parts) => {
                reads.variables.push(node);
                // No module that cannot be seen holds an interval.
                let may_be_other = !self.holds_intervals(node.ty) && self.may_be_hidden(scope, *id);
                reads.reads_more |= may_be_other;
                self[*id].meaning == Meaning::Data
                    && !self.attributes_along(node).contains(Attributes::VOLATILE)
                    && (parts.is_empty() || !may_be_other)
            }
            NodeKind::Call(call) => match &call.callee {
                // A module that cannot be seen may have a function of that name.
                Callee::Standard(standard) => {
                    standard.yields != Yields::Unknown && self.unseen_in(scope).is_none()
                }
                Callee::Procedure(id) => {
                    reads.reads_more = true;
                    self[*id].pure && self.unseen_in(scope).is_none()
                }
                // A finalizer may run for the value.
                Callee::Constructor(_) => false,
                Callee::StatementFunction(_) | Callee::Unresolved | Callee::Unseen(_) => false,
            },
            NodeKind::Runtime(routine, _) => match routine {
                Routine::Reduction(_) | Routine::Standard(_) | Routine::Bounds | Routine::PairBounds => true,
                Routine::ToTwin | Routine::FromTwin | Routine::Widened | Routine::Point | Routine::Given => {
                    true
                }
                Routine::Extreme(_) | Routine::ToComplex | Routine::Inspected => true,
                Routine::RandomNumber
                | Routine::Lift
                | Routine::Lifted(_)
                | Routine::Held
                | Routine::HeldIfGiven
                | Routine::Mold => false,
                Routine::ViewAsTwin | Routine::ViewOfTwin | Routine::RestAsTwin | Routine::RestOfTwin => {
                    false
                }
            },
            NodeKind::Integer(_) | NodeKind::Real(_) | NodeKind::Logical(_) | NodeKind::Interval(_) => true,
            NodeKind::Paren(_) | NodeKind::Plain(_) | NodeKind::Operation(..) | NodeKind::Convert(_) => true,
            NodeKind::Folded(_) | NodeKind::Model(_) | NodeKind::TypeSpec { .. } | NodeKind::Opaque(_) => {
                true
            }
            // The variable of an implied DO in a constructor is its own.
            NodeKind::Array(..) | NodeKind::ImpliedDo(_) => true,
            NodeKind::Conditional(_) | NodeKind::Runs(_) => false,
        }
    }

    /// Whether a module that cannot be seen may bring in another entity of the symbol's name.
    fn may_be_hidden(&self, scope: ScopeId, id: SymbolId) -> bool {
        let has_it = |host: ScopeId| self.find_in(host, &self[id].name).any(|found| found == id);
        self.hosts(scope).find(|&host| self[host].unseen || has_it(host)).is_some_and(|host| !has_it(host))
    }

    /// Whether two expressions of one statement of `scope` certainly have one value.
    pub fn is_same_value(&self, scope: ScopeId, a: &Node, b: &Node) -> bool {
        is_same_tree(a, b) && self.changes_nothing(scope, a)
    }

    /// Whether each assignment of a loop meets another's target only as that very element, and none disturbs the control.
    pub fn are_independent(&self, scope: ScopeId, control: &Loop, body: &[&[Node; 2]]) -> bool {
        let counter = &control.variable;
        let targets = || body.iter().map(|[target, _]| target);
        // The bounds are evaluated again for each section.
        let is_fixed = |bound: &Node| {
            let fits =
                matches!((bound.ty, counter.ty), (Type::Integer(Some(a)), Type::Integer(Some(b))) if a <= b);
            let reads = self.reads(scope, bound).filter(|_| fits && !bound.any(&Node::is_rewritten));
            reads.is_some_and(|reads| {
                targets().chain([counter]).all(|written| !self.disturbs(written, &reads))
            })
        };
        let is_own = |read: &Node| {
            let mut written = targets().chain([counter]);
            written.all(|written| {
                self.is_same_value(scope, written, read) || !self.may_share_storage(written, read)
            })
        };
        let is_apart = |side: &Node| {
            self.reads(scope, side)
                .is_some_and(|reads| !reads.reads_more && reads.variables.into_iter().all(is_own))
        };
        [&control.start, &control.end].into_iter().chain(&control.step).all(is_fixed)
            && body.iter().copied().flatten().all(is_apart)
    }

    /// Whether the elements of two sections are either the same, in the same order, or all different.
    pub fn are_aligned(&self, scope: ScopeId, a: &Node, b: &Node) -> bool {
        let is_index =
            |subscript: &Subscript| matches!(subscript, Subscript::Index(index) if index.rank == Some(0));
        let subscript = |a: &Subscript, b: &Subscript| {
            (is_index(a) && is_index(b)) || (!matches!(a, Subscript::Index(_)) && is_same_subscript(a, b))
        };
        let link = |a: &Link, b: &Link| {
            a.symbol == b.symbol
                && pairwise(a.subscripts.as_slice(), b.subscripts.as_slice(), |a, b| {
                    pairwise(a, b, subscript)
                })
        };
        // Two elements may point at one target.
        let has_one_pointer = links(a)
            .iter()
            .skip_while(|link| link.subscripts.is_none())
            .skip(1)
            .all(|link| !self[link.symbol].has(Attributes::POINTER));
        has_one_pointer
            && pairwise(&links(a), &links(b), link)
            && self.changes_nothing(scope, a)
            && self.changes_nothing(scope, b)
    }

    /// Whether storing into the variable `written` may change what was read.
    pub fn disturbs(&self, written: &Node, reads: &Reads) -> bool {
        reads.reads_more || reads.variables.iter().any(|read| self.may_share_storage(written, read))
    }

    /// False only if no part of one variable can be part of the other, whatever their subscripts.
    pub fn may_share_storage(&self, a: &Node, b: &Node) -> bool {
        let (Some(first), Some(second)) = (self.reach(a), self.reach(b)) else { return true };
        let either = first.attributes | second.attributes;
        if either.contains(Attributes::PARAMETER) {
            return false;
        }
        let are_both =
            |attributes| first.attributes.intersects(attributes) && second.attributes.intersects(attributes);
        let is_indirect =
            |reach: &Reach| reach.attributes.intersects(Attributes::POINTER | Attributes::ASSOCIATED);
        // EQUIVALENCE and COMMON join storage of any types. Each scope lays out a block in its own way.
        let has_two_layouts =
            self[first.root].scope != self[second.root].scope || either.contains(Attributes::ASSOCIATED);
        if either.contains(Attributes::ALIASED) || (are_both(Attributes::COMMON) && has_two_layouts) {
            return true;
        }
        if !may_hold_alike(a.ty, b.ty) {
            return false;
        }
        // A TARGET dummy may be another name for any target. Of other dummies, the standard
        // promises that nothing else changes them.
        let may_be_target = Attributes::POINTER | Attributes::TARGET;
        let is_pointed_at =
            are_both(may_be_target) && either.intersects(Attributes::POINTER | Attributes::DUMMY);
        if first.root == second.root && !is_indirect(&first) && !is_indirect(&second) {
            return links(a)
                .iter()
                .zip(&links(b))
                .all(|(a, b)| a.symbol == b.symbol || self.is_parent(a.symbol) || self.is_parent(b.symbol));
        }
        first.root == second.root || is_pointed_at || either.contains(Attributes::ASSOCIATED)
    }

    /// Whether the component is the parent type, which holds other components of the same structure.
    fn is_parent(&self, id: SymbolId) -> bool {
        matches!(self.type_of(id), Type::Derived(ty) if self[ty].name == self[id].name)
    }

    fn reach(&self, node: &Node) -> Option<Reach> {
        let NodeKind::Variable(root, _) = node.kind else { return None };
        (self[root].meaning == Meaning::Data).then(|| Reach { root, attributes: self.attributes_along(node) })
    }
}

/// Whether one piece of storage can be of both types, short of EQUIVALENCE and COMMON.
fn may_hold_alike(a: Type, b: Type) -> bool {
    let class = |ty| match ty {
        Type::Integer(_) => Some(0),
        Type::Logical(_) => Some(1),
        Type::Character => Some(2),
        // The parts of the others are REALs.
        Type::Real(_) | Type::Complex(_) | Type::Interval(_) | Type::ComplexInterval(_) => Some(3),
        Type::Derived(_) | Type::Any | Type::Valueless | Type::Unknown | Type::Faulty => None,
    };
    class(a).zip(class(b)).is_none_or(|(a, b)| a == b)
}

/// Whether the same operations apply to the same symbols and constants.
fn is_same_tree(a: &Node, b: &Node) -> bool {
    use NodeKind as N;
    let all = |a: &[Node], b: &[Node]| pairwise(a, b, is_same_tree);
    let arguments = |a: &[Argument], b: &[Argument]| {
        pairwise(a, b, |a, b| a.keyword == b.keyword && is_same_tree(&a.value, &b.value))
    };
    a.ty == b.ty
        && match &a.kind {
            N::Integer(m) => matches!(&b.kind, N::Integer(n) if m == n),
            N::Real(r) => matches!(&b.kind, N::Real(s) if r == s),
            N::Logical(p) => matches!(&b.kind, N::Logical(q) if p == q),
            N::Interval(x) => matches!(&b.kind, N::Interval(y) if x == y),
            N::Folded(p) => matches!(&b.kind, N::Folded(q) if p.1 == q.1),
            N::Variable(u, p) => {
                matches!(&b.kind, N::Variable(v, q) if u == v && pairwise(p, q, is_same_part))
            }
            N::Paren(x) => matches!(&b.kind, N::Paren(y) if is_same_tree(x, y)),
            N::Convert(x) => matches!(&b.kind, N::Convert(y) if is_same_tree(x, y)),
            N::Plain(p) => matches!(&b.kind, N::Plain(q) if p.0 == q.0 && all(&p.1, &q.1)),
            N::Operation(f, p) => matches!(&b.kind, N::Operation(g, q) if f.name == g.name && all(p, q)),
            N::Runtime(f, p) => matches!(&b.kind, N::Runtime(g, q) if f == g && arguments(p, q)),
            N::Call(p) => matches!(
                (&p.callee, &b.kind),
                (Callee::Standard(f), N::Call(q))
                    if matches!(q.callee, Callee::Standard(g) if f.name == g.name) && arguments(&p.arguments, &q.arguments)
            ),
            // Their trees do not hold all of their meaning, or no rewrite needs them.
            N::Opaque(_) | N::Array(..) | N::ImpliedDo(_) | N::Conditional(_) => false,
            N::Model(_) | N::Runs(_) | N::TypeSpec { .. } => false,
        }
}

fn is_same_part(a: &Part, b: &Part) -> bool {
    match a {
        Part::Component(p) => matches!(b, Part::Component(q) if p == q),
        Part::Subscripts(p) => matches!(b, Part::Subscripts(q) if pairwise(p, q, is_same_subscript)),
        // `%lower` and `%upper` look alike here.
        Part::Other(_) => false,
    }
}

fn is_same_subscript(a: &Subscript, b: &Subscript) -> bool {
    match a {
        Subscript::Index(i) => matches!(b, Subscript::Index(j) if is_same_tree(i, j)),
        Subscript::Range(p) => {
            let bound =
                |a: &Option<Node>, b: &Option<Node>| pairwise(a.as_slice(), b.as_slice(), is_same_tree);
            matches!(b, Subscript::Range(q) if pairwise(&p[..], &q[..], bound))
        }
    }
}

fn pairwise<T>(a: &[T], b: &[T], is_same: impl Fn(&T, &T) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b))
}
