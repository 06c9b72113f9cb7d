//! NAMELIST transfer.
//!
//! Only the compiler can reach a group's variables, which may be private to a module. So it
//! transfers the group to or from a scratch file, in which an interval is two REALs that convert
//! exactly, and the text is rewritten on its way between that file and the user's.

mod input;
mod object;
mod output;
mod section;
mod tokens;

pub use object::{Content, Extent, Object};

use super::failure::Result;
use super::host::{Host, Place};
use super::input::{Records, Source};
use super::modes::{Mode, Modes, Style};
use super::output::Sink;
use crate::float::Rounding;
use crate::mode;
use tokens::Tokens;

/// The scratch file of one statement.
pub struct Exchange {
    host: Host,
    unit: i32,
    group: Object,
    style: Style,
    /// The caller's floating-point mode. The compiler's conversions are exact only in the default one.
    saved: mode::Saved,
}

impl Exchange {
    /// An empty scratch file, which is all that output needs.
    pub fn open(host: Host, group: Object, modes: &Modes) -> Result<Self> {
        let mut modes = *modes;
        if modes.delimiter().is_none() {
            // Undelimited strings could not be told from names and values.
            Mode::Delim.set_to(b"QUOTE").into_iter().for_each(|setting| modes.apply(setting));
        }
        let unit = host.open_scratch(&modes)?;
        Ok(Self { host, unit, group, style: modes.style(), saved: mode::enter(Rounding::Nearest) })
    }

    /// Reads the group's text from `records`, and leaves it for the compiler.
    pub fn for_input(host: Host, group: Object, modes: &Modes, records: Records) -> Result<Self> {
        // With a decimal comma, compilers disagree on what separates subscripts.
        let exchange = Self::open(host, group, &Modes::default())?;
        let (unit, style) = (exchange.unit, modes.style());
        let mut sink = Sink::new(host, Some(unit), Place::Current, false);
        let mut tokens = Tokens::new(records, style.comma);
        input::rewrite(&exchange.group, &mut tokens, modes, &mut sink)
            .map_err(|failure| tokens.explain(failure))?;
        sink.finish(true, (&mut [], 0))?;
        host.rewind(unit)?;
        Ok(exchange)
    }

    pub fn unit(&self) -> i32 {
        self.unit
    }

    /// Passes on what the compiler has written. With `bare_strings`, strings lose their delimiters.
    pub fn copy_output(&self, sink: &mut Sink, bare_strings: bool) -> Result<()> {
        let Self { host, unit, style, .. } = *self;
        host.rewind(unit)?;
        let records = Records::new(Source::Sequential { host, unit, place: Place::Current, advances: true });
        output::rewrite(&self.group, Tokens::new(records, style.comma), style, bare_strings, sink)
    }
}

impl Drop for Exchange {
    fn drop(&mut self) {
        mode::restore(&self.saved);
        self.host.close(self.unit).ok();
    }
}
