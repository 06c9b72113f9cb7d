//! The statements that translation generates.

use super::Code;

/// One generated statement.
#[derive(Clone, Debug)]
pub struct Action {
    pub code: Code,
    pub label: Option<u32>,
    /// How many generated constructs it stands in.
    pub depth: u8,
    pub(super) place: Place,
    /// It may stand on one line with a neighbour that may too.
    pub(super) shares_line: bool,
    /// 1 if it opens a BLOCK or an ASSOCIATE, and -1 if it ends one.
    pub(super) scopes: i8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Body,
    /// In the body, but it makes no instruction that a debugger could stop at.
    Frame,
    Declarations,
    /// Among the declarations, behind `!$OMP`.
    OpenMp,
}

impl From<Code> for Action {
    fn from(code: Code) -> Self {
        Self { code, label: None, depth: 0, place: Place::Body, shares_line: false, scopes: 0 }
    }
}

pub fn line(template: &'static str, parts: impl IntoIterator<Item = Code>) -> Action {
    let is_frame = matches!(template, "else" | "end if") || template.starts_with("integer");
    let scopes = match template {
        "end block" | "end associate" => -1,
        _ => (template == "block" || template.starts_with("associate")).into(),
    };
    Action {
        place: if is_frame { Place::Frame } else { Place::Body },
        scopes,
        ..Code::form(template, parts).into()
    }
}

fn sharing(action: Action) -> Action {
    Action { shares_line: true, ..action }
}

pub(super) fn declaration(template: &'static str, parts: impl IntoIterator<Item = Code>) -> Action {
    Action { place: Place::Declarations, ..line(template, parts) }
}

/// The actions, one level further in.
pub fn nested(actions: Vec<Action>) -> impl Iterator<Item = Action> {
    actions.into_iter().map(|action| Action { depth: action.depth.saturating_add(1), ..action })
}

pub fn call(procedure: Code, arguments: impl IntoIterator<Item = Code>) -> Action {
    sharing(line("call {}", [procedure.apply(arguments)]))
}

pub fn assign(target: Code, value: Code) -> Action {
    line("{} = {}", [target, value])
}

pub fn continue_at(label: Option<u32>) -> Action {
    Action { label, ..line("continue", []) }
}

/// An IF construct up to and including its ELSE.
pub fn if_then_else(condition: Code, then: Vec<Action>) -> Vec<Action> {
    [line("if ({}) then", [condition])].into_iter().chain(nested(then)).chain([line("else", [])]).collect()
}

pub fn end_if() -> Action {
    line("end if", [])
}

pub fn if_construct(condition: Code, then: Vec<Action>, otherwise: Vec<Action>) -> Vec<Action> {
    let mut actions = if_then_else(condition, then);
    if otherwise.is_empty() {
        actions.pop();
    }
    actions.extend(nested(otherwise).chain([end_if()]));
    actions
}

pub fn allocate(array: Code, bounds: Vec<Code>) -> Action {
    line("allocate ({})", [if bounds.is_empty() { array } else { array.apply(bounds) }])
}

pub fn when(condition: Code, action: Action) -> Action {
    line("if ({}) {}", [condition, action.code])
}

pub fn point(pointer: Code, target: Code) -> Action {
    line("{} => {}", [pointer, target])
}

/// `(:,:)` after the name, for that rank.
pub fn deferred(name: Code, rank: u8) -> Code {
    if rank == 0 { name } else { name.apply((0..rank).map(|_| Code::word(":"))) }
}

/// A variable of a BLOCK, of a derived type.
pub fn variable(ty: Code, attributes: &'static str, name: Code, rank: u8) -> Action {
    line("type({}), {} :: {}", [ty, Code::word(attributes), deferred(name, rank)])
}

pub fn integers(names: Vec<Code>, private: bool) -> Action {
    declaration(if private { "integer, private :: {}" } else { "integer :: {}" }, [Code::list(names)])
}

pub fn generic(name: Code, specific: Code) -> Vec<Action> {
    let member = declaration("procedure {}", [specific]);
    [declaration("interface {}", [name]), member, declaration("end interface", [])].map(sharing).into()
}

pub fn external(names: Vec<Code>) -> Action {
    declaration("external :: {}", [Code::list(names)])
}

/// `names`: each local name, and the module's if that differs.
pub fn use_only(module: &str, names: impl Iterator<Item = (Code, Option<Code>)>) -> Action {
    let entry =
        |(local, original): (Code, Option<Code>)| Code::joined([local].into_iter().chain(original), " => ");
    declaration("use {}, only: {}", [Code::name(module), Code::list(names.map(entry))])
}

pub fn private(names: Vec<Code>) -> Action {
    declaration("private :: {}", [Code::list(names)])
}

pub fn intrinsic(names: Vec<Code>) -> Action {
    declaration("intrinsic :: {}", [Code::list(names)])
}

/// Does nothing but name the variables. Each comes with a name of its own to associate it with.
pub fn naming(variables: impl Iterator<Item = (Code, Code)>) -> Action {
    let associations = Code::list(variables.map(|(alias, name)| Code::form("{} => {}", [alias, name])));
    Code::form("associate ({}); end associate", [associations]).into()
}

/// A type that mentions the sizes of constants. Compilers warn of an unused constant, but not of an unused type.
pub fn mention(name: Code, sizes: Vec<Code>) -> Vec<Action> {
    unused_type(name, declaration("integer :: bits = {}", [Code::joined(sizes, " + ")]))
}

fn unused_type(name: Code, component: Action) -> Vec<Action> {
    [declaration("type {}", [name]), component, declaration("end type", [])].map(sharing).into()
}

/// Named constants of a derived type.
pub fn constants(ty: Code, values: impl Iterator<Item = (Code, Code)>) -> Action {
    let values = values.map(|(name, value)| Code::form("{} = {}", [name, value]));
    declaration("type({}), parameter :: {}", [ty, Code::list(values)])
}

/// An unused interface that does not compile unless each generic function fits its arguments.
/// With `imports`, those may name what the scope around it has, except these intrinsics.
pub fn checks(
    [name, dummy]: [Code; 2],
    module: &str,
    calls: Vec<(&'static str, Vec<Code>)>,
    imports: Option<Vec<Code>>,
) -> Vec<Action> {
    let mut names: Vec<_> = calls.iter().map(|call| call.0).collect();
    names.dedup();
    let calls = calls.into_iter().map(|(function, arguments)| Code::word(function).apply(arguments));
    let at = |depth, action| sharing(Action { depth, ..action });
    let mut actions = vec![
        at(0, declaration("abstract interface", [])),
        at(1, declaration("subroutine {}({})", [name, dummy.clone()])),
        at(1, use_only(module, names.into_iter().map(|name| (Code::word(name), None)))),
    ];
    if let Some(intrinsics) = imports {
        actions.push(at(1, declaration("import", [])));
        actions.extend((!intrinsics.is_empty()).then(|| at(1, intrinsic(intrinsics))));
    }
    actions.extend([
        at(1, declaration("integer :: {}({})", [dummy, Code::joined(calls, " + ")])),
        at(1, declaration("end subroutine", [])),
        at(0, declaration("end interface", [])),
    ]);
    actions
}

/// The same where no interface may stand: a type that does not compile unless `kind` is one.
pub fn check_by_kind(name: Code, kind: Code) -> Vec<Action> {
    unused_type(name, declaration("integer({}) :: unless_a_constant_differs", [kind]))
}

pub fn declare_reduction(name: Code, ty: Code, combiner: Code, identity: Code) -> Action {
    let template = "declare reduction({} : {} : omp_out = {}(omp_out, omp_in)) initializer(omp_priv = {})";
    Action { place: Place::OpenMp, ..line(template, [name, ty, combiner, identity]) }
}

/// The inside of one or more REDUCTION clauses, from each one's operator and variables.
pub fn reductions(groups: impl Iterator<Item = (Code, Vec<Code>)>) -> Code {
    Code::joined(
        groups.map(|(operator, variables)| Code::form("{}: {}", [operator, Code::list(variables)])),
        ") reduction(",
    )
}
