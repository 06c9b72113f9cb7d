//! The typed tree. Every conversion and every interval operation is explicit in it, so that
//! folding, lowering and the linter all read one account of what a statement means.

use fortival_runtime::Interval;
use fortival_runtime::table::Entry;
use smol_str::SmolStr;

use super::constant::Constant;
use super::ids::{ProcedureId, ScopeId, SymbolId, TypeId};
use super::standard::Standard;
use super::types::{Rank, Type};
use crate::source::{Source, Span};
use crate::syntax::ast::Direction;
use crate::syntax::operator::Operator;

/// An expression. A node that semantics adds has the span of the one that it wraps.
#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub ty: Type,
    pub rank: Rank,
    pub kind: NodeKind,
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    // What keeps its text, apart from its children.
    Integer(i64),
    /// A literal, without its kind.
    Real(SmolStr),
    Logical(bool),
    Variable(SymbolId, Box<[Part]>),
    Paren(Box<Node>),
    /// An intrinsic operator of the standard, on operands that are not intervals.
    Plain(Box<(Operator, Vec<Node>)>),
    /// A reference that the compiler resolves; also a user's operator.
    Call(Box<Call>),
    /// A constructor: its type, if that is written and is an interval, and its items.
    Array(Option<Box<Node>>, Box<[Node]>),
    ImpliedDo(Box<ImpliedDo>),
    /// A test, and the operand for each answer. Only one is evaluated.
    Conditional(Box<[Node; 3]>),
    /// Anything else, such as a string.
    Opaque(Box<[Node]>),

    // What is rewritten.
    /// An interval constant, or a real literal in interval context.
    Interval(Interval),
    /// An expression that was computed at translation time, and its value.
    Folded(Box<(Node, Constant)>),
    /// An elemental operation of the runtime's table. Its interval operands have one kind.
    Operation(&'static Entry, Box<[Node]>),
    /// To this node's type. It never makes a real number complex, so what rewrites real intervals may look through it.
    Convert(Box<Node>),
    /// Any other procedure of the runtime.
    Runtime(Routine, Box<[Argument]>),
    /// A REAL of an interval's kind, whose value does not matter.
    Model(Box<Node>),
    /// A repeated DATA value that serves objects of several types: each count, and the value for it.
    Runs(Box<[(u64, Node)]>),
    /// An interval type. `bare`: in a place that takes no `TYPE()` around a derived type.
    TypeSpec {
        bare: bool,
        twin: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    /// SUM and the other array functions, by name.
    Reduction(&'static str),
    /// One of the standard's own, with an argument that the text lacks.
    Standard(&'static str),
    /// INTERVAL(R,S) of two REALs.
    Bounds,
    /// The same by the rule of Kearfott's modules.
    PairBounds,
    RandomNumber,
    /// To INTEGER(8) or INTERVAL(8), as the compiler decides.
    Lift,
    /// An operation on lifted operands, by name.
    Lifted(&'static str),
    /// A real interval as a complex one.
    ToComplex,
    /// Copies to and from the interoperable type.
    ToTwin,
    FromTwin,
    /// The same storage, seen as the other type.
    ViewAsTwin,
    ViewOfTwin,
    /// The same for an array that is passed by its first element.
    RestAsTwin,
    RestOfTwin,
    /// A converted array that keeps its lower bounds.
    Held,
    /// The same, or a scalar, which is absent or unallocated if the variable is.
    HeldIfGiven,
    /// The same without its values.
    Mold,
    /// Whether a variable is present, allocated or associated.
    Given,
    /// An interval, unless an OPTIONAL dummy is present. Then, by name, their `max` or `min`, or with `replace` the dummy.
    Extreme(&'static str),
    /// A constant interval of one point, which the compiler computes.
    Point,
    /// One step wider each way, by the rule of Kearfott's modules.
    Widened,
    /// The same value, after the runtime has looked in it for a recording's symbols. A derived type becomes its bytes.
    Inspected,
}

/// What a running program is to check at an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watch {
    /// That all points give one answer to the relation or function of this name.
    Branch(&'static str),
    /// Its domain, as Kearfott's modules do.
    Domain,
}

#[derive(Clone, Debug)]
pub enum Part {
    Component(SymbolId),
    Subscripts(Box<[Subscript]>),
    /// A substring range, cosubscripts, or a part such as `%re`.
    Other(Box<[Node]>),
}

#[derive(Clone, Debug)]
pub enum Subscript {
    Index(Node),
    Range(Box<[Option<Node>; 3]>),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    /// What stands before the `%` of a binding.
    pub object: Option<Node>,
    /// In the order written.
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub enum Callee {
    Procedure(ProcedureId),
    StatementFunction(SymbolId),
    /// Each argument has its keyword.
    Standard(&'static Standard),
    /// A structure constructor. Each argument has its component's name as keyword.
    Constructor(TypeId),
    /// A generic or an operator whose specific procedure only the compiler can tell.
    Unresolved,
    /// A procedure without a visible interface, or a name from a module that cannot be seen.
    Unseen(SmolStr),
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub keyword: Option<SmolStr>,
    /// A `*` or a range is `Opaque`.
    pub value: Node,
    /// The dummy or component that takes it, if that is known.
    pub dummy: Option<SymbolId>,
}

#[derive(Clone, Debug)]
pub struct ImpliedDo {
    pub items: Vec<Node>,
    pub control: Loop,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub variable: Node,
    pub start: Node,
    pub end: Node,
    pub step: Option<Node>,
}

/// READ, WRITE or PRINT.
#[derive(Clone, Debug)]
pub struct Transfer {
    pub direction: Direction,
    /// Without parentheses, the format is the only entry of `control`.
    pub parenthesised: bool,
    pub control: Vec<Argument>,
    pub items: Vec<Node>,
}

/// The variables of one REDUCTION clause of an OpenMP directive, of which some are intervals.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// From the operator to the last variable.
    pub span: Span,
    pub operator: Span,
    pub combiner: &'static Entry,
    pub identity: Interval,
    pub variables: Vec<Node>,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    /// Without a construct's name.
    pub span: Span,
    pub scope: ScopeId,
    pub sharpen: bool,
    pub kind: StmtKind,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    /// Target and value; also a statement function's definition.
    Assign(Box<[Node; 2]>),
    /// A logical IF and its action.
    If(Box<(Node, Stmt)>),
    /// A WHERE or FORALL statement: its header's expressions, and its assignment.
    Masked(Vec<Node>, Box<Stmt>),
    Do(Box<Loop>),
    Transfer(Box<Transfer>),
    /// A directive: its reductions of intervals, and the expressions in its other clauses.
    Reductions(Vec<Reduction>, Vec<Node>),
    /// A list of names, with false beside each that the translation lacks. `needs_entry`: without
    /// any, the statement would mean something else.
    Pruned {
        entries: Vec<(Span, bool)>,
        needs_entry: bool,
    },
    /// A USE of Kearfott's module.
    Dropped,
    /// A USE of a module that comes with the language: the place of its name, and its compiled name.
    BuiltInUse(Span, &'static str),
    /// CALL SIMINI, which need not exist.
    Simini,
    /// The same where nothing impure may be called.
    NoAction,
    /// The expressions of any other statement, in order. The syntax tree has its structure.
    Other(Vec<Node>),
}

macro_rules! children {
    ($name:ident, $iter:ident $(, $mut:tt)?) => {
        /// Calls `visit` on each child, in the order of the text unless keywords changed it.
        pub fn $name<'a>(&'a $($mut)? self, visit: &mut dyn FnMut(&'a $($mut)? Node)) {
            match &$($mut)? self.kind {
                NodeKind::Variable(_, parts) => {
                    for part in parts.$iter() {
                        match part {
                            Part::Component(_) => {}
                            Part::Other(nodes) => nodes.$iter().for_each(&mut *visit),
                            Part::Subscripts(subscripts) => subscripts.$iter().for_each(|subscript| match subscript {
                                Subscript::Index(index) => visit(index),
                                Subscript::Range(range) => range.$iter().flatten().for_each(&mut *visit),
                            }),
                        }
                    }
                }
                NodeKind::Paren(inner) | NodeKind::Convert(inner) | NodeKind::Model(inner) => visit(inner),
                NodeKind::Folded(folded) => visit(&$($mut)? folded.0),
                NodeKind::Conditional(parts) => parts.$iter().for_each(visit),
                NodeKind::Runs(runs) => runs.$iter().for_each(|run| visit(&$($mut)? run.1)),
                NodeKind::Plain(plain) => plain.1.$iter().for_each(visit),
                NodeKind::Opaque(nodes) | NodeKind::Operation(_, nodes) => nodes.$iter().for_each(visit),
                NodeKind::Array(spec, items) => {
                    spec.$iter().for_each(|spec| visit(spec));
                    items.$iter().for_each(visit);
                }
                NodeKind::Call(call) => {
                    let Call { object, arguments, .. } = &$($mut)? **call;
                    object.$iter().chain(arguments.$iter().map(|argument| &$($mut)? argument.value)).for_each(visit);
                }
                NodeKind::Runtime(_, arguments) => arguments.$iter().for_each(|argument| visit(&$($mut)? argument.value)),
                NodeKind::ImpliedDo(implied) => {
                    let ImpliedDo { items, control: Loop { variable, start, end, step } } = &$($mut)? **implied;
                    items.$iter().chain([variable, start, end]).chain(step).for_each(visit);
                }
                NodeKind::Integer(_) | NodeKind::Real(_) | NodeKind::Logical(_) => {}
                NodeKind::Interval(_) | NodeKind::TypeSpec { .. } => {}
            }
        }
    };
}

impl Node {
    children!(children, iter);
    children!(children_mut, iter_mut, mut);

    pub fn scalar(span: Span, ty: Type, kind: NodeKind) -> Self {
        Self { span, ty, rank: Some(0), kind }
    }

    pub fn opaque(span: Span, ty: Type, children: Vec<Node>) -> Self {
        Self { span, ty, rank: None, kind: NodeKind::Opaque(children.into()) }
    }

    pub fn faulty(span: Span) -> Self {
        Self::opaque(span, Type::Faulty, Vec::new())
    }

    /// A node of type `ty` around this one.
    pub fn wrap(self, ty: Type, kind: impl FnOnce(Self) -> NodeKind) -> Self {
        Self { span: self.span, ty, rank: self.rank, kind: kind(self) }
    }

    /// Replaces the node by what `change` makes of it.
    pub fn update(&mut self, change: impl FnOnce(Self) -> Self) {
        *self = change(std::mem::replace(self, Self::faulty(self.span)));
    }

    /// Calls `visit` on this node and all below it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Node)) {
        visit(self);
        self.children(&mut |child| child.walk(visit));
    }

    pub fn any(&self, test: &dyn Fn(&Node) -> bool) -> bool {
        let mut found = test(self);
        self.children(&mut |child| found = found || child.any(test));
        found
    }

    pub fn without_parens(&self) -> &Self {
        match &self.kind {
            NodeKind::Paren(inner) => inner.without_parens(),
            _ => self,
        }
    }

    /// The table's name for this operation, and its operands.
    pub fn operation(&self) -> Option<(&'static str, &[Node])> {
        match &self.without_parens().kind {
            NodeKind::Operation(entry, operands) => Some((entry.name, operands)),
            _ => None,
        }
    }

    /// The two parts, if this is a COMPLEX literal.
    pub fn complex_parts(&self) -> Option<&[Node]> {
        let NodeKind::Opaque(parts) = &self.kind else { return None };
        let is_part = |part: &Node| part.ty.is_point() || part.ty == Type::Unknown;
        (matches!(self.ty, Type::Complex(_)) && parts.len() == 2 && parts.iter().all(is_part))
            .then_some(parts)
    }

    /// The variable or function of the interoperable type that this node copies.
    pub fn twin(&self) -> Option<&Node> {
        match &self.kind {
            NodeKind::Runtime(Routine::FromTwin, arguments) => Some(&arguments[0].value),
            _ => None,
        }
    }

    /// The variable that this node stands for in another type, where the text names no conversion.
    pub fn converted_variable(&self) -> Option<&Node> {
        use Routine::{FromTwin, ToComplex, ToTwin, Widened};
        let inner = match &self.kind {
            NodeKind::Convert(inner) => inner,
            NodeKind::Runtime(FromTwin | ToTwin | ToComplex | Widened, arguments) => &arguments[0].value,
            _ => return None,
        };
        let is_variable = matches!(inner.kind, NodeKind::Variable(..));
        (inner.span == self.span)
            .then(|| if is_variable { Some(inner) } else { inner.converted_variable() })?
    }

    /// The value of an INTEGER literal with any sign, or of a folded INTEGER.
    pub fn literal_integer(&self) -> Option<i64> {
        match &self.without_parens().kind {
            NodeKind::Integer(n) => Some(*n),
            NodeKind::Folded(folded) => folded.1.integer(),
            NodeKind::Plain(plain) if plain.0 == Operator::Minus && plain.1.len() == 1 => {
                plain.1[0].literal_integer()?.checked_neg()
            }
            _ => None,
        }
    }

    /// Whether evaluating it twice, or not at all, makes no difference.
    pub fn is_repeatable(&self) -> bool {
        !self.any(&|part| match &part.kind {
            NodeKind::Call(call) => !matches!(call.callee, Callee::Standard(_)),
            _ => part.ty == Type::Unknown,
        })
    }

    /// Whether the two have one text, but for blanks and letter case. That does not make them one value:
    /// a node has the text of what it wraps. See `Symbols::is_same_value`.
    pub fn is_written_like(&self, other: &Self, source: &Source) -> bool {
        source.letters(self.span).eq(source.letters(other.span))
            && !self.any(&|part| part.ty == Type::Character)
    }

    /// Whether translation replaces this node's text, and not just that of its children.
    pub fn is_rewritten(&self) -> bool {
        use NodeKind::*;
        matches!(
            self.kind,
            Interval(_)
                | Folded(_)
                | Operation(..)
                | Convert(_)
                | Runtime(..)
                | Model(_)
                | Runs(_)
                | TypeSpec { .. }
        )
    }
}

impl From<Node> for Argument {
    fn from(value: Node) -> Self {
        Self { keyword: None, value, dummy: None }
    }
}

/// The argument with that keyword.
pub fn keyed<'a>(arguments: &'a [Argument], keyword: &str) -> Option<&'a Node> {
    arguments
        .iter()
        .find(|argument| argument.keyword.as_deref() == Some(keyword))
        .map(|argument| &argument.value)
}

impl Stmt {
    /// Calls `visit` on each expression of the statement, and of one nested in it.
    pub fn expressions<'a>(&'a self, visit: &mut dyn FnMut(&'a Node)) {
        match &self.kind {
            StmtKind::Assign(sides) => sides.iter().for_each(visit),
            StmtKind::If(parts) => {
                visit(&parts.0);
                parts.1.expressions(visit);
            }
            StmtKind::Masked(header, action) => {
                header.iter().for_each(&mut *visit);
                action.expressions(visit);
            }
            StmtKind::Do(control) => {
                [&control.variable, &control.start, &control.end]
                    .into_iter()
                    .chain(&control.step)
                    .for_each(visit);
            }
            StmtKind::Transfer(transfer) => {
                transfer
                    .control
                    .iter()
                    .map(|argument| &argument.value)
                    .chain(&transfer.items)
                    .for_each(visit);
            }
            StmtKind::Other(nodes) | StmtKind::Reductions(_, nodes) => nodes.iter().for_each(visit),
            StmtKind::Pruned { .. }
            | StmtKind::Dropped
            | StmtKind::BuiltInUse(..)
            | StmtKind::Simini
            | StmtKind::NoAction => {}
        }
    }
}

/// The variable or component that a designator ends in.
pub fn last_symbol(id: SymbolId, parts: &[Part]) -> SymbolId {
    let component = |part: &Part| if let Part::Component(component) = part { Some(*component) } else { None };
    parts.iter().rev().find_map(component).unwrap_or(id)
}
