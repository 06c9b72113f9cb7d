//! Random formats that hold an interval edit descriptor.

use fastrand::Rng;

use crate::pick;

/// A text for the program with intervals, and one for the plain program.
pub type Twin = [String; 2];

#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Integer,
    Real,
    Logical,
    Character,
    /// With the width of its field.
    Interval(usize),
}

pub struct Format {
    pub text: Twin,
    /// What the descriptors take on the first pass, and on each later one.
    first: Vec<Item>,
    again: Vec<Item>,
}

#[derive(Default)]
struct Part {
    text: Twin,
    items: Vec<Item>,
    is_group: bool,
}

impl Format {
    pub fn random(random: &mut Rng, is_output: bool) -> Self {
        let mut parts: Vec<Part> = (0..random.usize(1..7)).map(|_| part(random, is_output, 0)).collect();
        // Input stops before its first interval, so that comes last.
        let place = if is_output { random.usize(..=parts.len()) } else { parts.len() };
        parts.insert(place, interval(random));
        let reversion = parts.iter().rposition(|part| part.is_group).unwrap_or(0);
        let items = |parts: &[Part]| parts.iter().flat_map(|part| part.items.clone()).collect();
        Self { text: bracket("", &parts), first: items(&parts), again: items(&parts[reversion..]) }
    }

    pub fn items(&self) -> impl Iterator<Item = Item> + use<> {
        self.first.clone().into_iter().chain(self.again.clone().into_iter().cycle())
    }
}

fn bracket(repeat: &str, parts: &[Part]) -> Twin {
    [0, 1].map(|side| {
        format!("{repeat}({})", parts.iter().map(|part| &*part.text[side]).collect::<Vec<_>>().join(","))
    })
}

fn interval(random: &mut Rng) -> Part {
    let (letters, w) = (pick(random, &["VF", "ve", "VG", "SF", "SE", "sg"]), random.usize(5..9));
    let width = if letters.starts_with(['V', 'v']) { 2 * w + 5 } else { w + 4 };
    Part {
        text: [format!("{letters}{w}.3"), format!("A{width}")],
        items: vec![Item::Interval(width)],
        is_group: false,
    }
}

fn part(random: &mut Rng, is_output: bool, depth: u8) -> Part {
    let same = |text: String, items| Part { text: [text.clone(), text], items, is_group: false };
    let (count, column) = (random.usize(1..3), random.u8(1..14));
    let (item, descriptors): (_, &[_]) = match (random.u8(..12), is_output) {
        (0, _) if depth < 2 => {
            let parts: Vec<_> = (0..random.usize(1..4)).map(|_| part(random, is_output, depth + 1)).collect();
            let items = parts.iter().flat_map(|part| part.items.clone()).collect::<Vec<_>>().repeat(count);
            return Part { text: bracket(&count.to_string(), &parts), items, is_group: true };
        }
        (1, true) => return interval(random),
        (2, true) => return same(pick(random, &["'x'", "' a''b'", "3Hp,)"]).into(), Vec::new()),
        (3, _) => {
            return same(
                pick(random, &["T#", "TL#", "TR#", "#X"]).replace('#', &column.to_string()),
                Vec::new(),
            );
        }
        (4, _) => return same(pick(random, &["/", "2/", ":", "/"]).into(), Vec::new()),
        (5, _) => {
            let modes = ["SP", "SS", "S", "1P", "0P", "-1P", "DC", "DP", "RU", "RZ", "RN", "BZ", "BN"];
            return same(pick(random, &modes).into(), Vec::new());
        }
        (6 | 7, true) => (Item::Integer, &["I4", "I0", "I6.4", "I2", "Z18", "B0", "G5.1", "G0"]),
        (8 | 9, true) => {
            (Item::Real, &["F9.2", "F0.3", "E12.4", "ES13.3E3", "EN14.3", "D11.3", "G12.4", "G0", "F3.2"])
        }
        (10, true) => (Item::Logical, &["L1", "L4", "G3.1"]),
        (6 | 7, false) => (Item::Integer, &["I1", "I4", "Z3", "G3.1"]),
        (8..=10, false) => (Item::Real, &["F5.2", "E7.3", "G4.1", "F3.0"]),
        _ => (Item::Character, &["A", "A2", "A9", "G4.1"]),
    };
    same(format!("{count}{}", pick(random, descriptors)), vec![item; count])
}
