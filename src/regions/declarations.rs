//! What the declarations of a procedure say, beyond what its symbols keep.

use super::values::Builder;
use crate::semantics::symbols::{ScopeKind, SymbolId};
use crate::semantics::tree::{Node, NodeKind};
use crate::source::Span;
use crate::syntax::ast::{Arg, ArgValue, Attribute, AttributeKind, Entity, Expr, StatementKind as S};

/// The bounds of one dimension as they are declared. No upper one stands for `:` or `*`.
type Bounds<'a> = (Option<&'a Node>, Option<&'a Node>);

impl<'a> Builder<'_, 'a> {
    /// The statements that declare a procedure's variable: the index of each, and what it says of it.
    pub fn declarations(&self, id: SymbolId) -> impl Iterator<Item = (usize, &'a [Attribute], &'a Entity)> {
        let (context, symbol) = (self.context, &self.symbols[id]);
        let scope = &self.symbols[symbol.scope];
        let is_own = move |&index: &usize| {
            scope.kind == ScopeKind::Procedure && context.model.statements[index].scope == symbol.scope
        };
        (scope.uses_at..scope.declarations_at).filter(is_own).filter_map(move |index| {
            let (attributes, entities) = match &context.syntax.statements[index].kind {
                S::Declaration(declaration) => (&declaration.attributes[..], &declaration.entities),
                S::Attribute(attribute, entities) => (std::slice::from_ref(attribute), entities),
                _ => return None,
            };
            Some((index, attributes, entities.iter().find(|entity| entity.name.text == symbol.name)?))
        })
    }

    pub fn declared_bounds(&self, id: SymbolId) -> Option<Vec<Bounds<'a>>> {
        let context = self.context;
        let (index, shape) = self.declarations(id).find_map(|(index, attributes, entity)| {
            let dimension = attributes.iter().find(|attribute| attribute.kind == AttributeKind::Dimension);
            Some((index, entity.shape.as_deref().or(dimension.map(|attribute| &attribute.args[..]))?))
        })?;
        let typed = |span: Span| {
            let mut found = None;
            context.model.statements[index].expressions(&mut |node| {
                node.walk(&mut |part| {
                    found = found
                        .or((part.span == span && !matches!(part.kind, NodeKind::Opaque(_))).then_some(part))
                });
            });
            found
        };
        let given =
            |bound: &Option<Expr>| bound.as_ref().map_or(Some(None), |bound| typed(bound.span).map(Some));
        let bounds = |dimension: &Arg| match &dimension.value {
            ArgValue::Expr(upper) => Some((None, Some(typed(upper.span)?))),
            ArgValue::Range(range) => Some((given(&range[0])?, given(&range[1])?)),
            ArgValue::Star => Some((None, None)),
            ArgValue::AnyRank => None,
        };
        shape.iter().map(bounds).collect()
    }
}
