//! Executable statements, and the order in which all statements are checked.

use smol_str::SmolStr;

use super::Checker;
use super::context::{represent, runtime, without_copy};
use crate::limits;
use crate::semantics::symbols::{Attributes, Meaning, Names, ScopeId};
use crate::semantics::tree::{Callee, Node, NodeKind, Routine, Stmt, StmtKind, Transfer};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::{
    self, Arg, Direction, DoControl, Expr, ExprKind, Indices, Reason, Selects, Statement, StatementKind as S,
    TypeSpec, Unparsed, Verb,
};
use crate::syntax::operator::Operator;
use crate::syntax::{Syntax, parse_with_lowest};

impl Checker<'_> {
    /// `is_last_pass`: the trees that make up most of a file may go, and leave their memory to the typed ones.
    pub fn statements(&mut self, syntax: &mut Syntax, scopes: &[ScopeId], is_last_pass: bool) -> Vec<Stmt> {
        self.overloads = Some(Default::default());
        let mut checked: Vec<Stmt> = Vec::with_capacity(scopes.len());
        let mut directives = super::directives::Pending::default();
        // The scope whose statement functions may still come.
        let mut declaring = None;
        for (index, &scope) in scopes.iter().enumerate() {
            let statement = &syntax.statements[index];
            self.scope = scope;
            if statement.kind == S::Directive {
                checked.push(self.directive(syntax, index, &mut directives));
                continue;
            }
            if self.symbols[scope].declarations_at >= index {
                declaring = Some(scope);
            }
            if statement.kind.is_executable()
                && !(declaring == Some(scope) && self.statement_function(&statement.kind))
            {
                declaring = None;
            }
            let first =
                syntax.new_operators.partition_point(|operator| operator.start < statement.span.start);
            let count = syntax.new_operators[first..]
                .iter()
                .take_while(|operator| statement.span.contains(**operator))
                .count();
            let mut typed = self.with_precedence(statement, &syntax.new_operators[first..first + count]);
            let opens_scope = statement.kind.opens_unit()
                || (self.symbols[scope].uses_at == index && !statement.kind.is_executable());
            self.obey(&mut typed, opens_scope, &mut directives);
            checked.push(typed);
            if is_last_pass && !self.options.keeps_trees {
                syntax.statements[index].kind.release();
            }
        }
        checked
    }

    /// A new operator that is the user's own keeps the lowest precedence. Whether it is depends on
    /// its operands, so each that may be is first tried there.
    fn with_precedence(&mut self, statement: &Statement, operators: &[Span]) -> Stmt {
        if operators.is_empty() {
            return self.statement(statement);
        }
        if self.symbols.is_kearfott(self.scope) {
            return self.statement(&parse_with_lowest(self.source, statement.span, operators));
        }
        let may_be_users = |&at: &Span| {
            let word = self.source.excerpt(at).to_ascii_lowercase().replace(['.', ' '], "");
            self.symbols.unseen_in(self.scope).is_some()
                || self.symbols.operators.contains(&Operator::dotted(&word).generic_name())
        };
        let mut lowest: Vec<Span> = operators.iter().copied().filter(may_be_users).collect();
        if !lowest.is_empty() {
            let (faults, has_intervals) = (self.facts.faults.len(), self.facts.has_intervals);
            let names = matches!(statement.kind, S::Associate(_) | S::Select(..)).then(Names::default);
            self.facts.users_operators.clear();
            self.statement(&parse_with_lowest(self.source, statement.span, &lowest));
            self.facts.users_operators.sort();
            lowest.retain(|operator| self.facts.users_operators.binary_search(operator).is_ok());
            self.facts.faults.truncate(faults);
            self.facts.has_intervals = has_intervals;
            if let Some(names) = names {
                self.symbols[self.scope].names = names;
            }
        }
        if lowest.is_empty() {
            self.statement(statement)
        } else {
            self.statement(&parse_with_lowest(self.source, statement.span, &lowest))
        }
    }

    fn statement(&mut self, statement: &Statement) -> Stmt {
        let kind = self.specification(&statement.kind).unwrap_or_else(|| self.action(statement));
        Stmt { span: statement.span, scope: self.scope, sharpen: false, kind }
    }

    fn action(&mut self, statement: &Statement) -> StmtKind {
        StmtKind::Other(match &statement.kind {
            S::Assignment(sides) => return self.assignment(statement.span, &sides.0, &sides.1),
            S::PointerAssignment(sides) => {
                let (pointer, target) = (self.expr(&sides.0), self.expr(&sides.1));
                self.compare_target(&pointer, &target);
                let target = represent(target, pointer.twin().is_some(), false);
                vec![without_copy(pointer), target]
            }
            S::Call(callee) => {
                let call = self.subroutine_call(callee);
                let is_simini = matches!(&call.kind, NodeKind::Call(call) if call.arguments.is_empty() && matches!(&call.callee, Callee::Unseen(name) if name == "simini"));
                let is_users = self.symbols.find(self.scope, "simini").is_some_and(|id| {
                    self.symbols[id].meaning == Meaning::Unseen
                        || self.symbols[id].has(Attributes::DUMMY | Attributes::POINTER)
                });
                if is_simini && !is_users && self.uses_intervals() {
                    return if self.symbols.is_pure(self.scope) {
                        StmtKind::NoAction
                    } else {
                        StmtKind::Simini
                    };
                }
                vec![call]
            }
            S::If(condition, action) => {
                return StmtKind::If((self.condition(condition), self.statement(action)).into());
            }
            S::IfThen(condition) | S::ElseIf(condition) | S::Do(_, DoControl::While(condition)) => {
                vec![self.condition(condition)]
            }
            S::ElseWhere(mask) => mask.iter().map(|mask| self.condition(mask)).collect(),
            S::Where(mask, action) => {
                let header = vec![self.condition(mask)];
                return self.masked(header, action.as_deref());
            }
            S::Forall(indices, action) => {
                let header = self.indices(indices);
                return self.masked(header, action.as_deref());
            }
            S::Do(_, DoControl::Concurrent(indices)) => self.indices(indices),
            S::Do(_, DoControl::Counted(control)) => return StmtKind::Do(self.loop_control(control).into()),
            S::ArithmeticIf(value) => vec![self.point(value, "tested by an arithmetic IF")],
            S::Select(Selects::Case, value) => self.points(std::slice::from_ref(value), "a CASE selector"),
            S::Select(_, selector) => self.associate(std::slice::from_ref(selector)),
            S::Associate(associations) => {
                let selectors = self.associate(associations);
                self.point_associates(associations, &selectors);
                selectors
            }
            S::Case(values) => self.case(values),
            S::Guard(spec) => self.guard(spec.as_deref()),
            S::Allocate(spec, args) => self.allocate(spec.as_deref(), args),
            S::Transfer(transfer) => return StmtKind::Transfer(self.transfer(transfer).into()),
            S::Action(Verb::Release, objects, _) => {
                self.arguments(objects).into_iter().map(|object| without_copy(object.value)).collect()
            }
            S::Action(Verb::Inquire, specifiers, items) => {
                [self.points(specifiers, "a specifier"), self.exprs(items)].concat()
            }
            S::Action(Verb::Leave, ..) => Vec::new(),
            S::Action(_, values, more) => {
                let mut nodes = self.points(values, "used in this statement");
                nodes.extend(more.iter().map(|value| self.point(value, "used in this statement")));
                nodes
            }
            S::Unknown(unparsed) => self.unparsed(unparsed),
            _ => Vec::new(),
        })
    }

    pub(super) fn condition(&mut self, condition: &Expr) -> Node {
        let node = self.expr(condition);
        if !node.ty.is_interval() {
            return node;
        }
        self.fault(node.span, "an interval cannot be a condition", "compare it, as in (X > 0) or (0 .IN. X)")
    }

    fn masked(&mut self, header: Vec<Node>, action: Option<&Statement>) -> StmtKind {
        match action {
            Some(action) => StmtKind::Masked(header, self.statement(action).into()),
            None => StmtKind::Other(header),
        }
    }

    fn indices(&mut self, indices: &Indices) -> Vec<Node> {
        for index in indices
            .entries
            .iter()
            .filter_map(|entry| entry.keyword.as_ref())
            .filter(|_| indices.type_spec.is_some())
        {
            if self.symbols.find(self.scope, &index.text).is_none() {
                let id = self.imply(&index.text, index.span);
                (self.symbols[id].declared_type, self.symbols[id].rank) =
                    (Some(Type::Integer(None)), Some(0));
            }
        }
        self.points(&indices.entries, "a bound or a mask")
    }

    /// Declares a statement function, if this defines one.
    fn statement_function(&mut self, statement: &S) -> bool {
        let S::Assignment(sides) = statement else { return false };
        let ExprKind::Apply(base, args) = &sides.0.kind else { return false };
        let dummies: Option<Vec<&SmolStr>> = args.iter().map(|arg| arg.expr()?.name()).collect();
        let Some((name, dummies)) =
            base.name().zip(dummies).filter(|(name, _)| !self.takes_subscripts(name, args))
        else {
            return false;
        };
        let id = match self.symbols.find(self.scope, name) {
            Some(id) if self.symbols[id].scope == self.scope && self.symbols[id].meaning == Meaning::Data => {
                id
            }
            // A pointer function, or perhaps an array of a module that cannot be seen.
            Some(id) if !matches!(self.symbols[id].meaning, Meaning::Data | Meaning::Kearfott) => {
                return false;
            }
            None if self.symbols.unseen_in(self.scope).is_some()
                && !self.symbols.implicit_type(self.scope, name).is_some_and(Type::is_interval) =>
            {
                return false;
            }
            _ => self.symbols.enter(self.scope, name, Some(base.span)),
        };
        let mut dummy = |name: &SmolStr| {
            self.symbols.find(self.scope, name).unwrap_or_else(|| self.imply(name, base.span))
        };
        let dummies = dummies.into_iter().map(&mut dummy).collect();
        self.symbols[id].meaning = Meaning::StatementFunction(dummies);
        true
    }

    fn assignment(&mut self, span: Span, target: &Expr, value: &Expr) -> StmtKind {
        let sides = vec![self.expr(target), self.expr(value)];
        let is_plain = sides.iter().all(|side| side.ty.is_point());
        let sides = if is_plain {
            Err(sides)
        } else {
            self.defined(span, &SmolStr::new_static("assignment(=)"), sides)
        };
        let [target, value]: [Node; 2] = match sides.map_err(TryInto::try_into) {
            Err(Ok(sides)) => sides,
            Ok(call) => return StmtKind::Other(vec![call]),
            Err(Err(sides)) => return StmtKind::Other(sides),
        };
        let may_be_defined =
            matches!(value.ty, Type::Derived(_)) && self.symbols.unseen_in(self.scope).is_some();
        let is_widened = target.ty.is_interval() && self.symbols.is_kearfott(self.scope);
        let value = match self.bracketed_pair(target.ty, target.rank, &value) {
            Some(fault) => fault,
            None if is_widened => self.widened(value),
            None => value,
        };
        let mut value = if may_be_defined { value } else { self.assignable(target.ty, value) };
        self.inspect_stored(&target, &mut value);
        let value = represent(value, target.twin().is_some(), true);
        let target = without_copy(target);
        let takes_bounds =
            self.symbols.whole(&target).is_some_and(|whole| whole.has(Attributes::ALLOCATABLE));
        let value = if takes_bounds { self.with_bounds(value, target.rank) } else { value };
        StmtKind::Assign([target, value].into())
    }

    fn associate(&mut self, associations: &[Arg]) -> Vec<Node> {
        let selectors = self.arguments(associations);
        for (association, selector) in associations.iter().zip(&selectors) {
            let name = selector.keyword.as_ref().or_else(|| association.expr()?.name());
            let Some(name) = name else { continue };
            let id = self.symbols.enter(self.scope, name, Some(association.span));
            let is_interleaved =
                self.symbols.is_interleaved(selector.value.twin().unwrap_or(&selector.value));
            let variable = selector.value.twin().unwrap_or(&selector.value);
            let inherited = self.symbols.attributes_along(variable)
                & (Attributes::ALIASED | Attributes::COMMON | Attributes::VOLATILE | Attributes::POLYMORPHIC);
            let is_from_one = !self.symbols.may_start_elsewhere(variable);
            let symbol = &mut self.symbols[id];
            (symbol.declared_type, symbol.rank) = (Some(selector.value.ty), selector.value.rank);
            symbol.attributes = inherited | Attributes::ASSOCIATED;
            symbol.attributes.set(Attributes::FROM_ONE, is_from_one);
            symbol.attributes.set(Attributes::INTERLEAVED, is_interleaved);
            symbol.attributes.set(Attributes::INTEROPERABLE, selector.value.twin().is_some());
            self.symbols[self.scope].selected = Some((id, selector.value.ty, selector.value.rank));
        }
        selectors.into_iter().map(|selector| without_copy(selector.value)).collect()
    }

    /// gfortran forgets that the elements of a pointer may have gaps once it has an associate name.
    /// So the translation makes that name a pointer.
    fn point_associates(&mut self, associations: &[Arg], selectors: &[Node]) {
        for (name, selector) in
            associations.iter().zip(selectors).filter_map(|(one, selector)| Some((one.keyword()?, selector)))
        {
            let is_pointer = self
                .symbols
                .gapped_array(selector)
                .is_some_and(|array| self.symbols[array.symbol].has(Attributes::POINTER));
            let id = self.symbols.find_in(self.scope, name).last();
            if let Some(id) = id.filter(|_| is_pointer && self.symbols.may_point_at(self.scope, selector)) {
                self.symbols[id].attributes |= Attributes::POINTER;
            }
        }
    }

    /// CASE, or RANK in a construct that selects a name.
    fn case(&mut self, values: &[Arg]) -> Vec<Node> {
        if let Some((id, _, rank)) = self.symbols[self.scope].selected {
            let chosen = values
                .first()
                .map(|value| value.expr().map_or(Some(1), |rank| self.integer_value(rank)?.try_into().ok()));
            self.symbols[id].rank = chosen.unwrap_or(rank);
        }
        self.points(values, "a CASE value").into_iter().map(|value| self.frozen(value)).collect()
    }

    fn guard(&mut self, spec: Option<&TypeSpec>) -> Vec<Node> {
        let mut spec = spec.map(|spec| self.type_spec(spec, true));
        if let Some(span) = spec.as_ref().filter(|spec| spec.ty.is_interval()).map(|spec| spec.span) {
            let help = "wrap the interval in a derived type of your own, and select that";
            spec = Some(self.fault(span, "SELECT TYPE cannot select INTERVAL, whose storage is fixed", help));
        }
        if let Some((id, declared, _)) = self.symbols[self.scope].selected {
            self.symbols[id].declared_type = Some(spec.as_ref().map_or(declared, |spec| spec.ty));
        }
        spec.into_iter().collect()
    }

    fn allocate(&mut self, spec: Option<&TypeSpec>, args: &[Arg]) -> Vec<Node> {
        let mut nodes: Vec<_> = spec.map(|spec| self.type_spec(spec, true)).into_iter().collect();
        let arguments = self.arguments(args);
        let object = arguments.first().map(|object| {
            let variable = object.value.twin().unwrap_or(&object.value);
            // Without bounds of its own, it takes those of the source.
            let rank = self.symbols.whole(variable).map_or(Some(0), |whole| whole.rank);
            (object.value.ty, object.value.twin().is_some(), rank)
        });
        nodes.extend(arguments.into_iter().map(|argument| match (argument.keyword.as_deref(), object) {
            (Some(keyword @ ("source" | "mold")), Some((ty, twin, rank))) => {
                let value = represent(self.assignable(ty, argument.value), twin, true);
                // A mold may be undefined, so converting it could signal.
                if keyword == "mold" && value.converted_variable().is_some() {
                    let rank = if rank == Some(0) { value.rank.or(rank) } else { rank };
                    return Node { rank, ..runtime(Routine::Mold, value) };
                }
                self.with_bounds(value, rank)
            }
            _ => without_copy(argument.value),
        }));
        nodes
    }

    fn transfer(&mut self, transfer: &ast::Transfer) -> Transfer {
        let mut control = self.arguments(&transfer.control);
        for specifier in &mut control {
            specifier.value.update(|value| self.no_interval(value, "a unit, a format or a specifier"));
            if let NodeKind::Variable(id, _) = specifier.value.kind {
                let members = self.symbols.namelist(id).into_iter().flatten();
                for (name, _) in members.filter(|(_, member)| member.is_none()).collect::<Vec<_>>() {
                    self.imply(&name, specifier.value.span);
                }
                let holds = |(_, member): (_, Option<_>)| {
                    member.is_some_and(|id| self.symbols.holds_intervals(self.symbols.type_of(id)))
                };
                self.facts.has_intervals |= self.symbols.namelist(id).into_iter().flatten().any(holds);
            }
        }
        let mut items = self.exprs(&transfer.items);
        if transfer.direction == Direction::Read {
            items.iter_mut().for_each(make_definable);
        }
        Transfer { direction: transfer.direction, parenthesised: transfer.parenthesised, control, items }
    }

    /// One that may look like a blank, a quote or a minus sign.
    fn stray_character(&self, at: Span) -> Option<char> {
        let bytes = &self.source.text[at.start as usize..];
        let first = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
        let first = first.valid().chars().next().unwrap_or(bytes[0].into());
        Some(first).filter(|&first| first != '\n' && !first.is_ascii_graphic())
    }

    fn unparsed(&mut self, unparsed: &Unparsed) -> Vec<Node> {
        let names_interval = |name: &ast::Name| match self.symbols.find(self.scope, &name.text) {
            Some(id) => {
                let result = self.symbols.interface(id).and_then(|procedure| self.symbols[procedure].result);
                let is_typed = result.is_some() || self.symbols[id].meaning == Meaning::Data;
                is_typed && self.symbols.holds_intervals(self.symbols.type_of(result.unwrap_or(id)))
            }
            None => self.symbols.implicit_type(self.scope, &name.text).is_some_and(Type::is_interval),
        };
        if unparsed.has_interval_syntax || unparsed.names.iter().any(names_interval) {
            let (message, help) = match unparsed.reason {
                Reason::UnexpectedText if let Some(stray) = self.stray_character(unparsed.at) => (
                    format!("the character U+{:04X} is not Fortran", u32::from(stray)),
                    "it may have come from a web page or a word processor: type it again in ASCII",
                ),
                Reason::UnexpectedText => (
                    format!("'{}' is not expected here", self.source.excerpt(unparsed.at)),
                    "a statement with intervals must be standard Fortran",
                ),
                Reason::EndsEarly => {
                    ("the statement ends too early".into(), "see that its brackets are closed")
                }
                Reason::TooDeep => {
                    let (brackets, operators) = (limits::NESTING, limits::EXPRESSION_DEPTH);
                    (
                        format!(
                            "the expression is more than {brackets} brackets or {operators} operators deep"
                        ),
                        "split it into several statements",
                    )
                }
            };
            self.fault(unparsed.at, message, help);
        }
        Vec::new()
    }
}

fn make_definable(item: &mut Node) {
    match &mut item.kind {
        NodeKind::ImpliedDo(implied) => implied.items.iter_mut().for_each(make_definable),
        _ => item.update(|item| represent(item, false, false)),
    }
}
