//! The changeable modes of a connection.

use std::cell::Cell;

/// The modes that decide how a number looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    /// SP is in effect.
    pub plus: bool,
    /// DC is in effect.
    pub comma: bool,
    /// The k of kP.
    pub scale: i32,
}

impl Style {
    pub fn point(self) -> u8 {
        if self.comma { b',' } else { b'.' }
    }

    pub fn separator(self) -> u8 {
        if self.comma { b';' } else { b',' }
    }
}

/// A mode with its value, as a specifier or an edit descriptor sets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    pub mode: Mode,
    /// A place among the mode's values.
    value: u8,
}

/// In the order of the array `modes` in the Fortran module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Decimal,
    Sign,
    Round,
    Blank,
    Delim,
    Pad,
}

impl Mode {
    pub const ALL: [Self; 6] = [Self::Decimal, Self::Sign, Self::Round, Self::Blank, Self::Delim, Self::Pad];

    pub fn named(specifier: &[u8]) -> Option<Self> {
        let names = ["DECIMAL", "SIGN", "ROUND", "BLANK", "DELIM", "PAD"];
        Self::ALL.into_iter().find(|&mode| names[mode as usize].as_bytes() == specifier)
    }

    /// The default comes first.
    fn values(self) -> &'static [&'static str] {
        match self {
            Self::Decimal => &["POINT", "COMMA"],
            Self::Sign => &["PROCESSOR_DEFINED", "PLUS", "SUPPRESS"],
            Self::Round => &["PROCESSOR_DEFINED", "UP", "DOWN", "ZERO", "NEAREST", "COMPATIBLE"],
            Self::Blank => &["NULL", "ZERO"],
            Self::Delim => &["NONE", "QUOTE", "APOSTROPHE"],
            Self::Pad => &["YES", "NO"],
        }
    }

    pub fn set_to(self, text: &[u8]) -> Option<Setting> {
        let text = text.trim_ascii_end();
        let value = self.values().iter().position(|value| value.as_bytes().eq_ignore_ascii_case(text))?;
        Some(Setting { mode: self, value: value as u8 })
    }
}

/// The values of all modes as blank-padded Fortran strings.
pub type ModeWords = [[u8; 20]; Mode::ALL.len()];

#[derive(Clone, Copy, Debug, Default)]
pub struct Modes {
    values: [u8; Mode::ALL.len()],
    pub scale: i32,
    /// An interval may stand as two plain numbers, as in Kearfott's modules.
    pub pairs: bool,
}

impl Modes {
    /// A word that is no value of its mode, such as UNDEFINED, leaves the default.
    pub fn from_words(words: &ModeWords) -> Self {
        thread_local!(static LAST: Cell<Option<(ModeWords, Modes)>> = const { Cell::new(None) });
        if let Some((_, modes)) = LAST.get().filter(|(last, _)| last == words) {
            return modes;
        }
        let mut modes = Self::default();
        Mode::ALL
            .iter()
            .zip(words)
            .filter_map(|(mode, word)| mode.set_to(word))
            .for_each(|setting| modes.apply(setting));
        LAST.set(Some((*words, modes)));
        modes
    }

    pub fn apply(&mut self, setting: Setting) {
        self.values[setting.mode as usize] = setting.value;
    }

    fn is(&self, mode: Mode, value: &str) -> bool {
        self.value(mode) == value
    }

    fn value(&self, mode: Mode) -> &'static str {
        mode.values()[usize::from(self.values[mode as usize])]
    }

    pub fn style(&self) -> Style {
        Style { plus: self.is(Mode::Sign, "PLUS"), comma: self.is(Mode::Decimal, "COMMA"), scale: self.scale }
    }

    pub fn blanks_are_zeros(&self) -> bool {
        self.is(Mode::Blank, "ZERO")
    }

    pub fn pads(&self) -> bool {
        self.is(Mode::Pad, "YES")
    }

    pub fn delimiter(&self) -> Option<u8> {
        match self.value(Mode::Delim) {
            "QUOTE" => Some(b'"'),
            "APOSTROPHE" => Some(b'\''),
            _ => None,
        }
    }

    pub fn words(&self) -> ModeWords {
        Mode::ALL.map(|mode| {
            let value = self.value(mode);
            let mut word = [b' '; 20];
            word[..value.len()].copy_from_slice(value.as_bytes());
            word
        })
    }
}
