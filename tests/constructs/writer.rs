//! The state of a program in the making. In its text, `«this¦that»` is the INTERVAL form and then the twin's.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::scope::{Scope, Thing};

/// Intrinsics that a translation might use, and names of its own.
const TEMPTING: [&str; 22] = [
    "size",
    "size",
    "kind",
    "int",
    "lbound",
    "ubound",
    "shape",
    "real",
    "max",
    "min",
    "sum",
    "abs",
    "any",
    "merge",
    "huge",
    "transfer",
    "allocated",
    "reshape",
    "mid",
    "inf",
    "sup",
    "fv_add",
];

/// Begins a line after a statement, which is left out until a fault has to be traced.
pub const PROBE: &str = "?";

pub struct Writer {
    pub rng: Rng,
    /// Module procedures that the current step calls.
    pub procedures: Vec<String>,
    /// The current procedure's own. `None` where it can have none.
    pub internal: Option<Vec<String>>,
    /// What the current step holds.
    pub features: BTreeSet<&'static str>,
    /// Executable statements, without those that close a construct or record results.
    pub statements: usize,
    /// Its intervals are complex, and so are the twin's variables.
    pub is_complex: bool,
    names: usize,
}

impl Writer {
    pub fn new(seed: u64, is_complex: bool) -> Self {
        let (procedures, internal, features) = Default::default();
        Self {
            rng: Rng::with_seed(seed),
            procedures,
            internal,
            features,
            statements: 0,
            is_complex,
            names: 0,
        }
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// One of the things that fit. The latest are the likeliest, so that a construct's own names get used.
    pub fn thing(&mut self, scope: &Scope, fits: impl Fn(&Thing) -> bool) -> Option<Thing> {
        let all = Vec::from_iter(scope.things.iter().filter(|thing| fits(thing)));
        let is_local = |thing: &&&Thing| !scope.has(&thing.name);
        let own = Vec::from_iter(all.iter().filter(is_local).copied());
        let choices = if own.is_empty() || self.one_in(2) { all } else { own };
        self.rng.choice(choices).cloned()
    }

    pub fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}_{}", self.names)
    }

    pub fn tempting_name(&mut self, scope: &Scope) -> Option<String> {
        let name = Some(self.pick(&TEMPTING)).filter(|name| scope.has(name))?;
        self.features.insert("hidden intrinsic");
        Some(name.into())
    }

    /// A name to declare: new, or that of an intrinsic or of a variable further out.
    pub fn name(&mut self, scope: &Scope) -> String {
        let name = match self.rng.u32(..6) {
            0 => self.tempting_name(scope),
            1 => Some(self.pick(&["b", "d", "g", "f", "w", "q"]))
                .filter(|name| scope.has(name))
                .map(Into::into),
            _ => None,
        };
        name.unwrap_or_else(|| self.fresh("x"))
    }

    pub fn line(&mut self, text: String) -> String {
        self.statements += 1;
        text + "\n"
    }
}

pub fn indented(text: &str) -> String {
    text.lines().flat_map(|line| ["  ", line, "\n"]).collect()
}

/// The text for complex intervals, or for real ones.
pub fn typed(text: &str, is_complex: bool) -> String {
    if !is_complex {
        return text.replace("    !r ", "    ");
    }
    let changes = [
        ("    !z ", "    "),
        ("«interval¦real(8)»", "«complex interval¦complex(8)»"),
        ("«interval(4)¦real(4)»", "«complex interval(4)¦complex(4)»"),
        ("«interval¦dble»(", "cmplx(«interval(¦»"),
        ("«, kind=8¦»)", "«)¦», kind=8)"),
        ("«¦dble(»", "«¦cmplx(»"),
        ("«¦)»", "«¦, kind=8)»"),
    ];
    let text = changes.iter().fold(text.to_owned(), |text, (real, complex)| text.replace(real, complex));
    (1..5).fold(text, |text, n| {
        text.replace(&format!("«(<{n}>)¦{n}d0»"), &format!("«((<{n}>), 1)¦({n}d0, 1d0)»"))
    })
}

/// The INTERVAL program or its twin, with long lines continued.
pub fn rendered(text: &str, is_twin: bool) -> String {
    let mut pieces = text.split('«');
    let first = pieces.next().unwrap().to_owned();
    let whole = pieces.fold(first, |text, piece| {
        let (forms, rest) = piece.split_once('»').unwrap();
        let (interval, twin) = forms.split_once('¦').unwrap();
        text + if is_twin { twin } else { interval } + rest
    });
    let fold = |line: &str| {
        let sentinel = ["!$omp", "!$ "].into_iter().find(|start| line.trim_start().starts_with(start));
        let (mut text, mut column) = (String::new(), 0);
        for word in line.split_inclusive(' ') {
            if column + word.len() > 120 {
                text += &format!("&\n{}    ", sentinel.unwrap_or(""));
                column = 10;
            }
            text += word;
            column += word.len();
        }
        text + "\n"
    };
    whole.lines().map(fold).collect()
}
