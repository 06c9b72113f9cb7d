//! Names, and what follows them: subscripts, components and argument lists.

use fortival_runtime::Kind;
use smol_str::SmolStr;

use super::Checker;
use super::context::{folded_integer, runtime};
use crate::semantics::constant::Scalar;
use crate::semantics::symbols::{Attributes, Meaning, ScopeId, ScopeKind, SymbolId};
use crate::semantics::tree::{Node, NodeKind, Part, Routine, Subscript};
use crate::semantics::types::{Rank, Type};
use crate::source::Span;
use crate::syntax::ast::{Arg, ArgValue, Expr, ExprKind, Name};

/// A designator, as far as it has been read.
struct Chain {
    node: Node,
    /// The variable or component that it ends in, until that has its subscripts.
    open: Option<SymbolId>,
    /// The rank of what stands before that.
    outer_rank: Rank,
    twin: bool,
}

impl Chain {
    fn closed(node: Node) -> Self {
        Self { node, open: None, outer_rank: Some(0), twin: false }
    }

    fn extend(self, span: Span, part: Part, ty: Type, rank: Rank) -> Node {
        let kind = match self.node.kind {
            NodeKind::Variable(symbol, parts) => {
                NodeKind::Variable(symbol, parts.into_iter().chain([part]).collect())
            }
            _ => {
                let inner = match part {
                    Part::Component(_) => Vec::new(),
                    Part::Other(nodes) => nodes.into(),
                    Part::Subscripts(subscripts) => {
                        subscripts.into_iter().flat_map(Subscript::into_nodes).collect()
                    }
                };
                NodeKind::Opaque([self.node].into_iter().chain(inner).collect())
            }
        };
        Node { span, ty, rank, kind }
    }
}

impl Subscript {
    fn into_nodes(self) -> Vec<Node> {
        match self {
            Self::Index(index) => vec![index],
            Self::Range(range) => range.into_iter().flatten().collect(),
        }
    }
}

/// At most one part of a designator has a rank.
fn joint_rank(outer: Rank, inner: Rank) -> Rank {
    crate::semantics::types::elemental_rank([outer, inner])
}

fn has_range(args: &[Arg]) -> bool {
    args.iter().any(|arg| matches!(arg.value, ArgValue::Range(_)))
}

impl Checker<'_> {
    pub(super) fn designator(&mut self, expr: &Expr) -> Node {
        let Chain { node, twin, .. } = self.chain(expr);
        if twin { runtime(Routine::FromTwin, node) } else { node }
    }

    fn chain(&mut self, expr: &Expr) -> Chain {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Name(name) => self.variable(span, name),
            ExprKind::Component(base, name) => {
                let base = self.chain(base);
                self.component(span, base, name)
            }
            ExprKind::Image(base, args) => {
                let base = self.chain(base);
                let (ty, rank, twin) = (base.node.ty, base.node.rank, base.twin);
                let part = Part::Other(self.points(args, "a subscript").into());
                Chain { twin, ..Chain::closed(base.extend(span, part, ty, rank)) }
            }
            ExprKind::Apply(base, args) => {
                let base = match &base.kind {
                    ExprKind::Name(name) if !self.takes_subscripts(name, args) => {
                        return Chain::closed(self.call(
                            span,
                            &Name { text: name.clone(), span: base.span },
                            args,
                            true,
                        ));
                    }
                    ExprKind::Component(object, name) => {
                        let object = self.chain(object);
                        if self.is_binding(object.node.ty, &name.text) {
                            return Chain::closed(self.bound_call(span, object.node, &name.text, args));
                        }
                        self.component(base.span, object, name)
                    }
                    _ => self.chain(base),
                };
                self.subscripts(span, base, args)
            }
            _ => Chain::closed(self.expr(expr)),
        }
    }

    /// The target of a CALL statement.
    pub(super) fn subroutine_call(&mut self, expr: &Expr) -> Node {
        let (callee, args) = match &expr.kind {
            ExprKind::Apply(callee, args) => (&**callee, &args[..]),
            _ => (expr, &[][..]),
        };
        match &callee.kind {
            ExprKind::Name(name) => {
                self.call(expr.span, &Name { text: name.clone(), span: callee.span }, args, false)
            }
            ExprKind::Component(object, name) => {
                let object = self.chain(object).node;
                self.bound_call(expr.span, object, &name.text, args)
            }
            _ => self.expr(expr),
        }
    }

    pub(super) fn takes_subscripts(&self, name: &str, args: &[Arg]) -> bool {
        let is_array = |id: SymbolId| {
            let symbol = &self.symbols[id];
            symbol.meaning == Meaning::Data
                && symbol.rank != Some(0)
                && !symbol.has(Attributes::IMPLIED | Attributes::EXTERNAL)
        };
        has_range(args) || self.symbols.find(self.scope, name).is_some_and(is_array)
    }

    fn is_binding(&self, ty: Type, name: &str) -> bool {
        let Type::Derived(ty) = ty else { return false };
        self.symbols
            .member(ty, name)
            .is_some_and(|id| self.symbols[id].is_generic() || self.symbols[id].has(Attributes::EXTERNAL))
    }

    /// Declares a name that no statement declares.
    pub fn imply(&mut self, name: &SmolStr, span: Span) -> SymbolId {
        let unit = self.symbols.unit(self.scope);
        let is_interval = self.symbols.implicit_type(self.scope, name).is_some_and(Type::is_interval);
        let hidden =
            (self.symbols.unseen_in(self.scope).is_some() && !is_interval) || name.starts_with("omp_");
        let id = self.symbols.enter(unit, name, self.is_own_file.then_some(span));
        let symbol = &mut self.symbols[id];
        symbol.attributes |= Attributes::IMPLIED;
        if hidden {
            (symbol.declared_type, symbol.rank) = (Some(Type::Unknown), None);
        }
        id
    }

    fn variable(&mut self, span: Span, name: &SmolStr) -> Chain {
        let id = match self.symbols.find(self.scope, name) {
            Some(id) if self.symbols[id].meaning != Meaning::Kearfott => id,
            Some(id) if let Some(x) = super::kearfott::constant(&self.symbols[id].name) => {
                return Chain::closed(Node::scalar(
                    span,
                    Type::Interval(Kind::Double),
                    NodeKind::Interval(x),
                ));
            }
            _ => self.imply(name, span),
        };
        if self.symbols[id].has(Attributes::PARAMETER) && self.is_own_file {
            let holder =
                self.symbols.hosts(self.scope).find(|&scope| self.symbols[scope].names.contains_key(name));
            let may_warn = |&scope: &ScopeId| {
                !matches!(self.symbols[scope].kind, ScopeKind::Module | ScopeKind::Submodule)
            };
            self.facts.constants.extend(holder.filter(may_warn).map(|holder| (holder, name.clone(), span)));
        }
        let (ty, rank) = self.value_of(id, span);
        let node = Node { span, ty, rank, kind: NodeKind::Variable(id, [].into()) };
        Chain {
            node,
            open: Some(id),
            outer_rank: Some(0),
            twin: ty.is_interval() && self.symbols.is_twin(id),
        }
    }

    /// The type and rank that a name has where it stands alone.
    pub(super) fn value_of(&mut self, id: SymbolId, span: Span) -> (Type, Rank) {
        let symbol = &self.symbols[id];
        match symbol.meaning {
            Meaning::Unseen => (Type::Unknown, None),
            Meaning::Data if !symbol.has(Attributes::EXTERNAL) => {
                let (ty, rank) = (self.symbols.type_of(id), symbol.rank);
                if ty == Type::Faulty {
                    self.facts.faulty_name.get_or_insert(span);
                }
                (ty, rank)
            }
            _ => (Type::Valueless, Some(0)),
        }
    }

    fn component(&mut self, span: Span, base: Chain, name: &Name) -> Chain {
        let outer_rank = base.node.rank;
        let (ty, rank) = match (base.node.ty, name.text.as_str()) {
            (Type::Derived(ty), text) if let Some(id) = self.symbols.member(ty, text) => {
                let (ty, rank) = self.value_of(id, name.span);
                let node = base.extend(span, Part::Component(id), ty, joint_rank(outer_rank, rank));
                return Chain {
                    node,
                    open: Some(id),
                    outer_rank,
                    twin: ty.is_interval() && self.symbols.is_twin(id),
                };
            }
            (Type::ComplexInterval(kind), "re" | "im") => {
                let (ty, twin) = (Type::Interval(kind), base.twin);
                let id = self.symbols.complex_part(&name.text, ty, twin);
                return Chain {
                    twin,
                    ..Chain::closed(base.extend(span, Part::Component(id), ty, outer_rank))
                };
            }
            (Type::Interval(kind) | Type::ComplexInterval(kind), "kind") => {
                return Chain::closed(folded_integer(
                    Node { span, ..base.node },
                    kind as i128,
                    self.integer(),
                ));
            }
            (Type::Interval(kind), "lower" | "upper") if self.symbols.is_kearfott(self.scope) => {
                let ty = Type::Real(Some(kind as u8));
                // The modules' constants have no name in the translation.
                if let NodeKind::Interval(x) = base.node.kind {
                    let bound = Scalar::Real(if name.text == "lower" { x.lo } else { x.hi });
                    return Chain::closed(Node::scalar(
                        span,
                        ty,
                        NodeKind::Folded((base.node, bound.into()).into()),
                    ));
                }
                (ty, outer_rank)
            }
            (Type::Interval(_), _) => {
                let text = self.source.excerpt(base.node.span);
                let help = format!(
                    "its bounds are INF({text}) and SUP({text}), and INTERVAL(A, B) makes one from bounds"
                );
                return Chain::closed(self.fault(
                    name.span,
                    format!("an interval has no component '{}'", name.text),
                    help,
                ));
            }
            (Type::ComplexInterval(_), _) => {
                let message = format!("a complex interval has no component '{}'", name.text);
                return Chain::closed(self.fault(name.span, message, "its parts are %RE and %IM"));
            }
            (Type::Complex(kind), "re" | "im") => (Type::Real(kind), outer_rank),
            (Type::Faulty, _) => (Type::Faulty, None),
            (Type::Derived(_) | Type::Unknown | Type::Any, _) => (Type::Unknown, None),
            _ => (self.integer(), Some(0)),
        };
        Chain::closed(base.extend(span, Part::Other([].into()), ty, rank))
    }

    fn subscripts(&mut self, span: Span, base: Chain, args: &[Arg]) -> Chain {
        let (ty, twin) = (base.node.ty, base.twin);
        if base.open.is_none_or(|id| self.symbols[id].rank == Some(0)) || ty == Type::Unknown {
            // A substring; or what may be a binding of a type that cannot be seen.
            let hidden = matches!(ty, Type::Unknown | Type::Faulty);
            let parts = if hidden {
                self.arguments(args).into_iter().map(|argument| argument.value).collect()
            } else {
                self.points(args, "a subscript")
            };
            let rank = base.node.rank.filter(|_| !hidden);
            return Chain::closed(base.extend(span, Part::Other(parts.into()), ty, rank));
        }
        let mut rank = Some(0u8);
        let mut subscript = |arg: &Arg| {
            let (subscript, adds) = match &arg.value {
                ArgValue::Expr(index) => {
                    let index = self.point(index, "a subscript");
                    let adds = index.rank;
                    (Subscript::Index(index), adds)
                }
                ArgValue::Range(range) => {
                    let range = range.each_ref().map(|part| Some(self.point(part.as_ref()?, "a subscript")));
                    (Subscript::Range(range.into()), Some(1))
                }
                ArgValue::Star | ArgValue::AnyRank => (Subscript::Range([None, None, None].into()), Some(1)),
            };
            rank = rank.zip(adds).map(|(rank, adds)| rank.saturating_add(adds));
            subscript
        };
        let subscripts = args.iter().map(&mut subscript).collect();
        let rank = joint_rank(base.outer_rank, rank);
        Chain { twin, ..Chain::closed(base.extend(span, Part::Subscripts(subscripts), ty, rank)) }
    }
}
