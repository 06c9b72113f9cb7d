//! The last stage: edits in, Fortran text out.
//!
//! Lines that no edit touches are copied. A line that one does is written again from its
//! statements, with its comments and line breaks, and wrapped to the source form's width. Line
//! markers keep the compiler's messages on the user's own lines.

mod code;
mod flat;
pub mod forms;
pub mod io_forms;
mod layout;
mod markers;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::options::Options;
pub use crate::source::BANNER;
use crate::source::Source;
pub use code::Code;
use flat::Flat;
pub use forms::Action;
use layout::Layout;

#[derive(Default)]
struct Edit {
    before: Vec<Flat>,
    replacement: Option<Vec<Flat>>,
    after: Vec<Flat>,
}

impl Edit {
    fn flats(&self) -> impl Iterator<Item = &Flat> {
        self.before.iter().chain(self.replacement.iter().flatten()).chain(&self.after)
    }
}

/// Changes to a source's statements, which are named by their indices.
pub struct Edits<'a> {
    source: &'a Source,
    edits: BTreeMap<usize, Edit>,
}

impl<'a> Edits<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, edits: BTreeMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// Each name in the edits so far that begins with `start`, with the index of its statement.
    pub fn names_from<'s>(&'s self, start: &'s str) -> impl Iterator<Item = (usize, &'s [u8])> {
        self.edits.iter().flat_map(move |(&index, edit)| {
            edit.flats().flat_map(move |flat| flat.names_from(start)).map(move |name| (index, name))
        })
    }

    /// The runs of statements that stand in generated BLOCK or ASSOCIATE constructs, wholly or in part.
    pub fn enclosed(&self) -> Vec<RangeInclusive<usize>> {
        let (mut runs, mut depth) = (Vec::<RangeInclusive<usize>>::new(), 0);
        for (&index, edit) in &self.edits {
            for flat in edit.flats().filter(|flat| flat.scopes != 0) {
                let open = runs.pop_if(|run| depth > 0 || run.contains(&index));
                runs.push(open.map_or(index, |run| *run.start())..=index);
                depth += i32::from(flat.scopes);
            }
        }
        runs
    }

    /// Inserts before the first such construct of a statement.
    pub fn insert_outside(&mut self, index: usize, actions: Vec<Action>) {
        let flat = self.flatten(actions);
        let Edit { before, replacement, after } = self.edits.entry(index).or_default();
        let opening = |flats: &[Flat]| flats.iter().position(|flat| flat.scopes > 0);
        let mut lists = [before].into_iter().chain(replacement).chain([after]);
        if let Some((at, flats)) = lists.find_map(|flats| Some((opening(flats)?, flats))) {
            flats.splice(at..at, flat);
        }
    }

    fn flatten(&self, actions: Vec<Action>) -> Vec<Flat> {
        actions.into_iter().map(|action| Flat::new(self.source, action)).collect()
    }

    /// The first action takes the statement's label. With no action, the statement goes.
    pub fn replace(&mut self, index: usize, actions: Vec<Action>) {
        self.edits.entry(index).or_default().replacement = Some(self.flatten(actions));
    }

    pub fn insert_before(&mut self, index: usize, actions: Vec<Action>) {
        let flat = self.flatten(actions);
        self.edits.entry(index).or_default().before.extend(flat);
    }

    /// Puts declarations before the first statement, and before all that is inserted there.
    pub fn insert_first(&mut self, actions: Vec<Action>) {
        let flat = self.flatten(actions);
        let before = &mut self.edits.entry(0).or_default().before;
        let place = before.iter().take_while(|flat| flat.declares).count();
        before.splice(place..place, flat);
    }

    pub fn insert_after(&mut self, index: usize, actions: Vec<Action>) {
        let flat = self.flatten(actions);
        self.edits.entry(index).or_default().after.extend(flat);
    }

    pub fn write(self, options: &Options) -> Vec<u8> {
        let (source, mut edits) = (self.source, self.edits);
        let mut layout = Layout::new(source, options);
        let mut index = 0;
        // Statements that share a line are written together.
        for cluster in source.statements.chunk_by(|earlier, later| earlier.last_line == later.first_line) {
            let indices = index..index + cluster.len();
            index = indices.end;
            if edits.first_key_value().is_none_or(|(first, _)| *first >= index) {
                continue;
            }
            let mut own: Vec<Edit> = indices.map(|index| edits.remove(&index).unwrap_or_default()).collect();
            let (first, last) = (&cluster[0], &cluster[cluster.len() - 1]);
            layout.copy_until(first.first_line);
            let before = std::mem::take(&mut own[0].before);
            let after = std::mem::take(&mut own[cluster.len() - 1].after);
            layout.inserted(before, first, first.first_line);
            if own
                .iter()
                .all(|edit| edit.replacement.is_none() && edit.before.is_empty() && edit.after.is_empty())
            {
                layout.copy_until(last.last_line + 1);
            } else {
                for (at, (statement, edit)) in cluster.iter().zip(own).enumerate() {
                    layout.inserted(edit.before, first, statement.first_line);
                    let unchanged = || vec![Flat::new(source, Code::Source(statement.span).into())];
                    layout.replacement(
                        edit.replacement.unwrap_or_else(unchanged),
                        statement,
                        first,
                        at + 1 == cluster.len(),
                    );
                    layout.inserted(edit.after, first, statement.last_line);
                }
                layout.skip_until(last.last_line + 1);
            }
            // Declarations stand deeper than the header before them, or the END after them.
            let next = source.statements.get(index).filter(|_| after.iter().all(|flat| flat.declares));
            let next =
                next.into_iter().chain([first]).max_by_key(|like| layout.indent_of(like)).unwrap_or(first);
            layout.inserted(after, next, last.last_line);
        }
        layout.finish()
    }
}
