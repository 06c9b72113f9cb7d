//! Code while it is being written: its sections, its labels and its constants.

use super::operands::Rm;

#[derive(Clone, Copy)]
pub struct Label(usize);

/// Where code goes. What seldom runs stands after all the rest.
#[derive(Clone, Copy, Default)]
pub enum Section {
    #[default]
    Hot,
    Cold,
}

pub(super) enum Target {
    Label(Label),
    /// So many bytes into the constants.
    Constants(i64),
}

#[derive(Default)]
pub struct Assembler {
    pub section: Section,
    /// Vector instructions take 256 bits, on a CPU with `HAS_WIDE`.
    pub is_wide: bool,
    sections: [Vec<u8>; 2],
    labels: Vec<(Section, usize)>,
    /// The places of four bytes that are to hold a distance, and what each leads to.
    distances: Vec<(Section, usize, Target)>,
    pub(super) constants: Vec<[u64; 2]>,
}

impl Assembler {
    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        self.sections[self.section as usize].extend(bytes);
    }

    pub(super) fn here(&self) -> usize {
        self.sections[self.section as usize].len()
    }

    /// Changes the four bytes that end at `end` of the hot section.
    pub(super) fn patch(&mut self, end: usize, value: u32) {
        self.sections[0][end - 4..end].copy_from_slice(&value.to_le_bytes());
    }

    pub fn label(&mut self) -> Label {
        self.labels.push((Section::Hot, 0));
        Label(self.labels.len() - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = (self.section, self.here());
    }

    /// These bits, for each interval that a register holds.
    pub fn constant(&mut self, bits: [u64; 2]) -> Rm {
        Rm::Constant(self.constants.iter().position(|known| *known == bits).unwrap_or_else(|| {
            self.constants.push(bits);
            self.constants.len() - 1
        }))
    }

    /// Four bytes that `link` completes.
    pub(super) fn refer(&mut self, word: u32, target: Target) {
        self.distances.push((self.section, self.here(), target));
        self.bytes(&word.to_le_bytes());
    }

    /// The code, and after it so many copies of each constant. `complete` is given each word of `refer`
    /// and the distance from its first byte, and refuses one that is too far.
    pub(super) fn link(self, copies: usize, complete: fn(u32, i64) -> Option<u32>) -> Option<Vec<u8>> {
        let starts = [0, self.sections[0].len()];
        let mut code = self.sections.concat();
        let constants = code.len().next_multiple_of(32);
        code.resize(constants, 0);
        code.extend(self.constants.iter().flat_map(|bits| bits.repeat(copies)).flat_map(u64::to_le_bytes));
        for (section, offset, target) in self.distances {
            let at = starts[section as usize] + offset;
            let target = match target {
                Target::Label(Label(number)) => {
                    (starts[self.labels[number].0 as usize] + self.labels[number].1) as i64
                }
                Target::Constants(offset) => constants as i64 + offset,
            };
            let word = code[at..].first_chunk_mut()?;
            *word = complete(u32::from_le_bytes(*word), target - at as i64)?.to_le_bytes();
        }
        Some(code)
    }
}
