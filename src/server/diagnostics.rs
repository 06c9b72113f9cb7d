//! The linter's problems, as an editor shows them in one document.

use std::path::Path;

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, Range,
};

use super::checked::Checked;
use super::paths;
use super::text::Text;
use super::workspace::Workspace;
use crate::diagnostic::Place;
use crate::lint::Problem;

const SOURCE: &str = "fortival";

pub fn of_document(workspace: &mut Workspace, path: &Path) -> Vec<Diagnostic> {
    if let Some(fault) = workspace.settings_fault(path) {
        return vec![error(format!("this file is not checked, since its settings are wrong: {fault}"))];
    }
    let Some(checked) = workspace.checked(path) else { return Vec::new() };
    checked.problems.iter().filter_map(|problem| shown(workspace, &checked, problem, path)).collect()
}

/// At the top of the document.
pub fn error(message: String) -> Diagnostic {
    let (severity, source) = (Some(DiagnosticSeverity::ERROR), Some(SOURCE.into()));
    Diagnostic { message, severity, source, ..Diagnostic::default() }
}

pub fn lies_in(place: &Place, path: &Path) -> bool {
    place.file == path || paths::normal(&place.file) == path
}

/// `None` if the document is an included file, and the problem lies outside it.
pub fn shown(workspace: &Workspace, checked: &Checked, problem: &Problem, path: &Path) -> Option<Diagnostic> {
    let (text, told) = (&workspace.document(path)?.text, &problem.diagnostic);
    let mut message = told.message.clone();
    let mut related: Vec<_> = told.related.iter().map(|(place, label)| (place, label.as_str())).collect();
    let range = match &told.place {
        Some(place) if lies_in(place, path) => text.range_of(place),
        _ if checked.path != path => return None,
        Some(place) => {
            let name = place.file.file_name().unwrap_or_default().to_string_lossy();
            message = format!("in '{name}', line {}: {message}", place.line);
            related.insert(0, (place, "here"));
            include_line(text, &name)
        }
        None => Range::default(),
    };
    message.extend(told.help.iter().map(|help| format!("\nhelp: {help}")));
    let related = related.into_iter().filter_map(|(place, label)| {
        let (uri, text) = workspace.file(&place.file)?;
        let location = Location::new(uri, text.range_of(place));
        Some(DiagnosticRelatedInformation { location, message: label.into() })
    });
    Some(Diagnostic {
        range,
        severity: Some(if problem.is_fault() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(NumberOrString::String(problem.rule.name.into())),
        related_information: Some(Vec::from_iter(related)).filter(|related| !related.is_empty()),
        ..error(message)
    })
}

/// The line that includes the file of that name; or, if another file does, the first that includes any.
fn include_line(text: &Text, name: &str) -> Range {
    let code = |number: &u32| &text.as_str()[text.code(*number)];
    let includes = |number: &u32| {
        let head = code(number).trim_start_matches(['#', ' ']).get(..7);
        head.is_some_and(|head| head.eq_ignore_ascii_case("include"))
    };
    let lines = (1..=text.line_number(text.as_str().len())).filter(includes);
    let line = lines.min_by_key(|number| !code(number).contains(name));
    line.map(|number| text.range(text.code(number))).unwrap_or_default()
}
