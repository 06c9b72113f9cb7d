//! Specification statements: their types, their bounds, and initializers computed now.

use super::Checker;
use super::calls::is_new_function;
use super::context::without_copy;
use crate::semantics::fold;
use crate::semantics::symbols::{Meaning, ScopeKind, SymbolId};
use crate::semantics::tree::{Node, NodeKind, Routine, StmtKind, Watch};
use crate::semantics::types::Type;
use crate::source::Span;
use crate::syntax::ast::{
    Attribute, AttributeKind, Declaration, Entity, Expr, ExprKind, Header, Initializer, Name,
    StatementKind as S, Use,
};

/// Whether evaluating it calls the runtime, which a constant expression may not.
fn needs_runtime(node: &Node) -> bool {
    node.any(&|node| {
        matches!(node.kind, NodeKind::Operation(..) | NodeKind::Convert(_) | NodeKind::Runtime(..))
            || (matches!(node.kind, NodeKind::Conditional(_)) && node.ty.is_interval())
    })
}

/// The scalar that `node` converts without rounding, if it holds no interval.
fn exactly_converted(node: &Node) -> Option<&Node> {
    let NodeKind::Convert(inner) = &node.kind else { return None };
    let is_exact = match (inner.ty, node.ty.kind()?) {
        (Type::Interval(_), _) if inner.ty == node.ty => return exactly_converted(inner),
        (Type::Real(Some(from)), to) => from <= to && from >= 4,
        (Type::Integer(Some(from)), to) => from < to,
        _ => false,
    };
    (is_exact && inner.rank == Some(0) && !inner.any(&Node::is_rewritten)).then_some(inner)
}

impl Checker<'_> {
    /// `None` for a statement that is no specification.
    pub(super) fn specification(&mut self, statement: &S) -> Option<StmtKind> {
        let nodes = match statement {
            S::Use(used) => return Some(self.use_statement(used)),
            S::Import(names) => return Some(self.name_list(names.iter(), Self::is_kearfott_name)),
            S::Attribute(
                Attribute { kind: AttributeKind::Public | AttributeKind::Private, .. },
                entities,
            ) => {
                return Some(
                    self.name_list(entities.iter().map(|entity| &entity.name), Self::is_kearfott_name),
                );
            }
            S::Attribute(Attribute { kind: AttributeKind::Intrinsic, .. }, entities) => {
                let is_new = |_: &Self, name: &str| is_new_function(name) || name == "interval";
                return Some(self.name_list(entities.iter().map(|entity| &entity.name), is_new));
            }
            S::Attribute(_, entities) | S::Common(entities) | S::Enumerator(entities) => {
                entities.iter().flat_map(|entity| self.entity(entity)).collect()
            }
            S::Declaration(declaration) => self.declaration(declaration),
            S::Procedure(header) => self.header(header).into_iter().collect(),
            S::Procedures(list) => {
                let spec = list.interface.as_ref().filter(|spec| self.interface_name(spec).is_none());
                spec.map(|spec| self.type_spec(spec, false)).into_iter().collect()
            }
            S::Implicit(rules) => rules.iter().map(|(spec, _)| self.type_spec(spec, false)).collect(),
            S::Parameter(definitions) => {
                let pairs = definitions.iter().filter_map(|arg| arg.keyword.as_ref().zip(arg.expr()));
                pairs.filter_map(|(name, value)| self.initializer(self.declared(name)?, value)).collect()
            }
            S::Data(sets) => sets.iter().flat_map(|set| self.data(&set.objects, &set.values)).collect(),
            S::Equivalence(sets) => {
                let objects = sets.iter().flat_map(|set| {
                    if let ExprKind::Tuple(objects) = &set.kind { &objects[..] } else { &[] }
                });
                objects.map(|object| without_copy(self.expr(object))).collect()
            }
            _ => return None,
        };
        Some(StmtKind::Other(nodes))
    }

    fn declared(&self, name: &Name) -> Option<SymbolId> {
        self.symbols.find_in(self.scope, &name.text).find(|&id| !self.symbols[id].is_generic())
    }

    fn is_kearfott_name(&self, name: &str) -> bool {
        let mut found = self.symbols.find_all(self.scope, name).peekable();
        found.peek().is_some() && found.all(|id| self.symbols[id].meaning == Meaning::Kearfott)
    }

    fn name_list<'n>(
        &self,
        names: impl Iterator<Item = &'n Name>,
        is_absent: impl Fn(&Self, &str) -> bool,
    ) -> StmtKind {
        pruned(names.map(|name| (name.span, !is_absent(self, &name.text))).collect(), true)
    }

    fn use_statement(&mut self, used: &Use) -> StmtKind {
        if let Some(&compiled_name) = self.symbols.built_in_uses.get(&used.module.span) {
            self.facts.has_intervals = true;
            return StmtKind::BuiltInUse(used.module.span, compiled_name);
        }
        let Some(&Some(module)) = self.symbols.modules.get(&used.module.text) else {
            return StmtKind::Other(Vec::new());
        };
        if self.symbols[module].is_stand_in() {
            self.facts.has_intervals = true;
            return StmtKind::Dropped;
        }
        let entry = |(local, original): &(Name, Option<Name>)| {
            let original = original.as_ref().unwrap_or(local);
            let found = self.symbols.exported(module, &original.text);
            let is_absent =
                found.is_some_and(|ids| ids.iter().all(|&id| self.symbols[id].meaning == Meaning::Kearfott));
            (local.span.to(original.span), !is_absent)
        };
        let module_name = Some((used.module.span, true)).filter(|_| !used.only);
        pruned(module_name.into_iter().chain(used.names.iter().map(entry)).collect(), false)
    }

    fn header(&mut self, header: &Header) -> Option<Node> {
        let mut spec = self.type_spec(header.result_type.as_ref()?, false);
        if let NodeKind::TypeSpec { twin, .. } = &mut spec.kind {
            *twin = header.suffixes.iter().any(|(name, _)| name.text == "bind");
        }
        Some(spec)
    }

    fn declaration(&mut self, declaration: &Declaration) -> Vec<Node> {
        let mut spec = self.type_spec(&declaration.type_spec, false);
        let ids: Vec<_> =
            declaration.entities.iter().filter_map(|entity| self.declared(&entity.name)).collect();
        // A kind in a BLOCK may come from an associate name, which had no type in the first pass.
        if self.symbols[self.scope].kind == ScopeKind::Block
            && declaration.entities.iter().all(|entity| entity.length.is_none())
        {
            ids.iter().for_each(|&id| self.symbols[id].declared_type = Some(spec.ty));
        }
        if let NodeKind::TypeSpec { twin, .. } = &mut spec.kind {
            *twin = self.share_twin(&ids);
            if let Some(size) = declaration.entities.iter().find_map(|entity| entity.length.as_ref()) {
                self.fault(
                    size.span,
                    "an interval takes no size after its name",
                    "give its kind in a declaration of its own",
                );
            }
        }
        let mut nodes = vec![spec];
        for attribute in
            declaration.attributes.iter().filter(|attribute| attribute.kind == AttributeKind::Dimension)
        {
            nodes.extend(self.bounds(&attribute.args));
        }
        nodes.extend(declaration.entities.iter().flat_map(|entity| self.entity(entity)));
        nodes
    }

    fn bounds(&mut self, args: &[crate::syntax::ast::Arg]) -> Vec<Node> {
        self.points(args, "a bound").into_iter().map(|bound| self.frozen_if_constant(bound)).collect()
    }

    fn entity(&mut self, entity: &Entity) -> Vec<Node> {
        let mut nodes = self.bounds(entity.shape.as_deref().unwrap_or_default());
        nodes.extend(entity.length.iter().flat_map(|length| self.bounds(std::slice::from_ref(length))));
        match (&entity.initializer, self.declared(&entity.name)) {
            (Some(Initializer::Value(value)), Some(id)) => nodes.extend(self.initializer(id, value)),
            (Some(Initializer::Target(target)), _) => nodes.push(without_copy(self.expr(target))),
            (Some(Initializer::Data(values)), Some(id)) => {
                let object = self.whole_object(id);
                nodes.extend(self.data_values(vec![object], values));
            }
            _ => {}
        }
        nodes
    }

    fn initializer(&mut self, id: SymbolId, value: &Expr) -> Option<Node> {
        let value = self.expr(value);
        let value = self.stored_in(id, value);
        (self.symbols.type_of(id) != Type::Faulty).then(|| self.frozen(value))
    }

    /// `node` as a constant expression: all that the runtime would do is done now.
    pub(super) fn frozen(&mut self, mut node: Node) -> Node {
        if !needs_runtime(&node) {
            return node;
        }
        if let NodeKind::Runtime(Routine::ToTwin, arguments) = &mut node.kind {
            // The conversion makes even a named constant be folded, which only then can change its type.
            let ty = node.ty;
            arguments[0]
                .value
                .update(|value| self.frozen(value.wrap(ty, |value| NodeKind::Convert(value.into()))));
            return node;
        }
        let is_structure = matches!(node.kind, NodeKind::ImpliedDo(_));
        let is_plain = node.ty.is_number() || matches!(node.ty, Type::Logical(_));
        // An operation on points stays the compiler's, unless an implied DO in it must be unrolled.
        let is_ours =
            node.is_rewritten() || matches!(node.kind, NodeKind::Array(..) | NodeKind::Conditional(_));
        if !is_structure
            && is_plain
            && is_ours
            && let Some(value) = fold::value(self.symbols, &node)
        {
            self.facts.dropped.push(node.span);
            self.rely_on(&node);
            self.decide_branches(&node);
            let ty = node.ty;
            return node.wrap(ty, |node| NodeKind::Folded((node, value).into()));
        }
        // The compiler can supply a point that converts exactly, whatever functions it calls.
        if let Some(point) = exactly_converted(&node) {
            let (ty, point) = (node.ty, point.clone());
            return point.wrap(ty, |point| NodeKind::Runtime(Routine::Point, [point.into()].into()));
        }
        if node.is_rewritten() && !is_structure {
            let help = "an initializer takes literals, intrinsic functions and named constants whose modules can be seen; \
                        assign anything else in an executable statement";
            return self.fault(
                node.span,
                "this interval expression cannot be computed at translation time",
                help,
            );
        }
        node.children_mut(&mut |child| child.update(|child| self.frozen(child)));
        node
    }

    /// `--check-branches` for what no program will compute.
    fn decide_branches(&mut self, folded: &Node) {
        let mut undecided = Vec::new();
        folded.walk(&mut |node| {
            if let NodeKind::Operation(entry, operands) = &node.kind
                && let Some(&Watch::Branch(question)) = self.facts.watches.get(&(node.span, entry.name))
                && !fold::is_decided(self.symbols, question, operands)
            {
                undecided.push(node.span);
            }
        });
        for span in undecided {
            let help = "narrow the interval, or say what is meant: .CLT., .PLT. and the like, or INF and SUP";
            self.fault(span, "the answer here differs between the points of an interval", help);
        }
    }

    /// For a place where the compiler may or may not need a constant.
    pub(super) fn frozen_if_constant(&mut self, node: Node) -> Node {
        let is_constant = |part: &Node| {
            !part.is_rewritten()
                || matches!(part.kind, NodeKind::Model(_))
                || fold::value(self.symbols, part).is_some()
        };
        if needs_runtime(&node) && !node.any(&|part| !is_constant(part)) { self.frozen(node) } else { node }
    }
}

fn pruned(entries: Vec<(Span, bool)>, needs_entry: bool) -> StmtKind {
    if entries.iter().all(|entry| entry.1) {
        StmtKind::Other(Vec::new())
    } else {
        StmtKind::Pruned { entries, needs_entry }
    }
}
