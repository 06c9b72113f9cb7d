//! Problems as text, for people and for other tools.

use std::path::Path;

use clap::ValueEnum;
use serde_json::{Value, json};

use crate::diagnostic::Place;
use crate::lint::rules::{self, Rule};
use crate::lint::{Fix, Problem, Safety};
use crate::source::decode;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// With the source lines and the mend
    Full,
    /// One line for each
    Concise,
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

/// A problem, and the file being checked when it was found.
pub struct Entry<'a> {
    pub checked: &'a Path,
    pub problem: Problem,
}

impl Format {
    pub fn write(self, entries: &[Entry], colour: bool) -> String {
        match self {
            Self::Full => entries.iter().map(|entry| entry.full(colour)).collect(),
            Self::Concise => entries.iter().map(Entry::concise).collect(),
            Self::Github => entries.iter().map(Entry::github).collect(),
            Self::Json => format!("{:#}\n", entries.iter().map(Entry::json).collect::<Value>()),
            Self::Sarif => format!("{:#}\n", sarif(entries)),
        }
    }
}

impl Entry<'_> {
    fn place(&self) -> Place {
        let whole_file = || Place {
            file: self.checked.into(),
            line: 1,
            column: 1,
            end_line: 1,
            end_column: 1,
            snippet: String::new(),
            range: 0..0,
        };
        self.problem.diagnostic.place.clone().unwrap_or_else(whole_file)
    }

    fn level(&self) -> &'static str {
        if self.problem.is_fault() { "error" } else { "warning" }
    }

    fn message_with_help(&self) -> String {
        let diagnostic = &self.problem.diagnostic;
        diagnostic
            .help
            .iter()
            .fold(diagnostic.message.clone(), |message, help| format!("{message}\nhelp: {help}"))
    }

    fn full(&self, colour: bool) -> String {
        let mut diagnostic = self.problem.diagnostic.clone();
        if diagnostic.place.is_none() {
            diagnostic.message = format!("{}: {}", self.checked.display(), diagnostic.message);
        }
        diagnostic.render(colour)
    }

    fn concise(&self) -> String {
        let (Place { file, line, column, .. }, Problem { rule, diagnostic, .. }) =
            (self.place(), &self.problem);
        let text = format!(
            "{}:{line}:{column}: {} {}: {}",
            file.display(),
            rule.code,
            rule.name,
            diagnostic.message
        );
        text.replace(char::is_control, " ") + "\n"
    }

    fn github(&self) -> String {
        let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
        let (Place { file, line, column, end_line, end_column, .. }, rule) =
            (self.place(), self.problem.rule);
        // GitHub takes columns only within one line.
        let columns =
            if line == end_line { format!(",col={column},endColumn={end_column}") } else { String::new() };
        format!(
            "::{} title={} ({}),file={},line={line},endLine={end_line}{columns}::{}\n",
            self.level(),
            rule.name,
            rule.code,
            property(&file.to_string_lossy()),
            data(&self.message_with_help())
        )
    }

    fn json(&self) -> Value {
        let located = |place: &Place, mut value: Value| {
            value["filename"] = place.file.to_string_lossy().into();
            value["location"] = json!({"row": place.line, "column": place.column});
            value["end_location"] = json!({"row": place.end_line, "column": place.end_column});
            value
        };
        let fix = |fix: &Fix| {
            let lines = fix
                .lines
                .iter()
                .map(|line| json!({"row": line.number, "text": line.text.as_deref().map(decode)}));
            json!({"applicability": if fix.safety == Safety::Safe { "safe" } else { "unsafe" }, "lines": Value::from_iter(lines)})
        };
        let Problem { rule, diagnostic, .. } = &self.problem;
        let related =
            diagnostic.related.iter().map(|(place, message)| located(place, json!({"message": message})));
        let value = json!({
            "code": rule.code,
            "name": rule.name,
            "severity": self.level(),
            "message": diagnostic.message,
            "help": diagnostic.help,
            "related": Value::from_iter(related),
            "fix": self.problem.fix.as_ref().map(fix),
        });
        located(&self.place(), value)
    }
}

fn sarif(entries: &[Entry]) -> Value {
    let rule = |rule: &&Rule| {
        json!({
            "id": rule.code,
            "name": rule.name,
            "shortDescription": {"text": rule.summary()},
            "help": {"text": rule.page(), "markdown": rule.page()},
        })
    };
    let physical = |place: &Place| {
        let (line, end_line) = (place.line.max(1), place.end_line.max(1));
        let region = json!({"startLine": line, "startColumn": place.column, "endLine": end_line, "endColumn": place.end_column});
        json!({"artifactLocation": {"uri": uri(&place.file)}, "region": region})
    };
    // Braces would be placeholders.
    let message = |text: &str| json!({"text": text.replace('{', "{{").replace('}', "}}")});
    let result = |entry: &Entry| {
        let Problem { rule, diagnostic, .. } = &entry.problem;
        let related = diagnostic
            .related
            .iter()
            .map(|(place, text)| json!({"physicalLocation": physical(place), "message": message(text)}));
        json!({
            "ruleId": rule.code,
            "ruleIndex": rules::ALL.iter().position(|other| other == rule),
            "level": entry.level(),
            "message": message(&format!("{}: {}", rule.name, entry.message_with_help())),
            "locations": [{"physicalLocation": physical(&entry.place())}],
            "relatedLocations": Value::from_iter(related),
        })
    };
    let rules = Value::from_iter(rules::ALL.iter().map(rule));
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "fortival", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "results": Value::from_iter(entries.iter().map(result)),
        }],
    })
}

fn uri(path: &Path) -> String {
    const ESCAPED: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let scheme = if path.is_absolute() { "file://" } else { "" };
    format!("{scheme}{}", percent_encoding::percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED))
}
