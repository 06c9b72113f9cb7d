//! References to intrinsic procedures, with intervals or without.

use fortival_runtime::Kind;
use smol_str::format_smolstr;

use super::Checker;
use super::context::{
    common_interval, common_kind, convert, folded_integer, is_exact, represent, runtime, without_copy,
};
use super::nodes::{call_node, entry, in_order, in_pairs, sorted, take};
use crate::semantics::fold;
use crate::semantics::standard::{self, Shape, Standard, Treats, Yields};
use crate::semantics::symbols::{Attributes, Symbol};
use crate::semantics::tree::{Argument, Callee, Node, NodeKind, Routine, Watch, keyed};
use crate::semantics::types::{Rank, Type, elemental_rank};
use crate::source::Span;

/// Those of INTERVAL().
const KEYWORDS: [&str; 3] = ["r", "s", "kind"];

/// Gives each positional argument its keyword.
fn name_arguments(keywords: impl Iterator<Item = &'static str>, arguments: &mut [Argument]) {
    let mut keywords = keywords.peekable();
    for (position, argument) in
        arguments.iter_mut().enumerate().filter(|(_, argument)| argument.keyword.is_none())
    {
        // SUM(A, MASK) leaves DIM out.
        if matches!(argument.value.ty, Type::Logical(_)) {
            keywords.next_if_eq(&"dim");
        }
        argument.keyword =
            Some(keywords.next().map_or_else(|| format_smolstr!("a{}", position + 1), Into::into));
    }
}

impl Checker<'_> {
    /// If the name is no intrinsic for these arguments, they are given back.
    pub(super) fn intrinsic(
        &mut self,
        span: Span,
        name: &str,
        mut arguments: Vec<Argument>,
    ) -> Result<Node, Vec<Argument>> {
        if arguments.iter().any(|argument| argument.value.ty == Type::Faulty) {
            return Ok(Node::faulty(span));
        }
        let has_interval = arguments.iter().any(|argument| argument.value.ty.is_interval());
        if name == "interval" {
            return Ok(self.conversion(span, arguments));
        }
        if let Some(standard) = standard::find(name) {
            name_arguments(standard.keywords(), &mut arguments);
            let (ty, rank) = self.standard_type(standard, &arguments);
            self.inspect_arguments(standard, &mut arguments);
            if !has_interval {
                return Ok(call_node(span, (ty, rank), Callee::Standard(standard), None, arguments));
            }
            let node = self.on_intervals(span, rank, standard, arguments);
            return Ok(self.with_domain_watched(node));
        }
        let Some(entry) = entry(name).filter(|entry| entry.intrinsic && has_interval) else {
            return Err(arguments);
        };
        let keywords = || entry.params.iter().map(|param| param.keyword);
        name_arguments(keywords(), &mut arguments);
        Ok(match self.misfit(span, name, &keywords().collect::<Vec<_>>(), 0, &arguments) {
            Some(fault) => fault,
            None => {
                let node = self.operation(span, name, sorted(keywords(), arguments));
                self.with_domain_watched(node)
            }
        })
    }

    /// The fault, if the arguments are not those `keywords`, of which the last `optional` may be absent.
    pub(super) fn misfit(
        &mut self,
        span: Span,
        name: &str,
        keywords: &[&str],
        optional: usize,
        arguments: &[Argument],
    ) -> Option<Node> {
        let count = |keyword: &str| {
            arguments.iter().filter(|argument| argument.keyword.as_deref() == Some(keyword)).count()
        };
        let required = keywords.len() - optional;
        let fits = keywords
            .iter()
            .enumerate()
            .all(|(at, keyword)| (usize::from(at < required)..=1).contains(&count(keyword)));
        if fits && keywords.iter().map(|keyword| count(keyword)).sum::<usize>() == arguments.len() {
            return None;
        }
        let rest: String = keywords[required..].iter().map(|keyword| format!(" [, {keyword}]")).collect();
        let form = format!("{name}({}{rest})", keywords[..required].join(", ")).to_uppercase();
        Some(self.fault(
            span,
            format!("these are not the arguments of {}", name.to_uppercase()),
            format!("its form is {form}"),
        ))
    }

    fn standard_type(&mut self, standard: &Standard, arguments: &[Argument]) -> (Type, Rank) {
        let kinds = self.options.kinds;
        let first = standard.keywords().next().and_then(|keyword| keyed(arguments, keyword));
        let first = first.or(arguments.first().map(|argument| &argument.value));
        let (first_type, first_rank) = first.map_or((Type::Unknown, None), |first| (first.ty, first.rank));
        let ty = match (standard.yields, first_type) {
            (Yields::Part, Type::Complex(kind)) => Type::Real(kind),
            (Yields::Real, Type::Complex(kind)) if standard.name == "real" => Type::Real(kind),
            (Yields::Real, Type::Unknown) => Type::Real(None),
            (Yields::First | Yields::Part, _) => first_type,
            (Yields::Promoted, Type::Logical(_) | Type::Character) => first_type,
            (Yields::Promoted, _) => {
                arguments.iter().fold(first_type, |ty, argument| ty.promote(argument.value.ty))
            }
            (Yields::Mold, _) => keyed(arguments, "mold").map_or(Type::Unknown, |mold| mold.ty),
            (Yields::Integer, _) => self.integer(),
            (Yields::Real, _) => Type::Real(Some(kinds.real)),
            (Yields::Double, _) => Type::Real(Some(kinds.double)),
            (Yields::Complex, _) => Type::Complex(match standard.name {
                "cmplx" => Some(kinds.real),
                "dcmplx" => Some(kinds.double),
                _ => None,
            }),
            (Yields::Logical, _) => self.logical(),
            (Yields::Character, _) => Type::Character,
            (Yields::Unknown, _) => Type::Unknown,
        };
        let ty = keyed(arguments, "kind")
            .filter(|_| !ty.is_interval())
            .map_or(ty, |kind| self.with_kind(ty, kind));
        (ty, self.standard_rank(standard, first_rank, arguments))
    }

    fn standard_rank(&self, standard: &Standard, first: Rank, arguments: &[Argument]) -> Rank {
        let given = |keyword| keyed(arguments, keyword);
        // An argument of unknown type may be DIM or MASK.
        let along = |otherwise: u8| match given("dim") {
            Some(dim) if dim.ty == Type::Unknown && dim.rank != Some(0) => None,
            Some(_) => first?.checked_sub(1),
            None => Some(otherwise),
        };
        match (standard.shape, standard.name) {
            (Shape::Elemental, _) => elemental_rank(arguments.iter().map(|argument| argument.value.rank)),
            (Shape::Scalar, _) => Some(0),
            (Shape::Vector, _) => Some(1),
            (Shape::Reduced, _) => along(0),
            (Shape::Located, _) => along(1),
            (Shape::Bounds, _) => Some(u8::from(given("dim").is_none())),
            (Shape::First, _) => first,
            (_, "matmul") => first?.checked_add(given("matrix_b")?.rank?)?.checked_sub(2),
            (_, "spread") => first?.checked_add(1),
            (_, "unpack") => given("mask")?.rank,
            (_, "reshape") => fold::size(self.symbols, given("shape")?)?.try_into().ok(),
            (_, "transfer") if given("size").is_some() => Some(1),
            (_, "transfer") => Some(given("mold")?.rank?.min(1)),
            _ => None,
        }
    }

    /// One of the standard's procedures with an interval argument, or in interval context.
    pub(super) fn on_intervals(
        &mut self,
        span: Span,
        rank: Rank,
        standard: &'static Standard,
        mut arguments: Vec<Argument>,
    ) -> Node {
        if standard.name == "eoshift" {
            self.zero_for_absent_boundary(&mut arguments);
        }
        // The translation may convert or copy these, which an absent one does not survive.
        let keywords: &[&str] = match standard.treats {
            Treats::Moves(_) => &["pad", "vector", "boundary"],
            Treats::Reduces => &["mask", "dim"],
            _ => &[],
        };
        let is_optional =
            |keyword: &str| keywords.contains(&keyword) && standard.keywords().next() != Some(keyword);
        self.either_way(arguments, &is_optional, &mut |this, arguments, is_whole| {
            let node = this.with_arguments(span, rank, standard, arguments);
            match node.kind {
                // Its text has the argument that is left out.
                NodeKind::Call(call) if !is_whole => Node {
                    kind: NodeKind::Runtime(Routine::Standard(standard.name), call.arguments.into()),
                    ..node
                },
                _ => node,
            }
        })
    }

    /// For a scalar, an expression can choose. That needs no statements around it, so it may stand anywhere.
    fn zero_for_absent_boundary(&mut self, arguments: &mut [Argument]) {
        let (Some(array), Some(boundary)) = (keyed(arguments, "array"), keyed(arguments, "boundary")) else {
            return;
        };
        let is_indirect =
            |dummy: &Symbol| dummy.has(Attributes::POINTER) || dummy.has(Attributes::ALLOCATABLE);
        let is_plain = self.symbols.whole(boundary).is_some_and(|dummy| !is_indirect(dummy));
        let is_number = boundary.ty.is_interval() || boundary.ty.is_point() && boundary.ty.kind().is_some();
        if !(self.is_optional_dummy(boundary) && boundary.rank == Some(0) && is_plain && is_number) {
            return;
        }
        let ty = Type::Interval(common_kind([array, boundary].into_iter()));
        for argument in arguments.iter_mut().filter(|one| one.keyword.as_deref() == Some("boundary")) {
            argument.value.update(|dummy| {
                let zero = Node::scalar(dummy.span, ty, NodeKind::Interval(fortival_runtime::Interval::ZERO));
                self.extreme("replace", zero, dummy)
            });
        }
    }

    fn is_optional_dummy(&self, node: &Node) -> bool {
        let node = node.twin().unwrap_or(node);
        matches!(&node.kind, NodeKind::Variable(id, parts) if parts.is_empty() && self.symbols[*id].has(Attributes::OPTIONAL))
    }

    /// What `make` gives with and without an argument that is an OPTIONAL dummy. It is told whether it has them all.
    pub(super) fn either_way(
        &mut self,
        mut arguments: Vec<Argument>,
        is_optional: &dyn Fn(&str) -> bool,
        make: &mut dyn FnMut(&mut Self, Vec<Argument>, bool) -> Node,
    ) -> Node {
        let may_be_absent = |argument: &Argument| {
            argument.keyword.as_deref().is_some_and(is_optional)
                && self.is_optional_dummy(&argument.value)
                && !self.is_passed_as_it_is(argument, &arguments)
        };
        let Some(position) = arguments.iter().position(may_be_absent) else {
            return make(self, arguments, true);
        };
        let with = make(self, arguments.clone(), true);
        if with.ty == Type::Faulty {
            return with;
        }
        let variable = without_copy(arguments.remove(position).value);
        let without = make(self, arguments, false);
        self.if_given(&variable, with, without)
    }

    /// Whether the procedure that a translation calls takes the argument itself, as an optional one.
    fn is_passed_as_it_is(&self, argument: &Argument, all: &[Argument]) -> bool {
        let value = &argument.value;
        let is_plain = value.twin().is_none() && !self.symbols.is_interleaved(value);
        is_plain
            && match argument.keyword.as_deref() {
                // An absent DIM would change the rank, so the standard forbids it.
                Some("dim") => true,
                Some("mask") => value.ty == Type::Logical(Some(4)),
                Some("pad" | "vector") => {
                    value.ty
                        == common_interval(
                            all.iter()
                                .map(|one| &one.value)
                                .filter(|one| !matches!(one.ty, Type::Logical(_))),
                        )
                        && all[0].value.ty == value.ty
                }
                _ => false,
            }
    }

    fn with_arguments(
        &mut self,
        span: Span,
        rank: Rank,
        standard: &'static Standard,
        mut arguments: Vec<Argument>,
    ) -> Node {
        let first = standard.keywords().next().unwrap_or("a1");
        let is_first = |argument: &&mut Argument| argument.keyword.as_deref() == Some(first);
        let has_complex = arguments.iter().any(|argument| argument.value.ty.is_complex());
        match standard.treats {
            Treats::Enclosed(name) => return self.enclosure(span, standard, name, arguments),
            Treats::Complex(name) => return self.complex_function(span, standard, name, arguments),
            Treats::Point(_) if has_complex && matches!(standard.name, "real" | "dble") => {
                return self.real_part(span, standard, arguments);
            }
            Treats::Point(_) | Treats::RandomNumber if has_complex && standard.name != "int" => {
                return self.only_real(span, standard.name);
            }
            Treats::Reduces if has_complex && matches!(standard.name, "maxval" | "minval" | "norm2") => {
                return self.only_real(span, standard.name);
            }
            Treats::Reduces => return self.reduction(span, rank, standard, arguments),
            Treats::Rounded => return self.no_enclosure(span, standard),
            Treats::Exact => return self.meaningless(span, standard),
            Treats::Moves(data) => self.convert_data(&mut arguments, |keyword| data.contains(&keyword)),
            Treats::Any if standard.name == "c_sizeof" && arguments[0].value.twin().is_none() => {
                return self.size_in_bytes(span, arguments.remove(0).value);
            }
            Treats::Any => {
                let keeps_type = |argument: &&mut Argument| argument.keyword.as_deref() != Some("mold");
                arguments
                    .iter_mut()
                    .filter(keeps_type)
                    .for_each(|argument| argument.value.update(without_copy));
            }
            Treats::Model => arguments[0].value.update(|value| {
                let ty = Type::Real(value.ty.kind());
                without_copy(value).wrap(ty, |value| NodeKind::Model(value.into()))
            }),
            Treats::Point(measure) => {
                for argument in arguments.iter_mut().filter(is_first) {
                    argument.value.update(|value| {
                        let value = if value.ty.is_complex() {
                            self.operation(value.span, "real", vec![value])
                        } else {
                            value
                        };
                        let point = self.operation(value.span, measure, vec![value]);
                        let question = match standard.name {
                            _ if !self.options.check_branches => return point,
                            "int" | "ifix" | "idint" => "int",
                            "nint" | "idnint" => "nint",
                            name @ ("floor" | "ceiling") => name,
                            _ => return point,
                        };
                        self.watched(point, Watch::Branch(question))
                    });
                }
                // REAL(X) keeps X's kind, as for COMPLEX.
                if standard.name == "real" && arguments.len() == 1 {
                    return Node { span, ..arguments.remove(0).value };
                }
            }
            Treats::RandomNumber => {
                let harvest = represent(arguments.remove(0).value, false, false);
                return Node { span, ty: Type::Valueless, ..runtime(Routine::RandomNumber, harvest) };
            }
        }
        if standard.name == "eoshift" && keyed(&arguments, "boundary").is_none() {
            // A derived type has no default boundary.
            let ty = keyed(&arguments, "array").map_or(Type::Faulty, |array| array.ty);
            let zero = NodeKind::Interval(fortival_runtime::Interval::ZERO);
            let zero = convert(
                Node::scalar(Span::point(span.end - 1), Type::Interval(ty.interval_kind()), zero),
                ty,
            );
            arguments.push(Argument { keyword: Some("boundary".into()), ..zero.into() });
            let name = Routine::Standard(standard.name);
            return Node { span, ty, rank, kind: NodeKind::Runtime(name, arguments.into()) };
        }
        let (ty, _) = self.standard_type(standard, &arguments);
        call_node(span, (ty, rank), Callee::Standard(standard), None, arguments)
    }

    /// C_SIZEOF, which the compiler allows only for the interoperable type.
    fn size_in_bytes(&mut self, span: Span, value: Node) -> Node {
        let Some(size) = fold::size(self.symbols, &value) else {
            return self.fault(
                span,
                "C_SIZEOF of an INTERVAL array needs a constant shape",
                "write STORAGE_SIZE(X)/8*SIZE(X)",
            );
        };
        let bytes = i128::from(size) * value.ty.numbers() as i128 * value.ty.interval_kind() as i128;
        folded_integer(Node { span, ..value }, bytes, Type::Integer(Some(size_of::<usize>() as u8)))
    }

    /// Makes the arguments that carry data intervals of one type.
    fn convert_data(&mut self, arguments: &mut [Argument], is_data: impl Fn(&str) -> bool) {
        let is_data = |argument: &Argument| argument.keyword.as_deref().is_some_and(&is_data);
        let ty = common_interval(
            arguments.iter().filter(|argument| is_data(argument)).map(|argument| &argument.value),
        );
        for argument in arguments {
            let place =
                format!("the argument {}", argument.keyword.as_deref().unwrap_or_default().to_uppercase());
            let converts = is_data(argument);
            argument.value.update(|value| {
                if converts { self.enclosed_as(value, ty) } else { self.no_interval(value, &place) }
            });
        }
    }

    fn enclosure(
        &mut self,
        span: Span,
        standard: &Standard,
        name: &str,
        mut arguments: Vec<Argument>,
    ) -> Node {
        let kind = take(&mut arguments, "kind");
        if name == "atan" && arguments.len() == 1 {
            return self.operation(span, name, in_order(standard, arguments));
        }
        let keywords: Vec<_> = standard.keywords().filter(|&keyword| keyword != "kind").collect();
        let many = if matches!(name, "max" | "min") {
            arguments.split_off(arguments.len().min(2))
        } else {
            Vec::new()
        };
        if let Some(fault) = self.misfit(span, standard.name, &keywords, 0, &arguments) {
            return fault;
        }
        let mut operands = in_order(standard, arguments);
        let result = if many.is_empty() {
            if standard.name == "dprod" {
                operands[0].update(|first| self.enclosed(first, Kind::Double));
            }
            self.operation(span, if name == "atan" { "atan2" } else { name }, operands)
        } else {
            // All share one kind, whichever two meet first.
            let many: Vec<_> = many.into_iter().map(|argument| argument.value).collect();
            let widest = common_kind(operands.iter().chain(&many));
            let (optional, others): (Vec<_>, Vec<_>) =
                many.into_iter().partition(|value| self.is_optional_dummy(value));
            operands.extend(others);
            operands.iter_mut().for_each(|operand| operand.update(|operand| self.enclosed(operand, widest)));
            let certain = in_pairs(operands, &mut |pair| self.operation(span, name, pair));
            let name = if name == "max" { "max" } else { "min" };
            optional.into_iter().fold(certain, |so_far, dummy| self.extreme(name, so_far, dummy))
        };
        match kind {
            Some(kind) => self.of_kind(result, &kind),
            None => result,
        }
    }

    /// [`Routine::Extreme`] of an interval and a dummy that may be absent, and so cannot be converted.
    fn extreme(&mut self, name: &'static str, so_far: Node, dummy: Node) -> Node {
        if !(dummy.ty.is_real_interval() || dummy.ty.is_point() && dummy.ty.kind().is_some()) {
            let help = "give it a type and a kind that can be seen, or test PRESENT first";
            return self.fault(dummy.span, "this OPTIONAL argument is no number of a known kind", help);
        }
        let (span, ty, rank) = (so_far.span, so_far.ty, elemental_rank([so_far.rank, dummy.rank]));
        Node {
            span,
            ty,
            rank,
            kind: NodeKind::Runtime(Routine::Extreme(name), [so_far.into(), dummy.into()].into()),
        }
    }

    pub(super) fn of_kind(&mut self, value: Node, kind: &Node) -> Node {
        self.facts.dropped.push(kind.span);
        match self.with_kind(value.ty.enclosure(Kind::Double), kind) {
            Type::Faulty => Node::faulty(value.span),
            ty => convert(value, ty),
        }
    }

    fn reduction(
        &mut self,
        span: Span,
        rank: Rank,
        standard: &Standard,
        mut arguments: Vec<Argument>,
    ) -> Node {
        let keywords: Vec<_> = standard.keywords().collect();
        let is_data = |keyword: &str| !matches!(keyword, "dim" | "mask");
        let optional = keywords.iter().filter(|keyword| !is_data(keyword)).count();
        if let Some(fault) = self.misfit(span, standard.name, &keywords, optional, &arguments) {
            return fault;
        }
        self.convert_data(&mut arguments, is_data);
        let ty = keyed(&arguments, keywords[0]).map_or(Type::Faulty, |first| first.ty);
        Node { span, ty, rank, kind: NodeKind::Runtime(Routine::Reduction(standard.name), arguments.into()) }
    }

    pub(super) fn no_enclosure(&mut self, span: Span, standard: &Standard) -> Node {
        let message = format!(
            "{} has no interval version, so its result cannot be enclosed",
            standard.name.to_uppercase()
        );
        self.fault(span, message, "write it with functions that have one; or assign it to a REAL first, and add its error bound yourself")
    }

    fn meaningless(&mut self, span: Span, standard: &Standard) -> Node {
        let name = standard.name.to_uppercase();
        let help = match standard.name {
            "co_sum" | "co_max" | "co_min" => {
                "call CO_REDUCE with a PURE function that does the interval operation".into()
            }
            _ => format!("apply it to a point, such as {name}(MID(X)), {name}(INF(X)) or {name}(SUP(X))"),
        };
        self.fault(span, format!("{name} has no meaning for an interval"), help)
    }

    /// INTERVAL(R [,S] [,KIND]).
    fn conversion(&mut self, span: Span, mut arguments: Vec<Argument>) -> Node {
        self.facts.has_intervals = true;

        for keyword in arguments.iter_mut().filter_map(|argument| argument.keyword.as_mut()) {
            match keyword.as_str() {
                "lower" | "x" => *keyword = "r".into(),
                "upper" | "y" => *keyword = "s".into(),
                _ => {}
            }
        }
        name_arguments(KEYWORDS.into_iter(), &mut arguments);
        if let Some(fault) = self.misfit(span, "interval", &KEYWORDS, 2, &arguments) {
            return fault;
        }
        self.either_way(arguments, &|keyword| keyword == "s", &mut |this, arguments, _| {
            this.between(span, arguments)
        })
    }

    fn between(&mut self, span: Span, mut arguments: Vec<Argument>) -> Node {
        let kind = take(&mut arguments, "kind");
        let kearfott = self.symbols.is_kearfott(self.scope);
        let mut bounds = sorted(KEYWORDS.into_iter(), arguments);
        let is_stored = |bound: &Node| matches!(bound.ty, Type::Real(Some(4 | 8))) && is_exact(bound);
        let value = if bounds.len() == 1 {
            let ty = bounds[0].ty.enclosure(Kind::Double);
            let value = self.enclosed_as(bounds.remove(0), ty);
            if value.ty == Type::Faulty {
                return value;
            }
            Node { span, ty: value.ty, rank: value.rank, kind: NodeKind::Convert(value.into()) }
        } else if bounds.iter().all(is_stored) {
            // Only as two REALs can (+Inf,-Inf) be told from other crossed pairs.
            let rank = elemental_rank(bounds.iter().map(|bound| bound.rank));
            let routine = if kearfott { Routine::PairBounds } else { Routine::Bounds };
            let kind = NodeKind::Runtime(routine, bounds.into_iter().map(Argument::from).collect());
            Node { span, ty: Type::Interval(Kind::Double), rank, kind }
        } else if bounds.iter().any(|bound| bound.ty.is_complex()) {
            return self.only_real(span, "span");
        } else {
            bounds[0].update(|lower| self.enclosed(lower, Kind::Double));
            self.operation(span, if kearfott { "pair" } else { "span" }, bounds)
        };
        match kind {
            Some(kind) => self.of_kind(value, &kind),
            None => value,
        }
    }
}
