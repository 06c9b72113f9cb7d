use std::io;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use fortival_runtime::Interval;

use crate::driver::failure::{self, Failure, Result};
use crate::driver::files;
use crate::limits;
use crate::plot::{self, Axis, Chart, Formula, Reader, image, terminal};
use crate::translate::on_deep_stack;

#[derive(Args)]
pub struct Plot {
    /// A function of one variable, or a relation in one or two, written as in Fortran
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// A variable and its range. The first runs across, and a second one up
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true, value_parser = variable)]
    over: Vec<(String, [String; 2])>,
    /// The values of a function to show [default: all, if they are bounded]
    #[arg(long, value_name = "LOW:HIGH", allow_hyphen_values = true, value_parser = bounds)]
    range: Option<[String; 2]>,
    /// The cells inside the frame: pixels, or characters on the terminal
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size)]
    size: Option<[usize; 2]>,
    /// Write a .svg or .png file instead of drawing on the terminal
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

fn bounds(text: &str) -> std::result::Result<[String; 2], &'static str> {
    let parts = Vec::from_iter(text.split(':').map(|part| part.trim().to_owned()));
    let parts = <[String; 2]>::try_from(parts).ok().filter(|parts| !parts.contains(&String::new()));
    parts.ok_or("a range is two numbers with a colon between them, as in -1:2*pi")
}

fn variable(text: &str) -> std::result::Result<(String, [String; 2]), &'static str> {
    let is_name = |name: &&str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let parts =
        text.split_once('=').and_then(|(name, range)| Some((Some(name.trim()).filter(is_name)?, range)));
    let (name, range) = parts.ok_or("give a Fortran name and its range, as in x=-1:1")?;
    Ok((name.to_ascii_lowercase(), bounds(range)?))
}

fn size(text: &str) -> std::result::Result<[usize; 2], String> {
    let side = |side: &str| side.parse().ok().filter(|cells| (4..=limits::PLOT_SIDE).contains(cells));
    let sides = text.split_once(['x', 'X']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or(format!("give two numbers from 4 to {}, as in 800x500", limits::PLOT_SIDE))
}

impl Plot {
    pub fn execute(self) -> Result<()> {
        let draw = match self.output.as_ref().map(|path| path.extension().unwrap_or_default()) {
            Some(suffix) if suffix.eq_ignore_ascii_case("svg") => image::svg,
            Some(suffix) if suffix.eq_ignore_ascii_case("png") => image::png,
            Some(_) => return Err(Failure::setup("the output's name must end in .svg or .png")),
            None => {
                |chart: &Chart, _: &str| Ok(terminal::text(chart, failure::has_colour(&io::stdout())).into())
            }
        };
        let mut reader = Reader::default();
        let chart = on_deep_stack(|| self.chart(&mut reader))?;
        failure::report(&reader.warnings);
        let picture =
            draw(&chart?, &self.expression).map_err(|why| Failure::setup(format!("cannot draw: {why}")))?;
        match &self.output {
            Some(path) => files::write_atomically(path, &picture),
            None => files::print(&picture),
        }
    }

    fn default_size(&self) -> [usize; 2] {
        if self.output.is_some() {
            return if self.over.len() == 1 { [800, 450] } else { [600, 600] };
        }
        let screen = rustix::termios::tcgetwinsize(io::stdout()).ok().filter(|screen| screen.ws_col > 0);
        let [columns, rows] =
            screen.map_or([80, 26], |screen| [screen.ws_col, screen.ws_row].map(usize::from));
        let (width, height) =
            (columns.saturating_sub(16).clamp(16, 160), rows.saturating_sub(7).clamp(8, 40));
        // A character is about twice as high as it is wide.
        [if self.over.len() == 1 { width } else { width.min(2 * height) }, height]
    }

    fn chart(&self, reader: &mut Reader) -> Result<Chart> {
        let names = Vec::from_iter(self.over.iter().map(|over| over.0.as_str()));
        if names.len() > 2 || names.get(1) == names.first() {
            return Err(Failure::setup("give --over for one variable, or for two different ones"));
        }
        let formula = reader.formula("expression", &self.expression, &names)?;
        let [width, height] = self.size.unwrap_or_else(|| self.default_size());
        let mut axis = |name: &str, [low, high]: &[String; 2], cells: usize| -> Result<Axis> {
            let [lo, hi] = [reader.number("range", low)?, reader.number("range", high)?];
            let range = if lo.hi < hi.lo { Interval::new(lo.lo, hi.hi) } else { Interval::ZERO };
            Axis::new(name, range, cells)
                .map_err(|why| Failure::setup(format!("the range {low}:{high} {why}")))
        };
        let x = axis(names[0], &self.over[0].1, width)?;
        match (formula, self.over.get(1), &self.range) {
            (Formula::Function(function), None, range) => {
                let y = range.as_ref().map(|range| axis("", range, height)).transpose()?;
                plot::band(&function, x, y, height, limits::PLOT_WORK)
                    .map_err(|why| Failure::setup(format!("the range of values {why}")))
            }
            (Formula::Function(_), Some(_), _) => Err(Failure::setup(
                "over two variables, give a relation such as 'x*y > 1'; --range picks the values of a function",
            )),
            (Formula::Relation(_), _, Some(_)) => Err(Failure::setup(
                "a relation has no values for --range; name a second variable with --over",
            )),
            (Formula::Relation(relation), second, None) => {
                let y = second.map(|(name, range)| axis(name, range, height)).transpose()?;
                Ok(plot::regions(&relation, x, y, limits::PLOT_WORK))
            }
        }
    }
}
