//! Output lines, with a `# 40` marker wherever the numbering would otherwise go astray, and `# 40 "file"`
//! where the file changes.

use std::io::Write;

use crate::source::{BANNER, Lines};

pub struct Output<'a> {
    lines: &'a Lines,
    bytes: Vec<u8>,
    /// The file name and line number that the compiler will give the next line.
    expected: Option<(u32, u32)>,
    /// The name that the others are included from.
    main: u32,
    /// No marker may be written now.
    pub unmarked: bool,
}

impl<'a> Output<'a> {
    pub fn new(lines: &'a Lines) -> Self {
        let main = lines.list.last().map_or(0, |line| line.name);
        Self { lines, bytes: format!("{BANNER}\n").into_bytes(), expected: None, main, unmarked: false }
    }

    /// Writes a line that stands for the physical line `origin`.
    pub fn line(&mut self, origin: u32, text: &[u8]) {
        let line = &self.lines.list[origin as usize];
        let (name, number) = self.expected.filter(|_| self.unmarked).unwrap_or((line.name, line.number));
        let current = self.expected.map(|(name, _)| name);
        if current == Some(name) {
            if self.expected != Some((name, number)) {
                // Writing to a vector cannot fail.
                let _ = writeln!(self.bytes, "# {number}");
            }
        } else if current.is_none() && name == self.main {
            self.marker(name, number, "");
        } else {
            // Without the flags for entering and leaving, gfortran renames the lines before too.
            match current {
                None => self.marker(self.main, 1, ""),
                Some(inner) if inner != self.main => {
                    self.marker(self.main, if name == self.main { number } else { 1 }, " 2")
                }
                Some(_) => {}
            }
            if name != self.main {
                self.marker(name, number, " 1");
            }
        }
        self.bytes.extend(text);
        self.bytes.push(b'\n');
        self.expected = Some((name, number.saturating_add(1)));
    }

    fn marker(&mut self, name: u32, number: u32, flag: &str) {
        let _ = write!(self.bytes, "# {number} \"");
        for &byte in self.lines.names[name as usize].as_os_str().as_encoded_bytes() {
            self.bytes.extend(matches!(byte, b'"' | b'\\').then_some(b'\\'));
            self.bytes.push(if byte.is_ascii_control() { b'?' } else { byte });
        }
        let _ = writeln!(self.bytes, "\"{flag}");
    }

    pub fn finish(self) -> Vec<u8> {
        self.bytes
    }
}
