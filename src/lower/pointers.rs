//! Arrays of intervals with gaps between their elements, as those of `p => t%v` have.
//!
//! gfortran computes with them correctly. But it overlooks the gaps when it passes such a pointer to a
//! dummy that is none, and when it points at a section of one. So a procedure gets a copy if the pointer
//! turns out to have gaps, and a new pointer is aimed at the address of its first element.

use smol_str::format_smolstr;

use super::Lowerer;
use super::constants::type_tag;
use super::placement::{Room, Site};
use super::stand_in::StandIn;
use crate::emit::{Action, Code, forms, io_forms};
use crate::options::Dialect;
use crate::semantics::storage::{Link, is_section, links};
use crate::semantics::symbols::{Attributes, ScopeKind, SymbolId};
use crate::semantics::tree::{Argument, Callee, Node, NodeKind, Part, Routine, Stmt, Subscript};
use crate::source::{Fault, Span};
use crate::syntax::ast::StatementKind as S;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Read,
    Change,
    /// A pointer is made to it.
    Point,
}

/// Lowers the rest of a statement, once one need is met.
pub type Rest<'b, 'a> = &'b mut dyn FnMut(&mut Lowerer<'a>) -> Vec<Action>;

/// An array that cannot be used as it is.
#[derive(Clone, Copy)]
pub struct Spaced<'a> {
    node: &'a Node,
    by: Use,
    /// It is a pointer or a section of one, and has not yet been tested for gaps.
    is_untested: bool,
    may_be_absent: bool,
    site: Site<'a>,
}

impl<'a> Lowerer<'a> {
    /// The arguments of `node` that need care, if it is a call.
    pub(super) fn spaced_arguments(&self, node: &'a Node, site: &Site<'a>) -> Vec<Spaced<'a>> {
        let (symbols, NodeKind::Call(call)) = (&self.model.symbols, &node.kind) else { return Vec::new() };
        let spaced = |argument: &'a Argument| {
            let mut value = &argument.value;
            while let Some(&StandIn::Arm(arm)) = self.stand_ins.get(value) {
                value = arm;
            }
            if !value.ty.is_interval() || value.rank == Some(0) {
                return None;
            }
            let has = |attribute| argument.dummy.is_some_and(|dummy| symbols[dummy].has(attribute));
            let by = match &call.callee {
                Callee::Standard(standard) if standard.name == "associated" => Use::Point,
                Callee::Constructor(_) | Callee::Procedure(_) if has(Attributes::POINTER) => Use::Point,
                Callee::Standard(_) | Callee::Constructor(_) | Callee::StatementFunction(_) => return None,
                Callee::Procedure(id) if symbols[*id].elemental => return None,
                Callee::Procedure(id)
                    if has(Attributes::READ_ONLY) || (symbols[*id].pure && symbols[*id].result.is_some()) =>
                {
                    Use::Read
                }
                // Its dummy may be a pointer.
                Callee::Unresolved if symbols.whole(value).is_some() => return None,
                Callee::Procedure(_) | Callee::Unresolved | Callee::Unseen(_) => Use::Change,
            };
            let spaced = self.spaced(value, by, site)?;
            Some(Spaced {
                may_be_absent: has(Attributes::OPTIONAL) && symbols.may_be_absent(spaced.node),
                ..spaced
            })
        };
        call.arguments.iter().filter_map(spaced).collect()
    }

    pub(super) fn spaced_target(&self, target: &'a Node, site: &Site<'a>) -> Option<Spaced<'a>> {
        // The compiler itself points at the components of an array that is no pointer.
        let is_view = matches!(target.kind, NodeKind::Runtime(..));
        self.spaced(target, Use::Point, site)
            .filter(|_| is_view || self.model.symbols.gapped_array(target).is_some())
    }

    fn spaced(&self, value: &'a Node, by: Use, site: &Site<'a>) -> Option<Spaced<'a>> {
        let symbols = &self.model.symbols;
        let viewed = match &value.kind {
            NodeKind::Runtime(Routine::ViewAsTwin | Routine::ViewOfTwin, arguments) => {
                Some(&arguments[0].value)
            }
            _ => None,
        };
        let spaced = |node, is_untested| Spaced { node, by, is_untested, may_be_absent: false, site: *site };
        if by == Use::Point
            && let Some(variable) = viewed
        {
            return (self.stand_ins.get(value).is_none() && symbols.may_start_elsewhere(variable))
                .then(|| spaced(value, false));
        }
        let variable = Some(viewed.unwrap_or(value))
            .filter(|variable| variable.ty.is_interval() && is_section(variable))?;
        let (array, gapped) = (symbols.array_part(variable)?, symbols.gapped_array(variable));
        let is_pointer = gapped
            .as_ref()
            .is_some_and(|array| array.is_last && symbols[array.symbol].has(Attributes::POINTER));
        let is_needed = match by {
            Use::Point if gapped.is_some() => array.subscripts.is_some() || !array.is_last,
            Use::Point => !array.is_last && self.options.dialect == Dialect::Gnu,
            // A view of the compiler's own copy of components would outlive it.
            Use::Read | Use::Change => {
                (gapped.is_some() && array.is_last) || (viewed.is_some() && !array.is_last)
            }
        };
        match self.stand_ins.get(variable) {
            None => is_needed.then(|| spaced(variable, is_pointer)),
            Some(StandIn::Gapped) => Some(spaced(variable, false)),
            Some(_) => None,
        }
    }

    pub(super) fn with_spacing(
        &mut self,
        spaced: Spaced<'a>,
        site: &Site<'a>,
        expressions: &[&'a Node],
        rest: Rest<'_, 'a>,
    ) -> Vec<Action> {
        let Spaced { node, by, is_untested, may_be_absent, site: own } = spaced;
        let has_room = |room| own.room >= room && !own.varies;
        match by {
            Use::Point
                if has_room(Room::Around)
                    && (own.points || self.model.symbols.may_point_at(self.scope, node)) =>
            {
                let name = self.temporary();
                let opening = self.pointing(&name, node);
                io_forms::block([opening, self.with(node, StandIn::Code(name), rest)].concat())
            }
            Use::Read | Use::Change
                if is_untested && has_room(if by == Use::Read { Room::Around } else { Room::After }) =>
            {
                self.pinned(node, false, &mut |this| this.tested(spaced, site, expressions, rest))
            }
            Use::Read if !(may_be_absent && is_untested) => {
                let before = self.stand_ins.set(node, None);
                let copy = self.expr(node).parenthesised();
                self.stand_ins.set(node, before);
                self.with(node, StandIn::Code(copy), rest)
            }
            Use::Change if has_room(Room::After) => {
                self.pinned(node, true, &mut |this| this.copied(node, rest))
            }
            _ => {
                let guard = self.guard(node, &own);
                [guard.into_iter().collect(), self.with(node, StandIn::Itself, rest)].concat()
            }
        }
    }

    /// One branch for pointers without gaps, which cost nothing more, and one for the others.
    fn tested(
        &mut self,
        first: Spaced<'a>,
        site: &Site<'a>,
        expressions: &[&'a Node],
        rest: Rest<'_, 'a>,
    ) -> Vec<Action> {
        let mut group = vec![first.node];
        self.visit_evaluated(site, expressions, &mut |node, site| {
            let joins = |other: &Spaced| {
                other.is_untested
                    && other.by != Use::Point
                    && !(first.may_be_absent || other.may_be_absent || site.varies)
                    && !std::ptr::eq(other.node, first.node)
                    && self.model.symbols.changes_nothing(self.scope, other.node)
            };
            group.extend(self.spaced_arguments(node, site).into_iter().filter(joins).map(|other| other.node));
        });
        let tests: Vec<_> = group.iter().map(|node| self.has_gaps(node)).collect();
        let [gapped, plain] = [StandIn::Gapped, StandIn::Itself].map(|found| {
            group.iter().for_each(|node| drop(self.stand_ins.set(node, Some(found.clone()))));
            rest(self)
        });
        group.iter().for_each(|node| drop(self.stand_ins.set(node, None)));
        forms::if_construct(Code::joined(tests, " .or. "), gapped, plain)
    }

    /// The statement on a copy of the array, and the changes copied back.
    fn copied(&mut self, node: &'a Node, rest: Rest<'_, 'a>) -> Vec<Action> {
        let (array, rank) = (self.expr(node), node.rank.unwrap_or(0));
        let is_twin = links(node).last().is_some_and(|last| self.model.symbols.is_twin(last.symbol));
        let ty = self.type_name(node.ty, is_twin);
        let (new, old) = (self.temporary(), self.temporary());
        let mut actions = vec![
            forms::variable(ty.clone(), "allocatable, target", new.clone(), rank),
            forms::variable(ty, "allocatable", old.clone(), rank),
            forms::allocate(new.clone(), self.bounds_like(&array, rank, true)),
            forms::assign(forms::deferred(new.clone(), rank), array.clone()),
            forms::line("allocate ({}, source={})", [old.clone(), new.clone()]),
        ];
        actions.extend(self.with(node, StandIn::Code(new.clone()), rest));
        actions.push(forms::call(self.runtime("copy_back"), [array, new, old]));
        io_forms::block(actions)
    }

    /// Declares the pointer `name`, and makes it point at `target`.
    pub(super) fn pointing(&mut self, name: &Code, target: &'a Node) -> Vec<Action> {
        let rank = target.rank.unwrap_or(0);
        let is_twin = matches!(target.kind, NodeKind::Runtime(Routine::ViewAsTwin, _));
        let declaration = forms::variable(self.type_name(target.ty, is_twin), "pointer", name.clone(), rank);
        let aiming = match &target.kind {
            NodeKind::Runtime(_, arguments) => self.pinned(&arguments[0].value, false, &mut |this| {
                let variable = this.expr(&arguments[0].value);
                vec![forms::point(
                    name.clone().apply(this.bounds_like(&variable, rank, false)),
                    this.expr(target),
                )]
            }),
            _ => self.pinned(target, false, &mut |this| {
                let mut actions = vec![forms::point(name.clone(), this.expr(target))];
                if let Some(first) = this
                    .model
                    .symbols
                    .gapped_array(target)
                    .and_then(|array| this.first_element(target, &array))
                {
                    let has_elements = this.runtime("has_elements").apply([name.clone()]);
                    actions.push(forms::when(
                        has_elements,
                        forms::call(
                            this.runtime(&format_smolstr!("aim{}", type_tag(target.ty))),
                            [name.clone(), first],
                        ),
                    ));
                }
                actions
            }),
        };
        [vec![declaration], aiming].concat()
    }

    /// gfortran refuses a pointer of derived type at the head of a DATA list, so an INTEGER goes before it.
    pub(super) fn data_for_pointers(&mut self, statement: &'a Stmt) -> Option<Vec<Action>> {
        let (symbols, S::Data(sets)) = (&self.model.symbols, &self.syntax.statements[self.index].kind) else {
            return None;
        };
        let is_pointer =
            |id: SymbolId| symbols[id].has(Attributes::POINTER) && symbols.type_of(id).is_interval();
        let (mut changes, mut names) = (Vec::new(), Vec::new());
        for set in sets.iter().filter(|_| self.options.dialect == Dialect::Gnu) {
            if set.objects[0].name().and_then(|name| symbols.find(self.scope, name)).is_some_and(is_pointer) {
                let name = self.local(&format!("data{}", set.objects[0].span.start));
                changes.push((Span::point(set.objects[0].span.start), Code::form("{}, ", [name.clone()])));
                changes.push((Span::point(set.values[0].span.start), Code::word("0, ")));
                names.push(name);
            }
        }
        let declaration = forms::integers(
            Some(names).filter(|names| !names.is_empty())?,
            symbols[self.scope].kind == ScopeKind::Module,
        );
        let data = self.in_place(statement, changes)?.into();
        if self.index <= symbols[self.scope].declarations_at {
            return Some(vec![declaration, data]);
        }
        let scope = symbols.parents(self.scope).find(|&scope| symbols[scope].kind != ScopeKind::Construct)?;
        self.imports.declarations.entry(scope).or_default().push(declaration);
        Some(vec![data])
    }

    /// Where nothing can be done about gaps: a call that stops the program if there are any, or else a fault.
    pub(super) fn guard(&mut self, node: &'a Node, site: &Site) -> Option<Action> {
        let symbols = &self.model.symbols;
        let mut all = links(node);
        let is_pointer = all.pop().is_some_and(|last| symbols[last.symbol].has(Attributes::POINTER))
            && symbols.gapped_array(node).is_some();
        let is_fixed = all.iter().all(|link| link.subscripts.is_none())
            || (!site.varies && symbols.changes_nothing(self.scope, node));
        if is_pointer && is_fixed && site.room >= Room::Before {
            return Some(forms::call(self.runtime("refuse_gaps"), [self.has_gaps(node), self.place(node)]));
        }
        let message = "this array may lie between other components, and gfortran would misread it here";
        let help = "copy it to an array first; or declare the dummy INTENT(IN), or the pointer CONTIGUOUS";
        self.out.faults.push(Fault::new(node.span, message, help));
        None
    }

    /// Asks about the pointer itself: the designator without its last subscripts.
    fn has_gaps(&mut self, node: &'a Node) -> Code {
        let brackets = links(node).last().and_then(|last| self.brackets(node, last.subscripts?));
        let pointer = self.part_of(
            node,
            Span::new(node.span.start, brackets.map_or(node.span.end, |brackets| brackets.start)),
        );
        self.runtime("has_gaps").apply([pointer])
    }

    /// The first element of a section of `array`; `None` if all of that is meant.
    fn first_element(&mut self, node: &'a Node, array: &Link<'a>) -> Option<Code> {
        let subscripts = array.subscripts?;
        let brackets = self.brackets(node, subscripts)?;
        let whole = self.part_of(node, Span::new(node.span.start, brackets.start));
        let first = |(subscript, dimension): (&'a Subscript, i128)| match subscript {
            Subscript::Index(index) => self.expr(index),
            Subscript::Range(range) => match &range[0] {
                Some(start) => self.expr(start),
                None => self.intrinsic("lbound").apply([whole.clone(), Code::integer(dimension, None)]),
            },
        };
        let first: Vec<_> = subscripts.iter().zip(1..).map(first).collect();
        Some(Code::Sequence(vec![
            whole.apply(first),
            self.part_of(node, Span::new(brackets.end, node.span.end)),
        ]))
    }

    /// The parentheses around one list of subscripts in a section.
    fn brackets(&self, node: &Node, subscripts: &[Subscript]) -> Option<Span> {
        let NodeKind::Variable(_, parts) = &node.kind else { return None };
        let mut lists = parts
            .iter()
            .filter_map(|part| if let Part::Subscripts(list) = part { Some(&**list) } else { None });
        let number = lists.position(|list| std::ptr::eq(list, subscripts))?;
        self.source.groups(node.span).nth(number)
    }

    /// Some of the text of a designator, with the subscripts in it lowered.
    pub(super) fn part_of(&mut self, node: &'a Node, span: Span) -> Code {
        let mut changes = Vec::new();
        node.children(&mut |child| {
            changes.extend(span.contains(child.span).then(|| (child.span, self.expr(child))))
        });
        Code::spliced(span, changes)
    }
}
