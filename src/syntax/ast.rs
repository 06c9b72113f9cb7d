//! The syntax tree of one statement. No name in it is resolved.

use smol_str::SmolStr;

use super::operator::Operator;
use crate::source::Span;

/// In lower case. A generic specification such as `operator(+)` counts as a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: SmolStr,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// Literals hold their text in lower case, with any `_kind`.
    Integer(SmolStr),
    Real(SmolStr),
    Logical(SmolStr),
    /// A string or a Hollerith constant.
    Text,
    Boz,
    Interval(Box<IntervalLiteral>),
    Name(SmolStr),
    /// `a(i)`: an element, a section, a substring, a function reference or a structure constructor.
    Apply(Box<Expr>, Vec<Arg>),
    /// `a[i]`
    Image(Box<Expr>, Vec<Arg>),
    Component(Box<Expr>, Box<Name>),
    Paren(Box<Expr>),
    /// `(a, b)`: a complex constant, or a list of labels or equivalent objects.
    Tuple(Vec<Expr>),
    Unary(Box<Unary>),
    Binary(Box<Binary>),
    Array(Option<Box<TypeSpec>>, Vec<Expr>),
    ImpliedDo(Vec<Expr>, Box<LoopControl>),
    /// `(test ? first : second)`. In a chain, the second is one without parentheses.
    Conditional(Box<[Expr; 3]>),
    /// `.NIL.`: an argument that is absent.
    Nil,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unary {
    pub operator: Operator,
    pub operator_span: Span,
    pub operand: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binary {
    pub operator: Operator,
    pub operator_span: Span,
    pub left: Expr,
    pub right: Expr,
}

/// `(<a,b>)_kind`. Semantics checks that each part is a literal.
#[derive(Clone, Debug, PartialEq)]
pub struct IntervalLiteral {
    pub lower: Bound,
    pub upper: Option<Bound>,
    pub kind: Option<Name>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub span: Span,
    pub negative: bool,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LoopControl {
    pub variable: Name,
    pub start: Expr,
    pub end: Expr,
    pub step: Option<Expr>,
}

/// One entry of a parenthesised list: an argument, subscript, bound, specifier or association.
#[derive(Clone, Debug, PartialEq)]
pub struct Arg {
    pub span: Span,
    pub keyword: Option<Box<Name>>,
    pub value: ArgValue,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ArgValue {
    Expr(Expr),
    /// `lower:upper:stride`; an upper bound `*` reads as absent.
    Range(Box<[Option<Expr>; 3]>),
    /// `*`, or an alternate return.
    Star,
    /// `..`
    AnyRank,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BaseType {
    Integer,
    Byte,
    Real,
    DoublePrecision,
    Complex,
    DoubleComplex,
    Logical,
    Character,
    Interval,
    ComplexInterval,
    /// `TYPE(...)`, or a derived type's bare name; the selector's first entry names the type.
    Type,
    Class,
}

impl BaseType {
    pub fn is_interval(self) -> bool {
        matches!(self, Self::Interval | Self::ComplexInterval)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TypeSpec {
    pub span: Span,
    pub base: BaseType,
    pub selector: Vec<Arg>,
    /// The selector was written `*8`.
    pub star: bool,
    /// It stands where a derived type is named without `TYPE()`, as in `[interval :: ...]`.
    pub bare: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeKind {
    Allocatable,
    Bind,
    Codimension,
    Contiguous,
    Dimension,
    Extends,
    External,
    IntentIn,
    IntentInOut,
    IntentOut,
    Intrinsic,
    NoPass,
    Optional,
    Parameter,
    Pass,
    Pointer,
    Private,
    Public,
    Target,
    Value,
    Volatile,
    /// One that translation has no use for, such as SAVE.
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub kind: AttributeKind,
    pub args: Vec<Arg>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entity {
    pub name: Name,
    pub shape: Option<Vec<Arg>>,
    pub coarray: bool,
    /// `*8` after the name.
    pub length: Option<Box<Arg>>,
    pub initializer: Option<Initializer>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Initializer {
    Value(Expr),
    /// `=> target`
    Target(Expr),
    /// `/1, 2/`
    Data(Vec<DataValue>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct DataValue {
    pub span: Span,
    pub repeat: Option<Expr>,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DataSet {
    pub objects: Vec<Expr>,
    pub values: Vec<DataValue>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Elemental,
    Pure,
    Impure,
    Module,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProcedureKind {
    Function,
    Subroutine,
    Entry,
}

/// A FUNCTION, SUBROUTINE or ENTRY statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub kind: ProcedureKind,
    pub prefixes: Vec<Prefix>,
    pub result_type: Option<TypeSpec>,
    pub name: Name,
    pub dummies: Vec<Arg>,
    /// `RESULT(r)` and `BIND(C)`.
    pub suffixes: Vec<(Name, Vec<Arg>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Use {
    /// `INTRINSIC` or `NON_INTRINSIC`.
    pub nature: Option<Name>,
    pub module: Name,
    pub only: bool,
    /// The local name, and the module's name for it if that differs.
    pub names: Vec<(Name, Option<Name>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub type_spec: TypeSpec,
    pub attributes: Vec<Attribute>,
    pub entities: Vec<Entity>,
}

/// A PROCEDURE statement: dummy procedures, pointers, bindings, or the members of an interface.
#[derive(Clone, Debug, PartialEq)]
pub struct Procedures {
    pub interface: Option<TypeSpec>,
    pub attributes: Vec<Attribute>,
    pub entities: Vec<Entity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitKind {
    Program,
    Module,
    BlockData,
}

/// `A` or `A-H` in an IMPLICIT statement.
pub type Letters = (Name, Option<Name>);

/// What an END statement closes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closes {
    /// A program unit or a procedure.
    Unit,
    Interface,
    Type,
    Enum,
    If,
    Do,
    Select,
    Where,
    Forall,
    Associate,
    Block,
    /// CRITICAL and CHANGE TEAM.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Read,
    Write,
    Print,
}

/// READ, WRITE or PRINT. Without parentheses, the format is the only entry of `control`.
#[derive(Clone, Debug, PartialEq)]
pub struct Transfer {
    pub direction: Direction,
    pub parenthesised: bool,
    pub control: Vec<Arg>,
    pub items: Vec<Expr>,
}

/// Statements that are a keyword and a list of plain values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Continue,
    /// EXIT and CYCLE.
    Leave,
    /// RETURN, STOP and ERROR STOP.
    Finish,
    GoTo,
    /// DEALLOCATE and NULLIFY.
    Release,
    Inquire,
    /// OPEN, CLOSE, REWIND and the like.
    File,
    /// CRITICAL and CHANGE TEAM, which open a construct.
    Enter,
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DoControl {
    Forever,
    Counted(Box<LoopControl>),
    While(Expr),
    Concurrent(Indices),
}

/// The header of FORALL or DO CONCURRENT: entries with a keyword are indices, another is the mask.
#[derive(Clone, Debug, PartialEq)]
pub struct Indices {
    pub type_spec: Option<Box<TypeSpec>>,
    pub entries: Vec<Arg>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selects {
    Case,
    Type,
    Rank,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// Without a construct's name.
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    Unit(UnitKind, Option<Name>),
    Submodule {
        ancestor: Box<Name>,
        parent: Option<Box<Name>>,
        name: Name,
    },
    Procedure(Box<Header>),
    /// A list in an interface; elsewhere it opens the body of a separate module procedure.
    ModuleProcedure(Vec<Name>),
    Contains,
    End(Closes),
    Use(Box<Use>),
    Import(Vec<Name>),
    /// An INCLUDE line whose file was not found.
    Include,
    ImplicitNone(Vec<Arg>),
    Implicit(Vec<(TypeSpec, Vec<Letters>)>),
    Declaration(Box<Declaration>),
    Attribute(Attribute, Vec<Entity>),
    /// `POINTER (address, object)`
    CrayPointer(Vec<Vec<Entity>>),
    Parameter(Vec<Arg>),
    Common(Vec<Entity>),
    Namelist(Vec<(Name, Vec<Name>)>),
    Equivalence(Vec<Expr>),
    Data(Vec<DataSet>),
    TypeDefinition(Vec<Attribute>, Name),
    Sequence,
    Interface(Option<Name>),
    Procedures(Box<Procedures>),
    Generic(Vec<Attribute>, Box<Name>, Vec<Name>),
    Final,
    Enum,
    Enumerator(Vec<Entity>),
    /// The span of the parenthesised format.
    Format(Span),
    /// Also a statement function's definition.
    Assignment(Box<(Expr, Expr)>),
    PointerAssignment(Box<(Expr, Expr)>),
    Call(Expr),
    If(Expr, Box<Statement>),
    ArithmeticIf(Expr),
    IfThen(Expr),
    ElseIf(Expr),
    Else,
    Do(Option<u32>, DoControl),
    Select(Selects, Arg),
    /// CASE and RANK; empty for the default.
    Case(Vec<Arg>),
    /// TYPE IS and CLASS IS; `None` for CLASS DEFAULT.
    Guard(Option<Box<TypeSpec>>),
    Where(Expr, Option<Box<Statement>>),
    ElseWhere(Option<Expr>),
    Forall(Indices, Option<Box<Statement>>),
    Associate(Vec<Arg>),
    Block,
    Allocate(Option<Box<TypeSpec>>, Vec<Arg>),
    Transfer(Box<Transfer>),
    /// The list after the parentheses is that of `INQUIRE (IOLENGTH=n)` or a computed GO TO.
    Action(Verb, Vec<Arg>, Vec<Expr>),
    /// A `!$OMP` or `!$INTERVAL` line.
    Directive,
    /// An assignment, a CALL or a logical IF, whose tree is no longer needed.
    Checked,
    /// Not in the grammar.
    Unknown(Box<Unparsed>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unparsed {
    pub at: Span,
    pub reason: Reason,
    pub names: Vec<Name>,
    /// It holds the INTERVAL keyword or an interval constant.
    pub has_interval_syntax: bool,
    /// The END that it needs, if it begins like a construct.
    pub opens: Option<Closes>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    UnexpectedText,
    EndsEarly,
    TooDeep,
}

impl Expr {
    pub fn name(&self) -> Option<&SmolStr> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }
}

impl Arg {
    pub fn expr(&self) -> Option<&Expr> {
        match &self.value {
            ArgValue::Expr(expr) => Some(expr),
            _ => None,
        }
    }

    pub fn keyword(&self) -> Option<&str> {
        self.keyword.as_ref().map(|name| name.text.as_str())
    }
}
