//! Plots: any text is drawn or refused, and no cell contradicts the formula at a point of it.
#![no_main]

use fortival::plot::{self, Axis, Formula, Mark, Reader, image, terminal};
use fortival::translate::on_deep_stack;
use fortival_runtime::Interval;

const CELLS: usize = 4;

fn draw(text: &str) {
    let formula = match Reader::default().formula("expression", text, &["x"]) {
        Ok(formula) => formula,
        Err(faults) => return assert!(!faults[0].render(false).is_empty()),
    };
    let axis = |cells| Axis::new("x", Interval::new(-1.0, 3.0), cells).unwrap();
    let chart = match &formula {
        Formula::Function(function) => plot::band(function, axis(CELLS), None, CELLS, 1000).unwrap(),
        Formula::Relation(relation) => plot::regions(relation, axis(CELLS), None, 1000),
    };
    for (column, x) in chart.columns.iter().zip([-0.3, 0.0, 1.7, 3.0]) {
        let at = [Interval::new(x, x)];
        match (&formula, &chart.y) {
            (Formula::Function(function), Some(y)) => {
                let value = function.over(&at);
                let inside = value.is_total && value.interval().sb(y.range);
                let mut cells = column[y.cells_of(value.interval())].iter().flatten();
                assert!(!inside || cells.any(|mark| *mark != Mark::Undefined), "at {x}");
            }
            (Formula::Relation(relation), _) => {
                let here = Mark::from(relation.over(&at));
                assert!(
                    here == Mark::Undecided || [Some(here), Some(Mark::Undecided)].contains(&column[0]),
                    "at {x}"
                );
            }
            _ => unreachable!("a band has two axes"),
        }
    }
    terminal::text(&chart, true);
    image::svg(&chart, text).unwrap();
}

libfuzzer_sys::fuzz_target!(|text: &str| on_deep_stack(|| draw(text)).unwrap());
