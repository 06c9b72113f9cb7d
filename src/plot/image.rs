//! A chart as SVG or PNG, with a pixel for each cell.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{Chart, Mark};

pub type Drawn<T = Vec<u8>> = Result<T, Box<dyn Error>>;

const FONT: &str = "DejaVu Sans, Verdana, sans-serif";
const INK: RGBColor = RGBColor(0x24, 0x29, 0x2f);
const GRID: RGBColor = RGBColor(0xea, 0xec, 0xef);
/// From one line of text to the next.
const LINE: i32 = 24;
/// The width of a digit.
const DIGIT: i32 = 9;
/// The height of a chart of one row.
const STRIP: i32 = 40;

/// They differ in lightness too, for readers who cannot tell the hues apart.
fn colour(mark: Mark) -> RGBColor {
    match mark {
        Mark::Band | Mark::Proved => RGBColor(0x00, 0x62, 0xb0),
        Mark::Partial => RGBColor(0xf0, 0xa0, 0x20),
        Mark::Undecided | Mark::Beyond => RGBColor(0xe0, 0x40, 0x10),
        Mark::Refuted => RGBColor(0xfa, 0xf0, 0xd7),
        Mark::Undefined => RGBColor(0xc8, 0xcb, 0xcf),
    }
}

fn block(across: Range<i32>, down: Range<i32>, colour: RGBColor) -> Rectangle<(i32, i32)> {
    Rectangle::new([(across.start, down.start), (across.end, down.end)], colour.filled())
}

struct Layout<'a> {
    chart: &'a Chart,
    title: Vec<String>,
    /// The labels beside the rows.
    sides: Vec<(usize, String)>,
    /// The pixels inside the frame.
    across: Range<i32>,
    down: Range<i32>,
    size: (u32, u32),
}

impl<'a> Layout<'a> {
    fn new(chart: &'a Chart, title: &str) -> Drawn<Self> {
        // A font of its own gives the same picture on a machine that has none.
        plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
            .map_err(|_| "the font is damaged")?;
        let sides = chart.y.as_ref().map(|y| y.ticks(y.cells() / 45)).unwrap_or_default();
        let left = 36 + DIGIT * sides.iter().map(|tick| tick.1.len() as i32).max().unwrap_or(0);
        let width = (chart.x.cells() as i32).max(600);
        let letters = Vec::from_iter(Vec::from_iter(title.split_whitespace()).join(" ").chars());
        let title = Vec::from_iter(letters.chunks(width as usize / 11).map(String::from_iter));
        let top = LINE * (title.len() as i32 + 2);
        let down = top..top + if chart.y.is_some() { chart.rows() as i32 } else { STRIP };
        let size =
            ((left + width + 40) as u32, (down.end + LINE * (2 + chart.legend().len() as i32) + 8) as u32);
        Ok(Self { chart, title, sides, across: left..left + chart.x.cells() as i32, down, size })
    }

    /// The pixel's corner at the lower left of a cell.
    fn corner(&self, column: usize, row: usize) -> (i32, i32) {
        let height = self.down.len() / self.chart.rows();
        (self.across.start + column as i32, self.down.end - (row * height) as i32)
    }

    /// All but the cells.
    fn surround<B: DrawingBackend<ErrorType: 'static>>(&self, area: &DrawingArea<B, Shift>) -> Drawn<()> {
        let block = |across, down, colour| area.draw(&block(across, down, colour));
        let Self { chart, across, down, .. } = self;
        let write = |text: &str, size: i32, at: (i32, i32), align: HPos| {
            let style = (FONT, size).into_font().color(&INK).pos(Pos::new(align, VPos::Center));
            area.draw(&Text::new(text, at, style))
        };
        block(0..self.size.0 as i32, 0..self.size.1 as i32, WHITE)?;
        for (line, text) in (0..).zip(&self.title) {
            write(text, 20, (across.start, 20 + LINE * line), HPos::Left)?;
        }
        write(&chart.summary, 16, (across.start, down.start - LINE + 4), HPos::Left)?;

        block(across.start - 1..across.end + 1, down.start - 1..down.end + 1, INK)?;
        block(across.clone(), down.clone(), WHITE)?;
        let mut free = 0;
        for (column, label) in chart.x.ticks(chart.x.cells() / 60) {
            let (x, half) = (self.corner(column, 0).0, DIGIT * label.len() as i32 / 2);
            if x - half >= free && x + half <= self.size.0 as i32 {
                block(x..x + 1, down.clone(), GRID)?;
                block(x..x + 1, down.end..down.end + 6, INK)?;
                write(&label, 16, (x, down.end + 18), HPos::Center)?;
                free = x + half + DIGIT;
            }
        }
        for (row, label) in &self.sides {
            let y = self.corner(0, *row).1 - 1;
            block(across.clone(), y..y + 1, GRID)?;
            block(across.start - 6..across.start, y..y + 1, INK)?;
            write(label, 16, (across.start - 10, y), HPos::Right)?;
        }
        write(&chart.x.name, 18, (across.start.midpoint(across.end), down.end + 38), HPos::Center)?;
        if let Some(y) = chart.y.as_ref().filter(|y| !y.name.is_empty()) {
            let turn = if y.name.len() > 2 { FontTransform::Rotate270 } else { FontTransform::None };
            let style =
                (FONT, 18).into_font().transform(turn).color(&INK).pos(Pos::new(HPos::Center, VPos::Center));
            area.draw(&Text::new(y.name.as_str(), (14, down.start.midpoint(down.end)), style))?;
        }

        for (line, mark) in (2..).zip(chart.legend()) {
            let (x, y) = (across.start, down.end + LINE * line + 12);
            block(x..x + 16, y - 8..y + 8, INK)?;
            block(x + 1..x + 15, y - 7..y + 7, colour(mark))?;
            write(mark.meaning(), 16, (x + 24, y), HPos::Left)?;
        }
        Ok(())
    }
}

/// Each stretch of like cells in a column.
fn runs(column: &[Option<Mark>]) -> impl Iterator<Item = (Mark, Range<usize>)> {
    let mut row = 0;
    column.chunk_by(PartialEq::eq).filter_map(move |run| {
        row += run.len();
        Some((run[0]?, row - run.len()..row))
    })
}

/// Runs of neighbouring columns. As rectangles they would show seams when the picture is scaled.
struct Patch {
    mark: Mark,
    first: usize,
    runs: Vec<Range<usize>>,
}

fn patches(chart: &Chart) -> Vec<Patch> {
    let (mut done, mut open) = (Vec::new(), Vec::<Patch>::new());
    for (index, column) in chart.columns.iter().enumerate() {
        let mut before = std::mem::take(&mut open);
        for (mark, run) in runs(column) {
            let touches = |last: &Range<usize>| last.start < run.end && run.start < last.end;
            let found =
                before.iter().position(|patch| patch.mark == mark && patch.runs.last().is_some_and(touches));
            let mut patch =
                found.map_or(Patch { mark, first: index, runs: Vec::new() }, |at| before.swap_remove(at));
            patch.runs.push(run);
            open.push(patch);
        }
        done.extend(before);
    }
    done.extend(open);
    done
}

pub fn svg(chart: &Chart, title: &str) -> Drawn {
    let (layout, mut text) = (Layout::new(chart, title)?, String::new());
    let area = SVGBackend::with_string(&mut text, layout.size).into_drawing_area();
    layout.surround(&area)?;
    for Patch { mark, first, runs } in patches(chart) {
        let side = |row: fn(&Range<usize>) -> usize| {
            let (mut corners, mut column) = (Vec::new(), first);
            for level in runs.chunk_by(|a, b| row(a) == row(b)) {
                corners.extend(
                    [column, column + level.len()].map(|column| layout.corner(column, row(&level[0]))),
                );
                column += level.len();
            }
            corners
        };
        let outline =
            Vec::from_iter(side(|run| run.start).into_iter().chain(side(|run| run.end).into_iter().rev()));
        area.draw(&Polygon::new(outline, colour(mark)))?;
    }
    area.present()?;
    drop(area);
    Ok(text.into())
}

pub fn png(chart: &Chart, title: &str) -> Drawn {
    let layout = Layout::new(chart, title)?;
    let mut pixels = vec![0; layout.size.0 as usize * layout.size.1 as usize * 3];
    let area = BitMapBackend::with_buffer(&mut pixels, layout.size).into_drawing_area();
    layout.surround(&area)?;
    for (index, column) in chart.columns.iter().enumerate() {
        for (mark, run) in runs(column) {
            let ((x, bottom), (_, top)) = (layout.corner(index, run.start), layout.corner(index, run.end));
            area.draw(&block(x..x + 1, top..bottom, colour(mark)))?;
        }
    }
    area.present()?;
    drop(area);
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, layout.size.0, layout.size.1);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(&pixels)?;
    Ok(file)
}
