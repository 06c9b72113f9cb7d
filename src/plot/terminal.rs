//! A chart as text, with a character for each cell.

use super::chart::{Chart, Mark};

/// With its colour, as an ANSI code.
fn sign(mark: Mark) -> (char, u8) {
    match mark {
        Mark::Band => ('█', 34),
        Mark::Proved => ('█', 32),
        Mark::Partial => ('▒', 35),
        Mark::Undecided => ('▒', 33),
        Mark::Beyond => ('↕', 31),
        Mark::Refuted => ('·', 39),
        Mark::Undefined => ('/', 90),
    }
}

fn cells(marks: &[Option<Mark>], has_colour: bool) -> String {
    let run = |run: &[Option<Mark>]| match run[0].map(sign) {
        Some((sign, code)) if has_colour => {
            format!("\x1b[{code}m{}\x1b[m", sign.to_string().repeat(run.len()))
        }
        found => found.map_or(' ', |(sign, _)| sign).to_string().repeat(run.len()),
    };
    marks.chunk_by(PartialEq::eq).map(run).collect()
}

pub fn text(chart: &Chart, has_colour: bool) -> String {
    let sides = chart.y.as_ref().map(|y| y.ticks(y.cells() / 3)).unwrap_or_default();
    let name = chart.y.as_ref().map_or("", |y| &y.name);
    let margin = sides.iter().map(|tick| tick.1.len()).max().unwrap_or(0);
    let mut lines = Vec::from_iter((!name.is_empty()).then(|| format!("{:margin$} {name}", "")));
    for row in (0..chart.rows()).rev() {
        let marks = Vec::from_iter(chart.columns.iter().map(|column| column[row]));
        let (label, edge) =
            sides.iter().find(|tick| tick.0 == row).map_or(("", '│'), |tick| (&tick.1, '┤'));
        lines.push(format!("{label:>margin$} {edge}{}", cells(&marks, has_colour)));
    }
    let (mut rule, mut labels) = (vec!['─'; chart.x.cells()], String::new());
    for (column, label) in chart.x.ticks(chart.x.cells() / 8) {
        let start = (margin + 2 + column).saturating_sub(label.len() / 2);
        if labels.is_empty() || start > labels.len() {
            rule[column] = '┬';
            labels = format!("{labels:start$}{label}");
        }
    }
    lines.extend([format!("{:margin$} └{} {}", "", String::from_iter(rule), chart.x.name), labels]);
    let key = |mark: Mark| format!("{} {}", cells(&[Some(mark)], has_colour), mark.meaning());
    lines.extend([Vec::from_iter(chart.legend().into_iter().map(key)).join("   "), chart.summary.clone()]);
    lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
