use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;

use super::reading::Reading;
use crate::driver::config::Config;
use crate::driver::failure::Result;
use crate::driver::{files, make, order};
use crate::translate::outline;

#[derive(Args)]
pub struct Deps {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What is made from each source, with % for its name without folder or suffix. Give the object
    /// first, then any other file such as the translation [default: a .o beside the source]
    #[arg(long = "target", value_name = "PATTERN", value_parser = pattern)]
    targets: Vec<(String, String)>,
    #[command(flatten)]
    reading: Reading,
}

fn pattern(text: &str) -> std::result::Result<(String, String), &'static str> {
    text.split_once('%').map(|(before, after)| (before.into(), after.into())).ok_or("it holds no %")
}

impl Deps {
    pub fn execute(self) -> Result<()> {
        let read = |path: &PathBuf| {
            let bytes = files::read_source(path)?;
            let config = Config::of_source(path, &bytes)?;
            let mut outline = outline(path, bytes, &self.reading.options(path)?)?;
            outline.includes.extend(config.path);
            Ok(outline)
        };
        let outlines = self.files.iter().map(read).collect::<Result<Vec<_>>>()?;
        let providers = order::providers(&outlines);
        // make would break a cycle at random, with no more than a warning.
        order::sorted(&self.files.iter().map(PathBuf::as_path).collect::<Vec<_>>(), &providers)?;

        let mut rules = Vec::new();
        for ((path, outline), providers) in self.files.iter().zip(&outlines).zip(&providers) {
            let targets =
                self.targets(path).iter().map(|target| make::target(target)).collect::<Result<Vec<_>>>()?;
            let objects =
                providers.iter().map(|&provider| self.targets(&self.files[provider]).swap_remove(0));
            let needs = std::iter::once(path).chain(&outline.includes).cloned().chain(objects);
            rules.extend([&targets.join(&b' '), &b": "[..], &make::prerequisites(needs)?, b"\n"].concat());
        }
        for include in outlines.iter().flat_map(|outline| &outline.includes).collect::<BTreeSet<_>>() {
            rules.extend(make::empty_rule(include)?);
        }
        files::print(&rules)
    }

    fn targets(&self, source: &Path) -> Vec<PathBuf> {
        if self.targets.is_empty() {
            return vec![source.with_extension("o")];
        }
        let stem = source.file_stem().unwrap_or_default();
        let name =
            |(before, after): &(String, String)| OsString::from_iter([before.as_ref(), stem, after.as_ref()]);
        self.targets.iter().map(|pattern| name(pattern).into()).collect()
    }
}
