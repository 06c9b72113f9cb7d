//! The first statement of a construct that needs others before it. They go into a BLOCK around the construct.

use super::Lowerer;
use super::prepare::{Room, Site};
use super::stand_in::StandIn;
use crate::emit::{Action, Code, forms, io_forms};
use crate::semantics::symbols::Attributes;
use crate::semantics::tree::{Node, Stmt, StmtKind};
use crate::source::Role;
use crate::syntax::ast::{Arg, Closes, DoControl, StatementKind as S};

/// An IF or ASSOCIATE construct, with what closes the constructs that it has gained.
#[derive(Default)]
pub struct Open {
    before_end: Vec<Action>,
    after_end: Vec<Action>,
}

fn end_block() -> Action {
    forms::line("end block", [])
}

fn opened_block(body: Vec<Action>) -> Vec<Action> {
    [forms::line("block", [])].into_iter().chain(forms::nested(body)).collect()
}

impl<'a> Lowerer<'a> {
    /// What replaces a statement that opens or divides a construct, and which action takes the construct's
    /// name. `None` if it needs no BLOCK.
    pub(super) fn header(&mut self, statement: &'a Stmt) -> Option<(Vec<Action>, usize)> {
        let syntax = &self.syntax.statements[self.index].kind;
        let is_unknown = matches!(syntax, S::Unknown(unparsed) if matches!(unparsed.opens, Some(Closes::If | Closes::Associate)));
        if is_unknown || matches!(syntax, S::IfThen(_) | S::Associate(_)) {
            self.constructs.push(Open::default());
        }
        let StmtKind::Other(nodes) = &statement.kind else { return None };
        if self.source.statements[self.index].role != Role::Code {
            return None;
        }
        let is_nested = self.constructs.last().is_some_and(|open| !open.before_end.is_empty());
        match (syntax, &nodes[..]) {
            (S::IfThen(_), [condition]) => {
                let (before, holds) = self.decided_before(condition)?;
                self.constructs.last_mut()?.after_end.push(end_block());
                let mut actions = opened_block(before);
                actions.push(Code::spliced(statement.span, vec![(condition.span, holds)]).into());
                let named = actions.len() - 1;
                Some((actions, named))
            }
            (S::ElseIf(_), [condition]) => match self.decided_before(condition) {
                Some((before, holds)) => {
                    self.constructs.last_mut()?.before_end.splice(0..0, [forms::end_if(), end_block()]);
                    Some((
                        [
                            vec![forms::line("else", [])],
                            opened_block(before),
                            vec![forms::line("if ({}) then", [holds])],
                        ]
                        .concat(),
                        0,
                    ))
                }
                // The construct's name belongs to the outer one.
                None => {
                    is_nested.then(|| (vec![forms::line("else if ({}) then", [self.expr(condition)])], 0))
                }
            },
            (S::Else, _) => is_nested.then(|| (vec![forms::line("else", [])], 0)),
            (S::Do(_, DoControl::While(_)), [condition]) => {
                let (mut test, holds) = self.decided_before(condition)?;
                test.push(io_forms::exit_if(Code::form(".not. {}", [holds])));
                let forever = Code::spliced(statement.span, vec![(condition.span, Code::logical(true))]);
                Some(([forever.into()].into_iter().chain(forms::nested(io_forms::block(test))).collect(), 0))
            }
            (S::Associate(associations), selectors) => self.associate(statement, associations, selectors),
            _ => None,
        }
    }

    /// An associate name for a pointer that may have gaps is hidden by a pointer of that name.
    fn associate(
        &mut self,
        statement: &'a Stmt,
        associations: &[Arg],
        selectors: &'a [Node],
    ) -> Option<(Vec<Action>, usize)> {
        let symbols = &self.model.symbols;
        let (mut outer, mut aiming, mut inner, mut pointing, mut pointed) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (association, selector) in associations.iter().zip(selectors) {
            let (Some(name), Some(array)) = (association.keyword(), symbols.gapped_array(selector)) else {
                continue;
            };
            if symbols.find_in(self.scope, name).any(|id| symbols[id].has(Attributes::POINTER)) {
                let temporary = self.temporary();
                let mut actions = self.pointing(&temporary, selector);
                aiming.extend(actions.split_off(1));
                outer.extend(actions);
                let ty = self.type_name(selector.ty, false);
                inner.push(forms::variable(ty, "pointer", Code::name(name), selector.rank.unwrap_or(0)));
                pointing.push(forms::point(Code::name(name), temporary.clone()));
                pointed.push((selector, temporary));
            } else if array.is_last
                && (array.subscripts.is_some() || symbols[array.symbol].has(Attributes::POINTER))
            {
                aiming.extend(self.guard(
                    selector,
                    &Site { room: Room::Before, varies: false, value: None, points: false },
                ));
            }
        }
        if aiming.is_empty() {
            return None;
        }
        pointed.iter().for_each(|(selector, name)| {
            drop(self.stand_ins.set(selector, Some(StandIn::Code(name.clone()))))
        });
        let header = self.actions(statement).unwrap_or_else(|| vec![Code::Source(statement.span).into()]);
        pointed.iter().for_each(|(selector, _)| drop(self.stand_ins.set(selector, None)));
        let mut actions = [opened_block([outer, aiming].concat()), header].concat();
        let (named, open) = (actions.len() - 1, self.constructs.last_mut()?);
        open.after_end.push(end_block());
        if !inner.is_empty() {
            open.before_end.push(end_block());
            actions.extend(opened_block([inner, pointing].concat()));
        }
        Some((actions, named))
    }

    /// Closes what the construct that ends here has gained.
    pub(super) fn follow_construct(&mut self) {
        match self.syntax.statements[self.index].kind {
            S::End(Closes::If | Closes::Associate) => {
                let Open { before_end, after_end } = self.constructs.pop().unwrap_or_default();
                if !(before_end.is_empty() && after_end.is_empty()) {
                    self.out.edits.insert_before(self.index, before_end);
                    self.out.edits.insert_after(self.index, after_end);
                }
            }
            S::End(Closes::Unit) => self.constructs.clear(),
            _ => {}
        }
    }
}
