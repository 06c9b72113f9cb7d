//! Which source needs which other one's modules.

use std::collections::HashMap;
use std::path::Path;

use super::failure::{Failure, Result};
use crate::diagnostic::Diagnostic;
use crate::translate::Outline;

/// For each file, the others that define a module which it uses.
pub fn providers(outlines: &[Outline]) -> Vec<Vec<usize>> {
    let mut definers: HashMap<&str, Vec<usize>> = HashMap::new();
    for (file, outline) in outlines.iter().enumerate() {
        outline.defines.iter().for_each(|module| definers.entry(module).or_default().push(file));
    }
    let needs = |outline: &Outline| {
        let foreign = outline.uses.iter().filter(|module| !outline.defines.contains(module));
        let mut files: Vec<usize> =
            foreign.filter_map(|module| definers.get(&**module)).flatten().copied().collect();
        files.sort_unstable();
        files.dedup();
        files
    };
    outlines.iter().map(needs).collect()
}

/// The files in an order in which to compile them, and otherwise as given.
pub fn sorted(paths: &[&Path], providers: &[Vec<usize>]) -> Result<Vec<usize>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        NotYet,
        Open,
        Done,
    }
    let (mut order, mut visits) = (Vec::new(), vec![Visit::NotYet; paths.len()]);
    for start in 0..paths.len() {
        // Each open file, with the number of its providers that have been seen to.
        let mut chain = vec![(start, 0)];
        while let Some((file, seen)) = chain.pop().filter(|&(file, _)| visits[file] != Visit::Done) {
            let Some(&provider) = providers[file].get(seen) else {
                visits[file] = Visit::Done;
                order.push(file);
                continue;
            };
            visits[file] = Visit::Open;
            chain.push((file, seen + 1));
            match visits[provider] {
                Visit::NotYet => chain.push((provider, 0)),
                Visit::Done => {}
                Visit::Open => {
                    let files = chain.iter().map(|&(file, _)| file).skip_while(|&file| file != provider);
                    return Err(cycle(files.chain([provider]).map(|file| paths[file])));
                }
            }
        }
    }
    Ok(order)
}

fn cycle<'a>(files: impl Iterator<Item = &'a Path>) -> Failure {
    let names: Vec<_> = files.map(|path| format!("'{}'", path.display())).collect();
    let fault = Diagnostic::error(format!("USE statements form a cycle: {}", names.join(" needs ")));
    Failure::Source(vec![fault.with_help("move what they share into a module in a file of its own")])
}
