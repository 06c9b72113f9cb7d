use std::path::PathBuf;

use clap::Args;

use super::reading::Reading;
use crate::driver::failure::{Failure, Result};
use crate::driver::files;
use crate::driver::settings::Settings;
use crate::options::Options;
use crate::translate::Library;

#[derive(Args)]
pub struct Translate {
    /// The source, or - for standard input
    file: PathBuf,
    /// Write here instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    settings: Settings,
}

impl Translate {
    pub fn execute(self) -> Result<()> {
        let bytes = files::read_source(&self.file)?;
        let options = Options { is_last: true, ..self.reading.options(&self.file)? };
        self.protect(std::slice::from_ref(&self.file))?;
        let translation =
            self.settings.translate(&self.file, bytes.clone(), &options, &Library::default())?;
        self.protect(&translation.includes)?;
        if translation.output.is_some() {
            self.reading.command_line().refuse_unsafe_flags(&self.file)?;
        }
        // The output comes last: once it is there, make takes the step as done.
        files::write_summaries(&translation.summaries, options.module_dir.as_deref())?;
        let text = translation.output.unwrap_or(bytes);
        match self.output.filter(|output| !files::is_standard_stream(output)) {
            Some(output) => files::write_atomically(&output, &text),
            None => files::print(&text),
        }
    }

    fn protect(&self, inputs: &[PathBuf]) -> Result<()> {
        match inputs.iter().find(|input| self.output.iter().any(|output| files::is_same_file(input, output)))
        {
            Some(input) => {
                Err(Failure::setup(format!("the output would overwrite the input '{}'", input.display())))
            }
            None => Ok(()),
        }
    }
}
