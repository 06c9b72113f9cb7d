//! Regions: from statements that hold nothing but interval and INTEGER work, one plan for the runtime.
//!
//! Every step lists what it can express, and gives `None` for the rest. Such a statement is no part of a region.

mod arrays;
mod builder;
mod complex;
mod concurrent;
mod declarations;
mod inline;
mod integers;
mod matrices;
mod mentions;
mod operands;
mod outline;
mod places;
mod reals;
mod reductions;
mod statements;
mod terms;
mod values;

use std::ops::Range;

use fortival_runtime::plan::region::Region;

use crate::options::Rewrites;
pub use builder::Context;
pub use operands::{Given, Operands, Path};
use outline::Item;
use values::Builder;

/// A call of the runtime costs as much as it saves on this many operations.
const WORTHWHILE: usize = 16;
/// A call from inside a region takes some 12 ns longer than one from Fortran, which is as much as this many save.
const CALL: usize = 5;
/// The most statements side by side in a region.
const LONGEST: usize = 64;

pub struct Planned<'a> {
    pub region: Region,
    pub operands: Operands<'a>,
}

/// The statements from `first` on that belong together, and their plan if they are worth one.
/// `labels` end the loops that are open there.
pub fn plan<'a>(context: &Context<'a>, first: usize, labels: &[u32]) -> (Range<usize>, Option<Planned<'a>>) {
    let mut items = context.items_from(first, labels, LONGEST);
    let is_forced = context.options.rewrites == Rewrites::Always;
    let end = |items: &[(Item, usize)]| items.last().map_or(first, |&(_, next)| next);
    loop {
        while items.pop_if(|(item, _)| item.operations() == 0).is_some() {}
        let most: usize = items.iter().map(|(item, _)| item.operations()).sum();
        if items.is_empty() || (most < WORTHWHILE && !is_forced) {
            return (first..end(&items), None);
        }
        // The first pass finds what is changed, and so how each operand is best kept.
        let mut survey = Builder::new(context, first, Default::default());
        let is_built = |(item, next): &&(Item<'a>, usize)| {
            let labels =
                || context.source.statements[first..*next].iter().filter_map(|statement| statement.label);
            survey.item(item).is_some()
                && survey.has_room()
                && !survey.outer_labels.iter().any(|&outer| labels().any(|label| label == outer))
        };
        let built = items.iter().take_while(is_built).count();
        if built < items.len() {
            items.truncate(built);
            continue;
        }
        if survey.gain < if is_forced { 1 } else { WORTHWHILE + CALL * survey.calls } {
            return (first..end(&items), None);
        }
        let mut builder = Builder::new(context, first, survey.keeping(&(first..end(&items))));
        if items.iter().all(|(item, _)| builder.item(item).is_some())
            && let Some(planned) = builder.finish()
        {
            return (first..end(&items), Some(Planned { region: planned.0, operands: planned.1 }));
        }
        items.truncate(items.len() / 2);
    }
}
