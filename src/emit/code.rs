//! Pieces of Fortran: the user's own text, and what is generated around it.

use fortival_runtime::Kind;
use smol_str::{SmolStr, format_smolstr};

use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Code {
    /// The user's text, whole tokens only.
    Source(Span),
    /// Generated names, numbers and punctuation.
    Word(SmolStr),
    /// A character literal with this value.
    Text(Vec<u8>),
    /// A character constant in pieces, each on a line of its own.
    Lines(Vec<String>),
    Sequence(Vec<Code>),
}

impl Code {
    pub fn word(word: &'static str) -> Self {
        Self::Word(SmolStr::new_static(word))
    }

    pub fn name(name: &str) -> Self {
        Self::Word(name.into())
    }

    /// `template`, with the parts in place of its `{}`s.
    pub fn form(template: &'static str, parts: impl IntoIterator<Item = Code>) -> Self {
        let mut parts = parts.into_iter();
        let mut sequence = Vec::with_capacity(2 * parts.size_hint().0 + 1);
        for (index, word) in template.split("{}").enumerate() {
            if index > 0 {
                sequence.extend(parts.next());
            }
            sequence.extend((!word.is_empty()).then(|| Self::word(word)));
        }
        Self::Sequence(sequence)
    }

    pub fn joined(parts: impl IntoIterator<Item = Code>, separator: &'static str) -> Self {
        let mut sequence = Vec::new();
        for part in parts {
            if !sequence.is_empty() {
                sequence.push(Self::word(separator));
            }
            sequence.push(part);
        }
        Self::Sequence(sequence)
    }

    pub fn list(parts: impl IntoIterator<Item = Code>) -> Self {
        Self::joined(parts, ", ")
    }

    /// `self(arguments)`
    pub fn apply(self, arguments: impl IntoIterator<Item = Code>) -> Self {
        let arguments = arguments.into_iter();
        let mut sequence = Vec::with_capacity(2 * arguments.size_hint().0 + 3);
        sequence.extend([self, Self::word("(")]);
        for argument in arguments {
            if sequence.len() > 2 {
                sequence.push(Self::word(", "));
            }
            sequence.push(argument);
        }
        sequence.push(Self::word(")"));
        Self::Sequence(sequence)
    }

    pub fn keyword(keyword: &str, value: Code) -> Self {
        Self::form("{}={}", [Self::name(keyword), value])
    }

    pub fn parenthesised(self) -> Self {
        Self::form("({})", [self])
    }

    pub fn component(self, name: &str) -> Self {
        Self::form("{}%{}", [self, Self::name(name)])
    }

    /// The text of `span`, with some stretches of it replaced.
    pub fn spliced(span: Span, mut changes: Vec<(Span, Code)>) -> Self {
        changes.sort_by_key(|(inner, _)| *inner);
        let (mut sequence, mut at) = (Vec::with_capacity(2 * changes.len() + 1), span.start);
        for (inner, code) in changes {
            sequence.extend([Self::Source(Span::new(at, inner.start.max(at))), code]);
            at = inner.end.max(at);
        }
        sequence.push(Self::Source(Span::new(at, span.end.max(at))));
        Self::Sequence(sequence)
    }

    /// Of the default kind unless `kind` is given. A negative one is no primary: see `parenthesised`.
    pub fn integer(value: i128, kind: Option<u8>) -> Self {
        Self::Word(kind.map_or_else(|| format_smolstr!("{value}"), |kind| format_smolstr!("{value}_{kind}")))
    }

    pub fn logical(value: bool) -> Self {
        Self::word(if value { ".true." } else { ".false." })
    }

    /// A finite number, in the fewest digits that read back as it.
    pub fn real(value: f64, kind: Kind) -> Self {
        let single = value as f32;
        // gfortran rounds a subnormal twice, which only full digits make harmless.
        Self::Word(match kind {
            Kind::Single if single.is_subnormal() => format_smolstr!("{single:.9e}_4"),
            Kind::Single => format_smolstr!("{single:?}_4"),
            Kind::Double if value.is_subnormal() => format_smolstr!("{value:.17e}_8"),
            Kind::Double => format_smolstr!("{value:?}_8"),
        })
    }

    /// An array constructor, reshaped if the rank is above one. `ty` is for an empty one.
    pub fn array(elements: Vec<Code>, shape: &[usize], ty: impl FnOnce() -> Code) -> Self {
        Self::reshaped(Self::word("reshape"), elements, shape, ty)
    }

    /// The same, with that name for RESHAPE.
    pub fn reshaped(reshape: Code, elements: Vec<Code>, shape: &[usize], ty: impl FnOnce() -> Code) -> Self {
        let vector = if elements.is_empty() {
            Self::form("[{} ::]", [ty()])
        } else {
            Self::form("[{}]", [Self::list(elements)])
        };
        if shape.len() == 1 {
            return vector;
        }
        let extents = shape.iter().map(|&extent| Self::integer(extent as i128, None));
        Self::form("{}({}, [{}])", [reshape, vector, Self::list(extents)])
    }
}
