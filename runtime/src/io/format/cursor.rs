//! Format control: repeat counts, groups and reversion.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Descriptor, Format, Move, Step};
use crate::io::failure::{Failure, Result, quote};
use crate::io::modes::Modes;

/// How many steps may lie between two items. Nested repeat counts could otherwise run for ever.
const MAX_STEPS: u32 = 10_000_000;

/// What a format does between items.
pub enum Control<'a> {
    Literal(&'a [u8]),
    Move(Move),
    NextRecord,
    KeepRecord,
}

/// A position in a format.
pub struct Cursor {
    format: Rc<Format>,
    at: usize,
    /// How often the step at `at` has been taken.
    taken: u32,
    groups: Vec<Group>,
}

struct Group {
    first: usize,
    /// `None` is unlimited.
    rounds_left: Option<u32>,
}

/// A loop uses the same few formats again and again.
fn parsed(text: &[u8]) -> Result<Rc<Format>> {
    const KEPT: usize = 8;
    thread_local!(static RECENT: RefCell<Vec<Rc<Format>>> = const { RefCell::new(Vec::new()) });
    // `try_with`, since a program may still write while its thread-local data is being destroyed.
    let known =
        RECENT.try_with(|recent| recent.borrow().iter().find(|old| text.starts_with(&old.text)).cloned());
    if let Ok(Some(format)) = known {
        return Ok(format);
    }
    let format = Rc::new(Format::parse(text).map_err(|error| {
        let column = error.span.start + 1;
        Failure::bad_format(format!("Bad format {} at column {column}: {}", quote(text), error.message))
    })?);
    let _ = RECENT.try_with(|recent| {
        let mut recent = recent.borrow_mut();
        recent.truncate(KEPT - 1);
        recent.insert(0, Rc::clone(&format));
    });
    Ok(format)
}

impl Format {
    /// The data edit descriptors as items would take them, with repeat counts and reversion.
    pub fn descriptors_in_turn(text: &[u8]) -> impl Iterator<Item = Descriptor> {
        let (mut cursor, mut modes) = (Cursor::new(text).ok(), Modes::default());
        std::iter::from_fn(move || cursor.as_mut()?.next(&mut modes, |_| Ok(())).ok())
    }
}

impl Cursor {
    pub fn new(text: &[u8]) -> Result<Self> {
        Ok(Self { format: parsed(text)?, at: 0, taken: 0, groups: Vec::new() })
    }

    pub fn format(&self) -> &Format {
        &self.format
    }

    pub fn spelling(&self, descriptor: Descriptor) -> &[u8] {
        &self.format.text[descriptor.span()]
    }

    /// Moves on to the descriptor for the next item.
    pub fn next(&mut self, modes: &mut Modes, act: impl FnMut(Control) -> Result<()>) -> Result<Descriptor> {
        self.advance(true, modes, act)?.ok_or_else(|| self.fault("has no edit descriptor for the next item"))
    }

    /// Moves on as far as a statement does after its last item.
    pub fn finish(&mut self, modes: &mut Modes, act: impl FnMut(Control) -> Result<()>) -> Result<()> {
        self.advance(false, modes, act).map(drop)
    }

    fn advance(
        &mut self,
        has_item: bool,
        modes: &mut Modes,
        mut act: impl FnMut(Control) -> Result<()>,
    ) -> Result<Option<Descriptor>> {
        let mut reverted = false;
        for _ in 0..MAX_STEPS {
            let Some(step) = self.format.steps.get(self.at) else {
                if !has_item || reverted {
                    return Ok(None);
                }
                act(Control::NextRecord)?;
                (self.at, reverted) = (self.format.reversion, true);
                continue;
            };
            self.at += 1;
            if let Step::Data(repeat, _) | Step::Slash(repeat) = *step {
                self.taken = (self.taken + 1) % repeat;
                self.at -= usize::from(self.taken != 0);
            }
            match *step {
                Step::Data(..) | Step::Colon if !has_item => return Ok(None),
                Step::Data(_, descriptor) => return Ok(Some(descriptor)),
                Step::Colon => {}
                Step::Open(rounds_left) => self.groups.push(Group { first: self.at, rounds_left }),
                Step::Close => self.close_group(),
                Step::Literal(ref text) => act(Control::Literal(text))?,
                Step::Move(how) => act(Control::Move(how))?,
                Step::Slash(_) => act(Control::NextRecord)?,
                Step::KeepRecord => act(Control::KeepRecord)?,
                Step::Scale(scale) => modes.scale = scale,
                Step::Set(setting) => modes.apply(setting),
            }
        }
        Err(self.fault(&format!("takes more than {MAX_STEPS} steps between two items")))
    }

    fn close_group(&mut self) {
        let Some(group) = self.groups.pop() else { return };
        if group.rounds_left != Some(1) {
            self.at = group.first;
            self.groups.push(Group { rounds_left: group.rounds_left.map(|rounds| rounds - 1), ..group });
        }
    }

    fn fault(&self, what: &str) -> Failure {
        Failure::bad_format(format!("The format {} {what}", quote(&self.format.text)))
    }

    /// The failure for an item that `descriptor` cannot edit.
    pub fn mismatch(&self, descriptor: Descriptor, why: &str) -> Failure {
        let (descriptor, format) = (quote(self.spelling(descriptor)), quote(&self.format.text));
        Failure::bad_format(format!("{descriptor} {why}, in the format {format}"))
    }
}
