//! Data files of every version of the format stay readable. The fixtures are never written again.

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use support::Project;

fn fixtures(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data_files").join(name)
}

fn files_of_version_1() -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(fixtures("version_1")).unwrap().map(Result::unwrap);
    let files: Vec<_> = entries
        .map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap()))
        .collect();
    assert_eq!(files.len(), 7);
    files
}

fn run(project: &Project, program: &str) -> String {
    project.fortival(&["run", fixtures(program).to_str().unwrap()]).printed()
}

#[cfg(target_endian = "little")]
#[test]
fn files_of_version_1_are_read() {
    let project = Project::new();
    files_of_version_1().into_iter().for_each(|(name, bytes)| project.write(&name, bytes));
    assert_eq!(run(&project, "read.f90"), "done\n");
}

/// Otherwise the format has a new version, which docs/io.md must state. Blanks and NAMELIST's layout are the compiler's.
#[cfg(target_endian = "little")]
#[test]
fn version_1_is_still_what_is_written() {
    let project = Project::new();
    run(&project, "write.f90");
    for (name, old) in files_of_version_1() {
        let new = fs::read(project.path(&name)).unwrap();
        let words =
            |bytes: &[u8]| bytes.iter().copied().filter(|byte| !b" \n,".contains(byte)).collect::<Vec<_>>();
        let is_laid_out_by_compiler = ["list.txt", "namelist.txt"].contains(&name.as_str());
        assert!(if is_laid_out_by_compiler { words(&new) == words(&old) } else { new == old }, "{name}");
    }
    assert_eq!(run(&project, "read.f90"), "done\n");
}
