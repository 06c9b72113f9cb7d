use std::fs;
use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::driver::compiler::Compiler;
use crate::driver::failure::{Failure, Result};
use crate::driver::runtime::NATIVE_LIBRARIES;
use crate::driver::{cache, files};

const NOTICES: [(&str, &str); 2] = [
    ("NOTICES.txt", include_str!(concat!(env!("OUT_DIR"), "/notices/runtime.txt"))),
    ("NOTICES-rust.html", include_str!(concat!(env!("OUT_DIR"), "/notices/NOTICES-rust.html"))),
];

#[derive(Args)]
pub struct Export {
    /// The folder for the library, the modules, their sources, fortival.pc and licence notices
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: PathBuf,
}

impl Export {
    pub fn execute(self) -> Result<()> {
        let folder = cache::runtime(&Compiler::from_environment()?)?.folder;
        fs::create_dir_all(&self.out).map_err(|error| Failure::file("make the folder", &self.out, &error))?;
        let unreadable = |error| Failure::file("read", &folder, &error);
        for file in fs::read_dir(&folder).map_err(unreadable)? {
            let name = file.map_err(unreadable)?.file_name();
            if name != cache::MANIFEST {
                files::write_atomically(
                    &self.out.join(&name),
                    &fs::read(folder.join(&name)).map_err(unreadable)?,
                )?;
            }
        }
        for (name, text) in NOTICES {
            files::write_atomically(&self.out.join(name), text.as_bytes())?;
        }
        // Relative to the file itself, so that the folder can be moved.
        let description = format!(
            "Name: fortival\n\
             Description: The runtime of Fortran programs translated by fortival\n\
             Version: {}\n\
             Cflags: -I${{pcfiledir}}\n\
             Libs: -L${{pcfiledir}} -lfortival {NATIVE_LIBRARIES}\n",
            env!("CARGO_PKG_VERSION")
        );
        files::write_atomically(&self.out.join("fortival.pc"), description.as_bytes())
    }
}
