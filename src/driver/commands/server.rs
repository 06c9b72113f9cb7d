use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use clap::Args;

use super::reading::Reading;
use super::sources::{self, Folder};
use crate::driver::failure::{Failure, Result};
use crate::driver::files;
use crate::driver::settings::Settings;
use crate::limits;
use crate::options::Form;
use crate::server::{self, Project, Setup};
use crate::translate::on_deep_stack;

#[derive(Args)]
pub struct Server {
    /// Some editors pass this, and it changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    settings: Settings,
}

impl Server {
    pub fn execute(self) -> Result<()> {
        let serve = || server::serve(BufReader::new(io::stdin()), io::stdout().lock(), &self);
        // The protocol asks for this status if the editor leaves without a shutdown request.
        if on_deep_stack(serve)? { Ok(()) } else { Err(Failure::Status(1)) }
    }

    fn read_setup(&self, path: &Path) -> Result<Setup> {
        let folder = Folder::new(files::folder_of(path), &[])?;
        Ok(Setup {
            options: self.settings.apply(self.reading.options_in_project(&folder.config, path)?),
            selection: folder.config.selection(),
            is_excluded: folder.excludes(path),
            settings: folder.config.path.clone(),
            fault: None,
        })
    }
}

impl Project for Server {
    fn setup(&self, path: &Path) -> Setup {
        self.read_setup(path).unwrap_or_else(|failure| {
            let fault = if let Failure::Setup(message) = failure { Some(message) } else { None };
            Setup { fault, ..Setup::default() }
        })
    }

    fn sources(&self, folder: &Path) -> Vec<PathBuf> {
        let paths = sources::walk(folder).take(limits::WORKSPACE_ENTRIES).flatten();
        paths
            .map(|entry| entry.into_path())
            .filter(|path| Form::of(path).is_some() && path.is_file())
            .collect()
    }
}
