//! Builds and runs Fortran programs through the real binaries. `FORTIVAL_FC` picks the compiler.

// Each test file uses its own part of this.
#![allow(dead_code)]

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use tempfile::TempDir;

pub const FORTIVAL: &str = env!("CARGO_BIN_EXE_fortival");
pub const WRAPPER: &str = env!("CARGO_BIN_EXE_fortival-gfortran");

/// Under these, generated code must compile silently and run cleanly.
pub const STRICT: &[&str] = &[
    "-std=f2018",
    "-Wall",
    "-Wextra",
    "-Wimplicit-interface",
    "-Werror",
    "-fcheck=all",
    "-ffpe-trap=invalid,zero",
];

/// What a free-form program prints, without trailing blanks. It must succeed.
#[track_caller]
pub fn run(source: &str) -> String {
    run_with(source, &[])
}

#[track_caller]
pub fn run_with(source: &str, flags: &[&str]) -> String {
    Project::new().file("main.f90", source).fortival(&[&["run", "main.f90"], flags].concat()).printed()
}

/// The messages for a free-form program that must not translate.
#[track_caller]
pub fn faults(source: &str) -> String {
    Project::new().file("main.f90", source).fortival(&["translate", "main.f90"]).failure(1)
}

/// A folder to work in, with a place of its own for temporary files.
pub struct Project {
    root: TempDir,
}

impl Project {
    pub fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        for folder in ["work", "tmp"] {
            fs::create_dir(root.path().join(folder)).unwrap();
        }
        Self { root }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join("work").join(name)
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    /// An executable shell script.
    pub fn script(self, name: &str, body: &str) -> Self {
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
        self
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    /// The names in a folder of the project.
    pub fn names(&self, folder: &str) -> BTreeSet<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        entries.map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned()).collect()
    }

    pub fn temporary_files(&self) -> BTreeSet<String> {
        self.names("../tmp")
    }

    /// A command in this folder, with the binaries first on PATH and one runtime cache for all tests.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let binaries = Path::new(FORTIVAL).parent().unwrap().to_owned();
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&inherited)));
        let mut command = Command::new(program.as_ref());
        command.args(arguments).current_dir(self.path(""));
        command.env("PATH", path.unwrap()).env("FORTIVAL_CACHE", env!("CARGO_TARGET_TMPDIR"));
        command
            .env("TMPDIR", self.root.path().join("tmp"))
            .env("LC_ALL", "C")
            .env_remove("MAKEFLAGS")
            .env_remove("MAKELEVEL");
        command
    }

    pub fn fortival(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(FORTIVAL, arguments), b"")
    }

    pub fn wrapper(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(WRAPPER, arguments), b"")
    }

    pub fn shell(&self, line: &str) -> Outcome {
        Outcome::of(&mut self.command("sh", &["-c", line]), b"")
    }
}

#[derive(Debug)]
pub struct Outcome {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Runs a command with `input` on a pipe.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

    /// The output of a command that must have succeeded, without trailing blanks.
    #[track_caller]
    pub fn printed(&self) -> String {
        assert!(self.status.success(), "{}\n{}\n{}", self.status, self.stdout, self.stderr);
        self.stdout.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }

    /// The messages of a command that must have ended with this status.
    #[track_caller]
    pub fn failure(&self, status: i32) -> String {
        assert_eq!(self.status.code(), Some(status), "\n{}\n{}", self.stdout, self.stderr);
        self.stderr.clone()
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
