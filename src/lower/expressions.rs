//! Expressions. Every interval operation becomes a function reference, so no precedence is left
//! for the compiler to get wrong.

use fortival_runtime::fortran::kearfott::operation_text;
use fortival_runtime::table::{Entry, Type as Slot, Value};
use fortival_runtime::{Interval, Kind, Signals};
use smol_str::{SmolStr, format_smolstr};

use super::Lowerer;
use super::constants::type_tag;
use super::stand_in::StandIn;
use crate::diagnostic::{Diagnostic, Severity};
use crate::emit::{Action, Code, forms};
use crate::options::Rewrites;
use crate::semantics::standard::Treats;
use crate::semantics::symbols::Attributes;
use crate::semantics::tree::{Argument, Callee, Node, NodeKind, Routine, Watch};
use crate::semantics::types::Type;
use crate::sharpen::{Sharpened, sharpen};

/// An operand of a runtime function.
enum Operand {
    /// Made of literals alone.
    Known(Interval, Kind),
    Code(Code),
}

/// Those of a product that is computed at run time.
fn factors(product: &Node) -> Option<[&Node; 2]> {
    match product.operation() {
        Some(("mul", [x, y])) if !is_literal(x) || !is_literal(y) => Some([x, y]),
        _ => None,
    }
}

/// The three operands of a sum with a product in it, which the runtime takes in one call.
pub(super) fn product_and_addend<'n>(entry: &Entry, operands: &'n [Node]) -> Option<[&'n Node; 3]> {
    let fused = |product: &'n Node, addend: &'n Node| factors(product).map(|[x, y]| [x, y, addend]);
    match operands {
        [left, right] if entry.name == "add" => fused(left, right).or_else(|| fused(right, left)),
        _ => None,
    }
}

/// Whether the compiler's library rearranges intervals here.
fn moves_intervals(node: &Node) -> bool {
    let NodeKind::Call(call) = &node.kind else { return false };
    let Callee::Standard(standard) = call.callee else { return false };
    let moves = matches!(standard.treats, Treats::Moves(_)) || standard.name == "transfer";
    moves && call.arguments.iter().any(|argument| argument.value.ty.is_interval())
}

fn is_literal(node: &Node) -> bool {
    match &node.kind {
        NodeKind::Convert(inner) => is_literal(inner),
        kind => matches!(kind, NodeKind::Interval(_) | NodeKind::Integer(_)),
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn expr(&mut self, node: &'a Node) -> Code {
        self.changed(node).unwrap_or(Code::Source(node.span))
    }

    /// `None` if the text stays as it is.
    pub(super) fn changed(&mut self, node: &'a Node) -> Option<Code> {
        Some(match &node.kind {
            _ if let Some(StandIn::Code(code)) = self.stand_ins.get(node) => code.clone(),
            NodeKind::Conditional(_) if let Some(code) = self.alternative(node) => code.parenthesised(),
            NodeKind::Runtime(Routine::Held | Routine::HeldIfGiven | Routine::Mold, _) => {
                self.out_of_place(node)
            }
            // INTERVAL(X) and +X are no variables.
            NodeKind::Convert(inner) if inner.ty == node.ty && !inner.is_rewritten() => {
                self.value(inner).parenthesised()
            }
            NodeKind::Interval(_) | NodeKind::Operation(..) | NodeKind::Convert(_) => self.value(node),
            NodeKind::Folded(folded) => self.constant(&folded.1, node.ty, false),
            NodeKind::Runtime(routine, arguments) => self.routine(*routine, node.ty, arguments),
            NodeKind::Model(inner) => self.model_number(inner),
            NodeKind::Runs(runs) => {
                let run = |(count, value): &'a (u64, Node)| {
                    Code::form("{}*{}", [Code::integer((*count).into(), None), self.expr(value)])
                };
                Code::list(runs.iter().map(run))
            }
            NodeKind::TypeSpec { bare, twin } => {
                let name = self.type_name(node.ty, *twin);
                if *bare { name } else { Code::word("type").apply([name]) }
            }
            _ => {
                let (mut changes, moves_intervals) = (Vec::new(), moves_intervals(node));
                let is_call =
                    matches!(&node.kind, NodeKind::Call(call) if !matches!(call.callee, Callee::Standard(_)));
                node.children(&mut |child| {
                    let code = match child.kind {
                        // A conditional argument may be a variable, or absent.
                        NodeKind::Conditional(_) if is_call && let Some(code) = self.alternative(child) => {
                            Some(code)
                        }
                        _ if moves_intervals && self.model.symbols.is_interleaved(child) => {
                            Some(self.expr(child).parenthesised())
                        }
                        _ => self.changed(child),
                    };
                    changes.extend(code.map(|code| (child.span, code)));
                });
                return (!changes.is_empty()).then(|| Code::spliced(node.span, changes));
            }
        })
    }

    /// `node` where only its value matters.
    pub(super) fn value(&mut self, node: &'a Node) -> Code {
        let operand = self.operand(node);
        self.code(operand)
    }

    fn code(&mut self, operand: Operand) -> Code {
        match operand {
            Operand::Known(x, kind) => self.literal(x, kind),
            Operand::Code(code) => code,
        }
    }

    fn operand(&mut self, node: &'a Node) -> Operand {
        let kind = node.ty.interval_kind();
        match &node.kind {
            NodeKind::Paren(inner) => self.operand(inner),
            NodeKind::Interval(x) => Operand::Known(*x, kind),
            NodeKind::Convert(inner) if inner.ty == node.ty => self.operand(inner),
            NodeKind::Convert(inner) if node.ty.is_complex() => Operand::Code(self.as_complex(inner, kind)),
            NodeKind::Convert(inner) if let Some(n) = inner.literal_integer() => {
                Operand::Known(Interval::from_i64(n).narrow(kind), kind)
            }
            NodeKind::Convert(inner) => match self.operand(inner) {
                Operand::Known(x, _) => Operand::Known(x.narrow(kind), kind),
                Operand::Code(code) => Operand::Code(self.converted(code, inner.ty, kind)),
            },
            NodeKind::Operation(..) if let Some(code) = self.sharpened(node) => Operand::Code(code),
            NodeKind::Operation(entry, operands) if let Some(watch) = self.watch(node) => {
                Operand::Code(self.watched(node, watch, entry, operands))
            }
            NodeKind::Operation(entry, operands) => self.operation(entry, operands),
            _ => Operand::Code(self.expr(node)),
        }
    }

    fn as_complex(&mut self, number: &'a Node, kind: Kind) -> Code {
        match self.operand(number) {
            Operand::Known(x, _) => self.rectangle_of([x, Interval::ZERO], kind),
            Operand::Code(code) => self.runtime(&format_smolstr!("zto{}", kind as u8)).apply([code]),
        }
    }

    /// A complex interval constant, from its parts.
    fn rectangle_of(&mut self, parts: [Interval; 2], kind: Kind) -> Code {
        let parts = parts.map(|part| self.literal(part, kind));
        self.type_name(Type::ComplexInterval(kind), false).apply(parts)
    }

    /// A number as an interval. The compiler refuses the call if the number has another type than `from`.
    fn converted(&mut self, number: Code, from: Type, kind: Kind) -> Code {
        let double = match from {
            Type::Integer(_) => self.runtime("of_integer").apply([number]),
            Type::Real(_) => self.runtime("of_real").apply([number]),
            _ if kind == Kind::Double => self.runtime("to8").apply([number]),
            _ => number,
        };
        if kind == Kind::Single { self.runtime("to4").apply([double]) } else { double }
    }

    pub(super) fn watch(&self, node: &Node) -> Option<Watch> {
        let NodeKind::Operation(entry, _) = &node.kind else { return None };
        self.model.watches.get(&(node.span, entry.name)).copied()
    }

    /// Whether any part of the expression must stay a call of its own, for what that checks.
    pub(super) fn is_watched(&self, node: &Node) -> bool {
        !self.model.watches.is_empty() && node.any(&|part| self.watch(part).is_some())
    }

    /// `'file.f90:12'`, for a message at run time.
    pub(super) fn place(&self, node: &Node) -> Code {
        let (path, line) = self.source.position(node.span.start);
        Code::Text(format!("{}:{line}", path.display()).into())
    }

    fn watched(&mut self, node: &Node, watch: Watch, entry: &Entry, operands: &'a [Node]) -> Code {
        let mut arguments: Vec<_> = operands.iter().map(|operand| self.value(operand)).collect();
        arguments.push(self.place(node));
        match watch {
            Watch::Branch(question) => {
                let checked = self.runtime(&format_smolstr!("checked_{question}")).apply(arguments);
                if entry.result == Slot::Logical {
                    self.of_default_kind(checked)
                } else {
                    self.runtime(entry.name).apply([checked])
                }
            }
            Watch::Domain => {
                let text = operation_text(entry.name, self.options.kinds.integer).unwrap_or_default();
                let name = if self.must_be_pure() { "intlib_pure" } else { "intlib" };
                self.runtime(name).apply([Code::Text(text.into())].into_iter().chain(arguments))
            }
        }
    }

    /// The runtime's INTEGER and LOGICAL results have kind 4.
    fn of_default_kind(&mut self, result: Code) -> Code {
        if self.options.kinds.integer == 8 { self.runtime("long").apply([result]) } else { result }
    }

    fn operation(&mut self, entry: &Entry, operands: &'a [Node]) -> Operand {
        if self.options.rewrites != Rewrites::Never
            && let Some([x, y, addend]) = product_and_addend(entry, operands)
        {
            let (name, operands) = match factors(addend) {
                _ if entry.is_complex() => ("zmul_add", &[x, y, addend][..]),
                Some([u, v]) => ("two_products", &[x, y, u, v][..]),
                None => ("mul_add", &[x, y, addend][..]),
            };
            let arguments: Vec<_> = operands.iter().map(|operand| self.value(operand)).collect();
            return Operand::Code(self.runtime(name).apply(arguments));
        }
        let mut values = Vec::new();
        let mut arguments = Vec::with_capacity(operands.len());
        for (operand, param) in operands.iter().zip(entry.params) {
            // With a literal of kind 8, the call reaches the runtime without a wrapper.
            let whole = operand.literal_integer().filter(|_| param.ty == Slot::Integer);
            let argument = whole
                .map_or_else(|| self.operand(operand), |n| Operand::Code(Code::integer(n.into(), Some(8))));
            match (&argument, whole) {
                (Operand::Known(x, _), _) => values.push(Value::Interval(*x)),
                (_, Some(n)) if !values.is_empty() => values.push(Value::Integer(n)),
                _ => {}
            }
            arguments.push(argument);
        }
        // What signals is left for run time, where the program can see it.
        let kind = operands[0].ty.interval_kind();
        if values.len() == operands.len()
            && let Some((value, signals)) = entry.evaluate(&values, kind)
            && signals == Signals::default()
        {
            match value {
                Value::Interval(x) => return Operand::Known(x, kind),
                Value::Rectangle(z) => return Operand::Code(self.rectangle_of([z.re, z.im], kind)),
                _ => {}
            }
        }
        let name = self.runtime(entry.generic);
        let call = name.apply(arguments.into_iter().map(|argument| self.code(argument)));
        Operand::Code(if matches!(entry.result, Slot::Integer | Slot::Logical) {
            self.of_default_kind(call)
        } else {
            call
        })
    }

    fn routine(&mut self, routine: Routine, ty: Type, arguments: &'a [Argument]) -> Code {
        let name: SmolStr = match routine {
            Routine::ToTwin if let NodeKind::Folded(folded) = &arguments[0].value.kind => {
                return self.constant(&folded.1, arguments[0].value.ty, true);
            }
            Routine::Given => return self.is_given(&arguments[0].value),
            Routine::Point => {
                let kind = ty.interval_kind();
                let bound = [self.expr(&arguments[0].value), Code::integer(kind as i128, None)];
                let bound = self.intrinsic("real").apply(bound);
                return self.type_name(ty, false).apply([bound.clone(), bound]);
            }
            Routine::Held | Routine::HeldIfGiven | Routine::Mold => return self.value(&arguments[0].value),
            Routine::Extreme(name) => {
                let dummy = &arguments[1].value;
                let letter = match dummy.ty {
                    Type::Interval(_) if dummy.twin().is_some() => 'c',
                    Type::Interval(_) => 'v',
                    Type::Real(_) => 'r',
                    _ => 'i',
                };
                let name = format_smolstr!("{name}_if_{letter}{}", dummy.ty.kind().unwrap_or_default());
                let dummy = dummy.twin().unwrap_or(dummy);
                let mut arguments = vec![self.value(&arguments[0].value), self.expr(dummy)];
                // gfortran 12 passes on an absent VALUE dummy as present.
                if self.model.symbols.whole(dummy).is_some_and(|whole| whole.has(Attributes::READ_ONLY)) {
                    let given = self.intrinsic("present").apply([self.expr(dummy)]);
                    arguments.push(self.runtime("long").apply([given]));
                }
                return self.runtime(&name).apply(arguments);
            }
            Routine::ToComplex => return self.as_complex(&arguments[0].value, ty.interval_kind()),
            Routine::Widened => "widened".into(),
            // It may have to be a constant there.
            Routine::Inspected if !self.syntax.statements[self.index].kind.is_executable() => {
                return self.value(&arguments[0].value);
            }
            Routine::Inspected if matches!(ty, Type::Derived(_)) => {
                let bytes = Code::form("transfer({}, (/0_1/))", [self.value(&arguments[0].value)]);
                return self.runtime("inspected").apply([bytes]);
            }
            Routine::Inspected => "inspected".into(),
            Routine::RestAsTwin => format_smolstr!("rest_as_c{}", type_tag(ty)),
            Routine::RestOfTwin => format_smolstr!("rest_from_c{}", type_tag(ty)),
            Routine::Reduction(name) if ty.is_complex() => format_smolstr!("z{name}"),
            Routine::Reduction(name) | Routine::Standard(name) => name.into(),
            Routine::Lifted(name) => format_smolstr!("any_{name}"),
            Routine::Bounds => "bounds".into(),
            Routine::PairBounds => "pair_bounds".into(),
            Routine::RandomNumber => "random_number".into(),
            Routine::Lift => "lift".into(),
            Routine::ToTwin => "to_c".into(),
            Routine::FromTwin => "from_c".into(),
            Routine::ViewAsTwin => "view_as_c".into(),
            Routine::ViewOfTwin => "view_from_c".into(),
        };
        let name =
            if matches!(routine, Routine::Standard(_)) { Code::Word(name) } else { self.runtime(&name) };
        // MATMUL and DOT_PRODUCT have no optional argument, so keywords in order say nothing.
        let keywords =
            [0, 1].map(|place| arguments.get(place).and_then(|argument| argument.keyword.as_deref()));
        let is_in_order =
            matches!(keywords, [Some("matrix_a"), Some("matrix_b")] | [Some("vector_a"), Some("vector_b")]);
        let argument = |argument: &'a Argument| {
            let mut value = self.value(&argument.value);
            if matches!(routine, Routine::Reduction(_) | Routine::Standard(_))
                && self.model.symbols.is_interleaved(&argument.value)
            {
                value = value.parenthesised();
            }
            if matches!((routine, argument.value.ty), (Routine::Reduction(_), Type::Integer(Some(..4)))) {
                value = self.runtime("long").apply([value]);
            }
            let keyword = argument.keyword.as_ref().filter(|_| !is_in_order);
            keyword.into_iter().fold(value, |value, keyword| Code::keyword(keyword, value))
        };
        name.apply(arguments.iter().map(argument))
    }

    /// Whether a variable that may be absent is there.
    pub(super) fn is_given(&mut self, variable: &'a Node) -> Code {
        let has = |attribute| self.model.symbols.whole(variable).is_some_and(|whole| whole.has(attribute));
        let name = if has(Attributes::POINTER) {
            "associated"
        } else if has(Attributes::ALLOCATABLE) {
            "allocated"
        } else {
            "present"
        };
        self.intrinsic(name).apply([self.expr(variable)])
    }

    /// A bound of the variable, so that it still counts as used; or else just a REAL of its kind.
    fn model_number(&mut self, interval: &'a Node) -> Code {
        match &interval.kind {
            NodeKind::Variable(id, _)
                if interval.rank.is_some() && !self.model.symbols[*id].has(Attributes::ASSUMED_SIZE) =>
            {
                let whole = self.expr(interval);
                if interval.ty.is_complex() { whole.component("re") } else { whole }.component("lower")
            }
            _ => Code::real(0.0, interval.ty.interval_kind()),
        }
    }

    /// A CALL of one of the runtime's subroutines. In fixed form, its name may have run into the keyword.
    pub(super) fn runtime_call(&mut self, nodes: &'a [Node]) -> Option<Action> {
        let [node @ Node { ty: Type::Valueless, kind: NodeKind::Runtime(..), .. }] = nodes else {
            return None;
        };
        Some(forms::line("call {}", [self.expr(node)]))
    }

    fn sharpened(&mut self, node: &'a Node) -> Option<Code> {
        // What is watched is computed as it is written too.
        let is_watched = self.sharpen && self.is_watched(node);
        if is_watched && !self.model.symbols.changes_nothing(self.scope, node) {
            return None;
        }
        let Sharpened { plan, operands, forms } =
            self.sharpen.then(|| sharpen(self.source, &self.model.symbols, node))??;
        // An array statement or an I/O item may be lowered more than once.
        if self.explained.insert(node.span) {
            let message = forms.iter().fold("sharpened with".to_owned(), |text, form| text + "\n  " + form);
            let note = Diagnostic::error(message).at(self.source.place(node.span));
            self.out.notes.push(Diagnostic { severity: Severity::Note, ..note });
        }
        let operand = |operand: &'a Node| {
            let code = self.value(operand);
            if operand.ty == Type::Interval(Kind::Double) {
                code
            } else {
                self.converted(code, operand.ty, Kind::Double)
            }
        };
        let operands: Vec<_> = operands.into_iter().map(operand).collect();
        let call = self.runtime("sharpen").apply([Code::Text(plan.into_bytes())].into_iter().chain(operands));
        let call =
            if node.ty == Type::Interval(Kind::Single) { self.runtime("to4").apply([call]) } else { call };
        if !is_watched {
            return Some(call);
        }
        self.sharpen = false;
        let plain = self.value(node);
        self.sharpen = true;
        Some(self.runtime("is").apply([plain, call]))
    }
}
