//! The translator's own options, which every command and the wrapper share.

use std::ffi::OsString;
use std::path::Path;

use clap::{Args, Command, FromArgMatches};

use super::config::Config;
use super::failure::{self, Failure, Result};
use crate::options::{Equality, Options, Rewrites};
use crate::translate::{Library, Translation, translate};

#[derive(Args, Clone, Debug, Default)]
pub struct Settings {
    /// Treat every occurrence of a variable in an expression as the same point
    #[arg(long, overrides_with_all = ["sharpen", "no_sharpen"])]
    sharpen: bool,
    /// Do not, whatever the project's settings say
    #[arg(long, overrides_with_all = ["sharpen", "no_sharpen"])]
    no_sharpen: bool,
    /// Show the forms that each sharpened statement evaluates
    #[arg(long, overrides_with = "explain_sharpening")]
    explain_sharpening: bool,
    /// What == and /= mean for intervals [default: certain]
    #[arg(long, value_name = "MEANING", overrides_with = "equality")]
    equality: Option<Equality>,
    /// When statements and loops are rewritten for speed [default: auto]
    #[arg(long, value_name = "WHEN", overrides_with = "rewrites")]
    rewrites: Option<Rewrites>,
    /// Stop the program where a relation or a rounding to INTEGER differs between the points of an interval
    #[arg(long, overrides_with = "check_branches")]
    check_branches: bool,
}

impl Settings {
    /// Takes the options out of a compiler's command line, where they are spelt `{prefix}sharpen`.
    /// Unless the prefix is `--`, which the compiler's options share, an unknown name is an error.
    pub fn extract(&mut self, words: Vec<OsString>, prefix: &str) -> Result<Vec<OsString>> {
        if !words.iter().any(|word| word.as_encoded_bytes().starts_with(prefix.as_bytes())) {
            return Ok(words);
        }
        let parser = Self::augment_args_for_update(Command::new("fortival").no_binary_name(true));
        let (mut own, mut rest, mut words) = (Vec::new(), Vec::new(), words.into_iter());
        while let Some(word) = words.next() {
            let Some(option) = word.to_str().and_then(|word| word.strip_prefix(prefix)) else {
                rest.push(word);
                continue;
            };
            let name = option.split('=').next();
            match parser.get_arguments().find(|known| known.get_long() == name) {
                Some(known) => {
                    own.push(OsString::from(format!("--{option}")));
                    if known.get_action().takes_values() && !option.contains('=') {
                        own.extend(words.next());
                    }
                }
                None if prefix == "--" => rest.push(word),
                None => {
                    let names = parser.get_arguments().filter_map(|known| known.get_long());
                    let names = names.map(|name| format!("{prefix}{name}")).collect::<Vec<_>>().join(", ");
                    return Err(Failure::setup(format!(
                        "unknown option '{prefix}{option}'; there are {names}"
                    )));
                }
            }
        }
        let found = parser.try_get_matches_from(own).and_then(|matches| Self::from_arg_matches(&matches));
        let found = found.map_err(|error| {
            let text = error.to_string();
            Failure::setup(text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default())
        })?;
        if found.sharpen || found.no_sharpen {
            (self.sharpen, self.no_sharpen) = (found.sharpen, found.no_sharpen);
        }
        self.explain_sharpening |= found.explain_sharpening;
        self.equality = found.equality.or(self.equality);
        self.rewrites = found.rewrites.or(self.rewrites);
        self.check_branches |= found.check_branches;
        Ok(rest)
    }

    /// The command line has the last word.
    pub fn apply(&self, options: Options) -> Options {
        let sharpen = (options.sharpen || self.sharpen) && !self.no_sharpen;
        Options {
            sharpen,
            equality: self.equality.unwrap_or(options.equality),
            rewrites: self.rewrites.unwrap_or(options.rewrites),
            check_branches: self.check_branches || options.check_branches,
            ..options
        }
    }

    pub fn translate(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        options: &Options,
        library: &Library,
    ) -> Result<Translation> {
        let config = Config::of_source(path, &bytes)?;
        let mut translation = translate(path, bytes, &self.apply(config.apply(options.clone())), library)?;
        // Dependency files then have make translate again when the settings change.
        translation.includes.extend(config.path);
        if self.explain_sharpening {
            failure::report(&translation.notes);
        }
        Ok(translation)
    }
}
