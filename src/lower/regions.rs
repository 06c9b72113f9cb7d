//! The call that hands a region to the runtime. The statements stay after it, for when that declines.

use fortival_runtime::fortran::regions::ENTRY_POINTS;
use fortival_runtime::plan::region::{Group, Region};

use super::Lowerer;
use super::prepare::Room;
use crate::emit::{Code, forms};
use crate::options::{Form, Rewrites};
use crate::regions::{self, Given, Path, Planned};
use crate::source::Role;

/// The statements before `until` have been considered, and form a region if `is_open`.
#[derive(Default)]
pub struct Progress {
    until: usize,
    is_open: bool,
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
        let guard = |(path, inquiry): &(Path, &'static str)| {
            self.is_intrinsic(inquiry).then(|| Code::word(inquiry).apply([named(path)]))
        };
        let guards = planned.operands.movable.iter().map(guard).collect::<Option<Vec<_>>>();
        if let Some((arguments, guards)) =
            self.region_arguments(&planned).zip(guards).filter(|_| !self.is_directed())
        {
            let entry = ENTRY_POINTS.iter().find(|entry| entry.1 >= planned.operands.widest());
            let declined = self.local("declined");
            let call = forms::call(
                self.runtime(entry.map_or("region", |entry| entry.0)),
                [
                    text(&planned.region, if self.source.form == Form::Fixed { 44 } else { 96 }),
                    declined.clone(),
                ]
                .into_iter()
                .chain(arguments),
            );
            let mut inside = vec![forms::line("integer(4) :: {}", [declined.clone()])];
            if !planned.operands.ways_out.is_empty() {
                let left = self.local("left");
                inside.extend([
                    forms::line("integer(4) :: {}", [left.clone()]),
                    forms::assign(left, Code::word("0")),
                ]);
            }
            if guards.is_empty() {
                inside.push(call);
            } else {
                let otherwise = vec![forms::assign(declined.clone(), Code::word("1"))];
                inside.extend(forms::if_construct(Code::joined(guards, " .and. "), vec![call], otherwise));
            }
            for (statements, way) in planned.operands.ways_out.iter().zip(1..) {
                let is_taken = Code::form("{} == {}", [self.local("left"), Code::integer(way, None)]);
                let copies =
                    statements.iter().map(|statement| forms::line("{}", [Code::Source(statement.span)]));
                inside.extend(forms::if_construct(is_taken, copies.collect(), Vec::new()));
            }
            let opening = [forms::line("block", [])]
                .into_iter()
                .chain(forms::nested(inside))
                .chain([forms::line("if ({} /= 0) then", [declined])]);
            self.out.edits.insert_before(self.index, opening.collect());
            self.region = Progress { until: range.end, is_open: true };
        }
    }

    pub(super) fn close_region(&mut self) {
        if self.region.is_open && self.index + 1 == self.region.until {
            self.region.is_open = false;
            self.out.edits.insert_after(self.index, vec![forms::end_if(), forms::line("end block", [])]);
        }
    }

    /// `None` if a name of the user's hides an intrinsic that they need.
    fn region_arguments(&self, planned: &Planned) -> Option<Vec<Code>> {
        let inquiry = |name: &'static str, arguments: Vec<Code>| {
            self.is_intrinsic(name).then(|| Code::word(name).apply(arguments))
        };
        let along = |name, path: &Path, dimension: usize| {
            inquiry(name, vec![named(path), Code::integer(dimension as i128, None), Code::word("8")])
        };
        let given = |given: &Given| match given {
            Given::Value(path) => Some(named(path)),
            Given::Lower(path, dimension) => along("lbound", path, *dimension),
            Given::Extent(path, dimension) => along("size", path, *dimension),
            Given::StorageSize(path) => inquiry("storage_size", vec![named(path)]),
            Given::Kinds(paths) => Some(Code::joined(
                paths.iter().map(|path| inquiry("kind", vec![named(path)])).collect::<Option<Vec<_>>>()?,
                " + ",
            )),
        };
        let integers: Vec<_> = planned.operands.given.iter().map(given).collect::<Option<_>>()?;
        let mut arguments: Vec<_> = (!integers.is_empty())
            .then(|| Code::form("[integer(8) :: {}]", [Code::list(integers)]))
            .into_iter()
            .collect();
        for (group, paths) in Group::ALL.into_iter().zip(&planned.operands.passed) {
            arguments.extend(paths.iter().zip(1..).map(|(path, number)| {
                let name = if path.names.is_empty() { self.local("left") } else { named(path) };
                Code::keyword(&format!("{}{number}", group.letter()), name)
            }));
        }
        Some(arguments)
    }
}
