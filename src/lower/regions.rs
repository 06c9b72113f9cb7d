//! The call that hands a region to the runtime. The statements stay after it, for when that declines.

use fortival_runtime::fortran::regions::ENTRY_POINTS;
use fortival_runtime::plan::region::{Group, Region};

use super::Lowerer;
use super::prepare::Room;
use crate::emit::{Action, Code, forms};
use crate::options::{Form, Rewrites};
use crate::regions::{self, Given, Operands, Path, Planned};
use crate::source::Role;

/// The statements before `until` have been considered, and form a region if `is_open`.
#[derive(Default)]
pub struct Progress {
    until: usize,
    pub is_open: bool,
}

fn named(path: &Path) -> Code {
    let part = |(name, subscripts): &(String, Vec<Option<i64>>)| {
        let subscript =
            |subscript: &Option<i64>| subscript.map_or(Code::word(":"), |n| Code::integer(n.into(), None));
        if subscripts.is_empty() {
            Code::name(name)
        } else {
            Code::name(name).apply(subscripts.iter().map(subscript))
        }
    };
    Code::joined(path.names.iter().map(part), "%")
}

/// The plan in lines of at most `width` bytes. A long one is packed, since a statement may have only 255 lines.
fn text(region: &Region, width: usize) -> Code {
    let mut lines = Vec::new();
    for mut line in region.lines() {
        let indent = line.len() - line.trim_start().len() + 4;
        while line.len() > width
            && let Some(gap) = line[..=width].rfind(' ').filter(|&gap| gap > indent)
        {
            let rest = format!("{:indent$}{}", "", &line[gap + 1..]);
            line.truncate(gap);
            lines.push(std::mem::replace(&mut line, rest));
        }
        lines.push(line);
    }
    if lines.len() <= 100 { Code::Lines(lines) } else { Code::Text(region.to_string().into()) }
}

impl Lowerer<'_> {
    pub(super) fn open_region(&mut self) {
        let is_wanted =
            self.options.rewrites != Rewrites::Never && !self.options.instruments && self.model.has_intervals;
        if !is_wanted
            || self.index < self.region.until
            || self.source.statements[self.index].role != Role::Code
            || self.room() == Room::Nothing
        {
            return;
        }
        let labels: Vec<_> = self.loops.iter().filter_map(|open| open.label).collect();
        let (range, planned) = regions::plan(&self.regions, self.index, &labels);
        let Some(planned) = planned else { return self.region.until = range.end };
        // gfortran's -Wall warns of an intrinsic under another name.
        let may_ask = self.options.rewrites == Rewrites::Always
            || planned.operands.inquiries().all(|name| self.is_intrinsic(name));
        if may_ask && !self.is_directed() {
            let opening = self.region_call(&planned);
            self.out.edits.insert_before(self.index, opening);
            self.region = Progress { until: range.end, is_open: true };
        }
    }

    pub(super) fn close_region(&mut self) {
        if self.region.is_open && self.index + 1 == self.region.until {
            self.region.is_open = false;
            self.out.edits.insert_after(self.index, vec![forms::end_if(), forms::line("end block", [])]);
        }
    }

    /// All that comes before the region's own statements.
    fn region_call(&mut self, Planned { region, operands }: &Planned) -> Vec<Action> {
        let (declined, left) = (self.local("declined"), self.local("left"));
        let mut inside = vec![forms::line("integer(4) :: {}", [declined.clone()])];
        if !operands.ways_out.is_empty() {
            inside.push(forms::line("integer(4) :: {}", [left.clone()]));
            inside.push(forms::assign(left.clone(), Code::word("0")));
        }
        let entry =
            ENTRY_POINTS.iter().find(|entry| entry.1 >= operands.widest()).unwrap_or(&ENTRY_POINTS[0]);
        let plan = text(region, if self.source.form == Form::Fixed { 44 } else { 96 });
        let arguments = [vec![plan, declined.clone()], self.region_arguments(operands)].concat();
        let call = forms::call(self.runtime(entry.0), arguments);
        let guard = |(path, inquiry): &(Path, &'static str)| self.intrinsic(inquiry).apply([named(path)]);
        let guards: Vec<_> = operands.movable.iter().map(guard).collect();
        if guards.is_empty() {
            inside.push(call);
        } else {
            let otherwise = vec![forms::assign(declined.clone(), Code::word("1"))];
            inside.extend(forms::if_construct(Code::joined(guards, " .and. "), vec![call], otherwise));
        }
        for (statements, way) in operands.ways_out.iter().zip(1..) {
            let is_taken = Code::form("{} == {}", [left.clone(), Code::integer(way, None)]);
            let copies = statements.iter().map(|statement| Code::Source(statement.span).into());
            inside.extend(forms::if_construct(is_taken, copies.collect(), Vec::new()));
        }
        let block = [forms::line("block", [])].into_iter().chain(forms::nested(inside));
        block.chain([forms::line("if ({} /= 0) then", [declined])]).collect()
    }

    fn region_arguments(&mut self, operands: &Operands) -> Vec<Code> {
        let given = |given: &Given| {
            let inquiry = given.inquiry().map(|name| self.intrinsic(name));
            let ask = |path: &Path, more: &[Code]| match inquiry.clone() {
                Some(inquiry) => inquiry.apply([&[named(path)], more].concat()),
                None => named(path),
            };
            match given {
                Given::Value(path) | Given::StorageSize(path) => ask(path, &[]),
                Given::Lower(path, dimension) | Given::Extent(path, dimension) => {
                    ask(path, &[Code::integer(*dimension as i128, None), Code::word("8")])
                }
                Given::Kinds(paths) => Code::joined(paths.iter().map(|path| ask(path, &[])), " + "),
            }
        };
        let integers: Vec<_> = operands.given.iter().map(given).collect();
        let mut arguments = Vec::from_iter(
            (!integers.is_empty()).then(|| Code::form("[integer(8) :: {}]", [Code::list(integers)])),
        );
        for (group, paths) in Group::ALL.into_iter().zip(&operands.passed) {
            arguments.extend(paths.iter().zip(1..).map(|(path, number)| {
                let name = if path.names.is_empty() { self.local("left") } else { named(path) };
                Code::keyword(&format!("{}{number}", group.letter()), name)
            }));
        }
        arguments
    }
}
