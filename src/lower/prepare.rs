//! What no expression can do is done by statements around the one that needs it: choosing between two
//! alternatives, and converting an array without losing its bounds or its absence.

use super::Lowerer;
pub use super::placement::{Room, Site};
use super::pointers::{Rest, Spaced};
use super::stand_in::StandIn;
use crate::emit::{Action, Code, forms, io_forms};
use crate::limits;
use crate::semantics::tree::{Node, NodeKind, Routine, Stmt, StmtKind};
use crate::semantics::types::Type;
use crate::source::{Fault, Span};
use crate::syntax::ast::{Direction, StatementKind as S};

enum Need<'a> {
    Choice(&'a Node, &'a [Node; 3]),
    /// The node, and the variable that it converts.
    Temporary(&'a Node, Routine, &'a Node),
    Spaced(Spaced<'a>),
}

/// Lowers a statement under the stand-ins of the moment. `None` if it stays as it is.
pub type Body<'b, 'a> = &'b mut dyn FnMut(&mut Lowerer<'a>) -> Option<Vec<Action>>;

impl<'a> Lowerer<'a> {
    /// The room for any statement here that is no part of a construct.
    pub(super) fn room(&self) -> Room {
        let follows_atomic = self.index.checked_sub(1).is_some_and(|previous| {
            let previous = &self.source.statements[previous];
            !previous.role.is_code()
                && self.source.slice(previous.span).to_ascii_lowercase().starts_with(b"atomic")
        });
        let is_closed = self.masks > 0 || self.workshare || follows_atomic || self.is_declaring();
        if is_closed { Room::Nothing } else { Room::After }
    }

    pub(super) fn site(&self, statement: &'a Stmt) -> Site<'a> {
        let plain = Site { room: self.room(), varies: false, value: None, points: false };
        let at_most = |room: Room| Site { room: plain.room.min(room), ..plain };
        let is_label = |node: &Node| {
            matches!(node.kind, NodeKind::Opaque(_)) && self.source.slice(node.span).starts_with(b"*")
        };
        match (&statement.kind, &self.syntax.statements[self.index].kind) {
            (StmtKind::Assign(sides), _) => Site { value: Some(&sides[1]), ..plain },
            (StmtKind::Masked(..), _) => Site { varies: true, ..plain },
            (StmtKind::Transfer(transfer), _) => {
                let jumps = transfer
                    .control
                    .iter()
                    .any(|one| matches!(one.keyword.as_deref(), Some("end" | "err" | "eor")));
                Site {
                    varies: transfer.direction == Direction::Read,
                    ..if jumps { at_most(Room::Around) } else { plain }
                }
            }
            (_, S::ElseIf(_) | S::Case(_) | S::Guard(_) | S::ElseWhere(_)) => at_most(Room::Nothing),
            // A directive must stay next to its loop.
            (_, S::Do(..)) if self.is_directed() => at_most(Room::Nothing),
            (
                _,
                S::Do(..) | S::IfThen(_) | S::Select(..) | S::Associate(_) | S::Where(..) | S::Forall(..),
            ) => at_most(Room::Before),
            (_, S::ArithmeticIf(_) | S::Action(..)) => at_most(Room::Around),
            (StmtKind::Other(nodes), _) => match &nodes[..] {
                [pointer, target]
                    if self
                        .source
                        .slice(Span::new(pointer.span.end, target.span.start.max(pointer.span.end)))
                        .trim_ascii()
                        == b"=>" =>
                {
                    Site { value: Some(target), points: true, ..plain }
                }
                [call] if call.any(&is_label) => at_most(Room::Around),
                _ => plain,
            },
            _ => at_most(Room::Nothing),
        }
    }

    /// `body`, inside whatever the expressions need. `span` is the statement's.
    pub(super) fn prepared(
        &mut self,
        site: &Site<'a>,
        expressions: &[&'a Node],
        span: Span,
        body: Body<'_, 'a>,
    ) -> Option<Vec<Action>> {
        let Some(need) = self.first_need(site, expressions) else { return body(self) };
        let rest: Rest = &mut |this| {
            this.prepared(site, expressions, span, body).unwrap_or_else(|| vec![Code::Source(span).into()])
        };
        self.copies += 1;
        if self.copies > limits::STATEMENT_COPIES {
            let help =
                "give some of its conditional parts, OPTIONAL arguments or pointers a statement of their own";
            self.out.faults.push(Fault::new(span, "this statement has too many alternatives", help));
            return None;
        }
        Some(match need {
            Need::Choice(node, [test, first, second]) => {
                let branches = [first, second].map(|arm| self.with(node, StandIn::Arm(arm), rest));
                let [then, otherwise] = branches;
                match self.decided_before(test) {
                    Some((before, test)) => {
                        io_forms::block([before, forms::if_construct(test, then, otherwise)].concat())
                    }
                    None => forms::if_construct(self.expr(test), then, otherwise),
                }
            }
            Need::Temporary(node, routine, variable) => {
                let may_be_scalar =
                    variable.rank.is_none() && site.value.is_some_and(|value| std::ptr::eq(value, node));
                self.pinned(variable, false, &mut |this| {
                    if may_be_scalar {
                        this.held_if_array(node, variable, rest)
                    } else {
                        this.held(node, routine, variable, None, rest)
                    }
                })
            }
            Need::Spaced(spaced) => self.with_spacing(spaced, site, expressions, rest),
        })
    }

    pub(super) fn needs_preparing(&self, site: &Site<'a>, node: &'a Node) -> bool {
        self.first_need(site, &[node]).is_some()
    }

    fn first_need(&self, site: &Site<'a>, expressions: &[&'a Node]) -> Option<Need<'a>> {
        let mut found = site
            .value
            .filter(|_| site.points)
            .and_then(|target| self.spaced_target(target, site))
            .map(Need::Spaced);
        self.visit_evaluated(site, expressions, &mut |node, site| {
            let need = match &node.kind {
                _ if found.is_some() => return,
                NodeKind::Conditional(parts) if site.room >= Room::Around && site.can_hoist(&parts[0]) => {
                    // Without intervals, the statement is the compiler's alone.
                    let symbols = &self.model.symbols;
                    let is_ours =
                        expressions.iter().any(|root| root.any(&|part| symbols.holds_intervals(part.ty)));
                    is_ours.then_some(Need::Choice(node, parts))
                }
                NodeKind::Runtime(
                    routine @ (Routine::Held | Routine::HeldIfGiven | Routine::Mold),
                    arguments,
                ) => {
                    let variable = arguments[0].value.converted_variable();
                    let variable =
                        variable.filter(|variable| site.room >= Room::Around && site.can_hoist(variable));
                    variable.map(|variable| Need::Temporary(node, *routine, variable))
                }
                _ => self.spaced_arguments(node, site).into_iter().next().map(Need::Spaced),
            };
            found = need;
        });
        found
    }

    /// Visits the nodes that the statement still evaluates, children first, apart from those of an undecided conditional.
    pub(super) fn visit_evaluated(
        &self,
        site: &Site<'a>,
        nodes: &[&'a Node],
        visit: &mut dyn FnMut(&'a Node, &Site<'a>),
    ) {
        for &node in nodes {
            match (self.stand_ins.get(node), &node.kind) {
                (Some(StandIn::Code(_)), _) => {}
                (Some(&StandIn::Arm(arm)), _) => self.visit_evaluated(site, &[arm], visit),
                (Some(StandIn::Itself), NodeKind::Runtime(..)) => {}
                (_, NodeKind::Conditional(_)) => visit(node, site),
                (_, kind) => {
                    let inner =
                        Site { varies: site.varies || matches!(kind, NodeKind::ImpliedDo(_)), ..*site };
                    node.children(&mut |child| self.visit_evaluated(&inner, &[child], visit));
                    visit(node, site);
                }
            }
        }
    }

    pub(super) fn with(&mut self, node: &Node, stand_in: StandIn<'a>, rest: Rest<'_, 'a>) -> Vec<Action> {
        let before = self.stand_ins.set(node, Some(stand_in));
        let actions = rest(self);
        self.stand_ins.set(node, before);
        actions
    }

    pub(super) fn temporary(&mut self) -> Code {
        self.temporaries += 1;
        self.local(&format!("t{}", self.temporaries))
    }

    /// If a condition needs statements before it: those, from a declaration on, and its value after them.
    pub(super) fn decided_before(&mut self, condition: &'a Node) -> Option<(Vec<Action>, Code)> {
        let site = Site { room: self.room(), varies: false, value: None, points: false };
        if site.room == Room::Nothing || !self.needs_preparing(&site, condition) {
            return None;
        }
        let holds = self.temporary();
        let assign = &mut |this: &mut Self| Some(vec![forms::assign(holds.clone(), this.expr(condition))]);
        let actions = self.prepared(&site, &[condition], condition.span, assign)?;
        Some(([vec![forms::line("logical :: {}", [holds.clone()])], actions].concat(), holds))
    }

    /// Gives the subscripts of a variable names, so that it can be written twice. Unless `is_kept`
    /// across a call, that is needed only for subscripts that have an effect.
    pub(super) fn pinned(&mut self, variable: &'a Node, is_kept: bool, rest: Rest<'_, 'a>) -> Vec<Action> {
        let mut loose = None;
        variable.children(&mut |subscript| {
            let is_fixed = subscript.literal_integer().is_some()
                || self.stand_ins.get(subscript).is_some()
                || (!is_kept && self.model.symbols.changes_nothing(self.scope, subscript));
            loose = loose.or((!is_fixed).then_some(subscript));
        });
        let Some(subscript) = loose else { return rest(self) };
        let (name, value) = (self.temporary(), self.expr(subscript).parenthesised());
        let inside = self
            .with(subscript, StandIn::Code(name.clone()), &mut |this| this.pinned(variable, is_kept, rest));
        io_forms::associate(name, value, inside)
    }

    /// `lbound(array, 1):ubound(array, 1)` and so on, or without `upper` just `lbound(array, 1):`.
    pub(super) fn bounds_like(&mut self, array: &Code, rank: u8, upper: bool) -> Vec<Code> {
        let mut bound = |name, dimension: u8| {
            self.intrinsic(name).apply([
                array.clone(),
                Code::integer(dimension.into(), None),
                Code::word("8"),
            ])
        };
        let range = |dimension| {
            let lower = bound("lbound", dimension);
            Code::form("{}:{}", [lower].into_iter().chain(upper.then(|| bound("ubound", dimension))))
        };
        (1..=rank).map(range).collect()
    }

    /// Converts into an allocatable temporary with the bounds of `like`, or else of the variable.
    fn held(
        &mut self,
        node: &'a Node,
        routine: Routine,
        variable: &'a Node,
        like: Option<Code>,
        rest: Rest<'_, 'a>,
    ) -> Vec<Action> {
        let NodeKind::Runtime(_, arguments) = &node.kind else { return rest(self) };
        let (converted, rank, name) = (&arguments[0].value, node.rank.unwrap_or(0), self.temporary());
        let is_twin = matches!(converted.kind, NodeKind::Runtime(Routine::ToTwin, _));
        let like = like.unwrap_or_else(|| self.expr(variable));
        let mut filling = vec![forms::allocate(name.clone(), self.bounds_like(&like, rank, true))];
        if routine != Routine::Mold {
            filling.push(forms::assign(forms::deferred(name.clone(), rank), self.value(converted)));
        }
        if routine == Routine::HeldIfGiven {
            // gfortran warns of copying an array that has never had bounds.
            let emptied = vec![
                forms::allocate(name.clone(), vec![Code::word("0"); rank.into()]),
                forms::line("deallocate ({})", [name.clone()]),
            ];
            filling = forms::if_construct(
                self.is_given(variable),
                filling,
                if rank > 0 { emptied } else { Vec::new() },
            );
        }
        let declaration =
            forms::variable(self.type_name(node.ty, is_twin), "allocatable", name.clone(), rank);
        io_forms::block([vec![declaration], filling, self.with(node, StandIn::Code(name), rest)].concat())
    }

    /// For a variable whose rank only the compiler knows. Assigned to an empty array, a scalar leaves it empty.
    fn held_if_array(&mut self, node: &'a Node, variable: &'a Node, rest: Rest<'_, 'a>) -> Vec<Action> {
        let (probe, rank) = (self.temporary(), node.rank.unwrap_or(1));
        let has_elements = Code::form("{} > 0", [self.intrinsic("size").apply([probe.clone()])]);
        let mut actions = vec![
            forms::line(
                if node.ty.is_complex() {
                    "complex(8), allocatable :: {}"
                } else {
                    "real(8), allocatable :: {}"
                },
                [forms::deferred(probe.clone(), rank)],
            ),
            forms::allocate(probe.clone(), (0..rank).map(|_| Code::word("0")).collect()),
            forms::assign(probe.clone(), self.expr(variable)),
        ];
        let with_bounds = self.held(node, Routine::Held, variable, Some(probe), rest);
        actions.extend(forms::if_construct(
            has_elements,
            with_bounds,
            self.with(node, StandIn::Itself, rest),
        ));
        io_forms::block(actions)
    }

    /// The chosen alternative of a conditional. `None` if the compiler can choose.
    pub(super) fn alternative(&mut self, node: &'a Node) -> Option<Code> {
        match (self.stand_ins.get(node), &node.kind) {
            (Some(&StandIn::Arm(arm)), _) => Some(match arm.kind {
                NodeKind::Opaque(_) if arm.ty == Type::Valueless => self.intrinsic("null").apply([]),
                NodeKind::Conditional(_) => {
                    self.alternative(arm).unwrap_or_else(|| self.expr(arm).parenthesised())
                }
                _ => self.expr(arm),
            }),
            (_, NodeKind::Conditional(parts))
                if node.ty.is_interval() || matches!(parts[0].kind, NodeKind::Runtime(Routine::Given, _)) =>
            {
                Some(self.out_of_place(node))
            }
            _ => None,
        }
    }

    /// For a node that needs statements around it, where there is no room for them.
    pub(super) fn out_of_place(&mut self, node: &'a Node) -> Code {
        let message = match &node.kind {
            NodeKind::Runtime(_, arguments) if self.stand_ins.get(node).is_some() => {
                return self.value(&arguments[0].value);
            }
            NodeKind::Runtime(Routine::Held | Routine::Mold, _) => {
                "this array cannot keep its bounds through a conversion here"
            }
            NodeKind::Conditional(parts)
                if !matches!(parts[0].kind, NodeKind::Runtime(Routine::Given, _)) =>
            {
                "a conditional expression cannot choose between intervals here"
            }
            _ => "an argument that may be absent cannot be converted here",
        };
        let help = match self.masks {
            0 => "give it a statement of its own before this one",
            _ => "assign it to a variable before the WHERE or FORALL construct",
        };
        self.out.faults.push(Fault::new(node.span, message, help));
        Code::Source(node.span)
    }
}
