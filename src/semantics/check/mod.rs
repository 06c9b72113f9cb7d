//! The second pass: gives every expression its type and rank, and makes interval operations explicit.

mod arguments;
mod calls;
mod complex;
mod conditionals;
mod context;
mod data;
mod declarations;
mod designators;
mod directives;
mod generics;
mod inspection;
mod interfaces;
mod intrinsics;
mod kearfott;
mod literals;
mod nodes;
mod operators;
mod overloads;
mod reliance;
mod spellings;
mod statements;
mod type_specs;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub use context::arithmetic_name;
pub use reliance::Reliance;

use super::fold;
use super::symbols::{Scope, ScopeId, ScopeKind, SymbolId, Symbols};
use super::tree::{Argument, ImpliedDo, Loop, Node, NodeKind, Watch};
use super::types::Type;
use crate::options::Options;
use crate::source::{Fault, Source, Span};
use crate::syntax::ast::{Arg, ArgValue, Expr, ExprKind, LoopControl, TypeSpec};

/// What checking learns, besides the trees.
#[derive(Default)]
pub struct Facts {
    pub faults: Vec<Fault>,
    /// The first use of a name whose declaration has a fault, which may lie in another file.
    pub faulty_name: Option<Span>,
    pub has_intervals: bool,
    /// Something would have been an interval if the file had been known to use them.
    pub undecided: bool,
    pub assumed_intrinsics: BTreeSet<(ScopeId, &'static str)>,
    pub older_procedures: BTreeSet<(ScopeId, SmolStr)>,
    pub reliances: Vec<Reliance>,
    pub watches: FxHashMap<(Span, &'static str), Watch>,
    /// Each mention of a named constant, with the scope that lists the name.
    pub constants: Vec<(ScopeId, SmolStr, Span)>,
    /// Text that the translation leaves out.
    pub dropped: Vec<Span>,
    /// The new operators in the current statement that turned out to be the user's.
    pub users_operators: Vec<Span>,
}

impl Facts {
    /// The named constants whose every mention is dropped.
    pub fn orphans(&mut self) -> Vec<(ScopeId, SmolStr)> {
        self.dropped.sort();
        self.dropped.dedup_by(|later, earlier| earlier.contains(*later));
        let mut kept = BTreeMap::new();
        for (scope, name, span) in self.constants.drain(..) {
            let before = &self.dropped[..self.dropped.partition_point(|dropped| dropped.start <= span.start)];
            *kept.entry((scope, name)).or_insert(false) |=
                !before.last().is_some_and(|dropped| dropped.contains(span));
        }
        kept.into_iter().filter(|(_, kept)| !kept).map(|(constant, _)| constant).collect()
    }
}

pub struct Checker<'a> {
    pub symbols: &'a mut Symbols,
    pub source: &'a Source,
    pub options: &'a Options,
    /// False while a used module is being read.
    pub is_own_file: bool,
    pub scope: ScopeId,
    pub facts: Facts,
    /// By the symbols that one name stands for. `None` while procedures are still being declared.
    overloads: Option<FxHashMap<Vec<SymbolId>, overloads::Overloads>>,
}

impl<'a> Checker<'a> {
    /// Starts in a new scope around the program units of `source`.
    pub fn new(
        symbols: &'a mut Symbols,
        source: &'a Source,
        options: &'a Options,
        is_own_file: bool,
    ) -> Self {
        let mut implicit = [None; 26];
        if !options.implicit_none {
            implicit.fill(Some(Type::Real(Some(options.kinds.real))));
            implicit[usize::from(b'i' - b'a')..=usize::from(b'n' - b'a')]
                .fill(Some(Type::Integer(Some(options.kinds.integer))));
        }
        let scope = symbols.add_scope(Scope {
            kind: ScopeKind::File,
            implicit: Some(implicit.into()),
            ..Scope::default()
        });
        Self { symbols, source, options, is_own_file, scope, facts: Facts::default(), overloads: None }
    }

    fn fault(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) -> Node {
        self.facts.faults.push(Fault::new(span, message, help));
        Node::faulty(span)
    }

    /// Has the running program check `node`, if it is an operation.
    fn watched(&mut self, node: Node, watch: Watch) -> Node {
        if let NodeKind::Operation(entry, _) = &node.kind {
            self.facts.watches.insert((node.span, entry.name), watch);
        }
        node
    }

    fn integer(&self) -> Type {
        Type::Integer(Some(self.options.kinds.integer))
    }

    fn logical(&self) -> Type {
        Type::Logical(Some(self.options.kinds.integer))
    }

    /// Whether the file uses intervals, for a construct whose meaning depends on that.
    fn uses_intervals(&mut self) -> bool {
        self.facts.undecided |= !self.facts.has_intervals;
        self.facts.has_intervals
    }

    pub fn expr(&mut self, expr: &Expr) -> Node {
        let span = expr.span;
        let node = match &expr.kind {
            ExprKind::Integer(text) => self.integer_literal(span, text),
            ExprKind::Real(text) => self.real_literal(span, text),
            ExprKind::Logical(text) => {
                Node::scalar(span, self.logical(), NodeKind::Logical(text.starts_with(".t")))
            }
            ExprKind::Text => Node::scalar(span, Type::Character, NodeKind::Opaque([].into())),
            ExprKind::Boz => Node::scalar(span, Type::Unknown, NodeKind::Opaque([].into())),
            ExprKind::Interval(literal) => self.interval_literal(span, literal),
            ExprKind::Name(_) | ExprKind::Apply(..) | ExprKind::Image(..) | ExprKind::Component(..) => {
                self.designator(expr)
            }
            ExprKind::Paren(inner) => {
                let inner = self.expr(inner);
                Node { span, ty: inner.ty, rank: inner.rank, kind: NodeKind::Paren(inner.into()) }
            }
            ExprKind::Tuple(parts) => self.complex_literal(span, parts),
            ExprKind::Unary(unary) => {
                let operand = self.expr(&unary.operand);
                self.operator(span, &unary.operator, unary.operator_span, vec![operand])
            }
            ExprKind::Binary(binary) => {
                let operands = vec![self.expr(&binary.left), self.expr(&binary.right)];
                self.operator(span, &binary.operator, binary.operator_span, operands)
            }
            ExprKind::Conditional(parts) => self.conditional(span, parts),
            ExprKind::Nil => Node::scalar(span, Type::Valueless, NodeKind::Opaque([].into())),
            ExprKind::Array(spec, items) => self.array(span, spec.as_deref(), items),
            ExprKind::ImpliedDo(items, control) => {
                let control = self.loop_control(control);
                let items = self.exprs(items);
                Node {
                    span,
                    ty: common_type(&items),
                    rank: Some(1),
                    kind: NodeKind::ImpliedDo(ImpliedDo { items, control }.into()),
                }
            }
        };
        self.facts.has_intervals |= self.symbols.holds_intervals(node.ty);
        node
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Node> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// An expression in a place that takes no interval; `place` names it for the message.
    fn point(&mut self, expr: &Expr, place: &str) -> Node {
        let node = self.expr(expr);
        self.no_interval(node, place)
    }

    fn no_interval(&mut self, node: Node, place: &str) -> Node {
        if !node.ty.is_interval() {
            return node;
        }
        let text = self.source.excerpt(node.span);
        let help = format!(
            "pick a point: FLOOR({text}), CEILING({text}) or NINT({text}) for an INTEGER, MID({text}) for a REAL"
        );
        self.fault(node.span, format!("an interval cannot be {place}"), help)
    }

    fn loop_control(&mut self, control: &LoopControl) -> Loop {
        let variable =
            Expr { span: control.variable.span, kind: ExprKind::Name(control.variable.text.clone()) };
        let mut variable = self.expr(&variable);
        if variable.ty.is_interval() {
            let help = "count with an INTEGER, and compute the interval from it in the loop";
            variable = self.fault(variable.span, "an interval cannot be a DO variable", help);
        }
        let mut bound = |expr| self.point(expr, "a DO bound");
        Loop {
            variable,
            start: bound(&control.start),
            end: bound(&control.end),
            step: control.step.as_ref().map(bound),
        }
    }

    fn argument(&mut self, arg: &Arg) -> Argument {
        let value = match &arg.value {
            ArgValue::Expr(expr) => self.expr(expr),
            other => {
                let (parts, start) = match other {
                    ArgValue::Range(range) => (
                        range.iter().flatten().map(|part| self.point(part, "a bound")).collect(),
                        arg.span.start,
                    ),
                    _ => (Vec::new(), self.star_start(arg)),
                };
                Node::opaque(Span::new(start, arg.span.end), Type::Unknown, parts)
            }
        };
        Argument { keyword: arg.keyword.as_ref().map(|name| name.text.clone()), ..value.into() }
    }

    fn star_start(&self, arg: &Arg) -> u32 {
        arg.span.start + memchr::memchr(b'*', self.source.slice(arg.span)).unwrap_or(0) as u32
    }

    fn arguments(&mut self, args: &[Arg]) -> Vec<Argument> {
        args.iter().map(|arg| self.argument(arg)).collect()
    }

    fn points(&mut self, args: &[Arg], place: &str) -> Vec<Node> {
        let values = self.arguments(args).into_iter().map(|argument| argument.value);
        values.map(|value| self.no_interval(value, place)).collect()
    }

    pub fn integer_value(&mut self, expr: &Expr) -> Option<i64> {
        let node = self.expr(expr);
        fold::value(self.symbols, &node)?.integer()
    }

    fn array(&mut self, span: Span, spec: Option<&TypeSpec>, items: &[Expr]) -> Node {
        let spec = spec.map(|spec| self.type_spec(spec, true));
        let mut items = self.exprs(items);
        let ty = spec.as_ref().map_or_else(|| common_type(&items), |spec| spec.ty);
        items.iter_mut().for_each(|item| item.update(|item| self.assignable(ty, item)));
        Node { span, ty, rank: Some(1), kind: NodeKind::Array(spec.map(Box::new), items.into()) }
    }
}

/// The type of an array constructor without a type of its own. Points may stand among intervals.
fn common_type(items: &[Node]) -> Type {
    let types = || items.iter().map(|item| item.ty);
    if types().any(|ty| ty == Type::Faulty) {
        return Type::Faulty;
    }
    let widest = types().filter(|ty| ty.is_interval()).max_by_key(|ty| ty.kind());
    let complex = types().find(|ty| ty.is_complex());
    let widest = widest.map(|ty| complex.unwrap_or(ty).enclosure(ty.interval_kind()));
    widest.or_else(|| types().find(|&ty| ty != Type::Unknown)).unwrap_or(Type::Unknown)
}
