//! Quick fixes: the linter's mends, and comments that suppress a finding.

use std::path::Path;

use lsp_types::{CodeAction, CodeActionKind, Range, TextEdit, WorkspaceEdit};

use super::checked::{Checked, Typed};
use super::diagnostics::{self, lies_in};
use super::text::Text;
use super::workspace::Workspace;
use crate::lint::{Line, Problem, Safety, rules};
use crate::options::Form;

/// For the problems on the lines of `range`, mends first.
pub fn at(workspace: &mut Workspace, path: &Path, range: Range) -> Option<Vec<CodeAction>> {
    let checked = workspace.checked(path)?;
    let document = workspace.document(path)?;
    let (text, mut mends, mut suppressions) = (&*document.text, Vec::new(), Vec::new());
    let [first, last] = [range.start, range.end].map(|end| text.line_number(text.offset(end)));
    for problem in &checked.problems {
        let place = problem.diagnostic.place.as_ref();
        if !place.is_some_and(|place| place.line <= last && first <= place.end_line && lies_in(place, path)) {
            continue;
        }
        let Some(shown) = diagnostics::shown(workspace, &checked, problem, path) else { continue };
        let is_under_cursor = shown.range.start <= range.end && range.start <= shown.range.end;
        let action = |title: String, edits: Vec<TextEdit>, is_preferred: bool| CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![shown.clone()]),
            edit: Some(WorkspaceEdit::new([(document.uri.clone(), edits)].into())),
            is_preferred: Some(is_preferred),
            ..CodeAction::default()
        };
        if let Some(fix) = problem.fix.as_ref().filter(|_| checked.path == path) {
            let (is_safe, help) = (fix.safety == Safety::Safe, problem.diagnostic.help.as_deref());
            let warning = if is_safe { "" } else { " (changes results)" };
            let title = format!("Fix {}{warning}: {}", problem.rule.name, help.unwrap_or_default());
            let edits = fix.lines.iter().map(|line| edit(text, line)).collect();
            mends.push((!is_under_cursor, action(title, edits, is_safe)));
        }
        if let Some(comment) = suppression(&checked, problem, path, text) {
            let title = format!("Allow {} in this statement", problem.rule.name);
            if suppressions.iter().all(|other: &CodeAction| other.title != title) {
                suppressions.push(action(title, vec![comment], false));
            }
        }
    }
    mends.sort_by_key(|mend| mend.0);
    Some(mends.into_iter().map(|mend| mend.1).chain(suppressions).collect())
}

/// Only what differs is replaced, so that the cursor and marks stay.
fn edit(text: &Text, line: &Line) -> TextEdit {
    let old = text.as_str().get(line.range.clone()).unwrap_or_default();
    let new = String::from_utf8_lossy(line.text.as_deref().unwrap_or_default());
    let same = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
    let head: usize = old.chars().zip(new.chars()).map_while(same).sum();
    let tail: usize = old[head..].chars().rev().zip(new[head..].chars().rev()).map_while(same).sum();
    TextEdit::new(
        text.range(line.range.start + head..line.range.end - tail),
        new[head..new.len() - tail].into(),
    )
}

/// A comment line before the statement, which covers it only if it is the first on its line.
fn suppression(checked: &Checked, problem: &Problem, path: &Path, text: &Text) -> Option<TextEdit> {
    let typed @ Typed { source, .. } = checked.typed.as_ref()?;
    let place = problem
        .diagnostic
        .place
        .as_ref()
        .filter(|_| !problem.is_fault() && problem.rule != rules::UNUSED_ALLOW)?;
    let at = typed.locate(path, text, text.bytes_of(place).start)?;
    let index = source.statements.partition_point(|statement| statement.span.end <= at);
    let first = source.statements.get(index)?.first_line;
    if source.statements[..index].last().is_some_and(|earlier| earlier.last_line == first) {
        return None;
    }
    let number = source.lines.list[first as usize].number;
    let start = text.line(number).start;
    let indent = if source.form == Form::Free { &text.as_str()[start..text.code(number).start] } else { "" };
    let comment = format!("{indent}! fortival: allow({}){}", problem.rule.name, text.line_end());
    Some(TextEdit::new(text.range(start..start), comment))
}
