//! The runtime cache. A stand-in for the compiler keeps these tests quick, and counts the builds.

mod support;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use support::{Project, assert_contains};

const COMPILER: &str = r#"
here=$(dirname "$0")
for last; do :; done
case $last in
  --version) cat "$here/version" ;;
  fortival_core.f90) echo >> "$here/builds"; sleep 0.2; [ -z "$SIGNAL" ] || kill "-$SIGNAL" $PPID ;;
esac
case $last in *.f90) touch "${last%.f90}.o" "${last%.f90}.mod" ;; esac"#;

fn project() -> Project {
    Project::new().script("fc", COMPILER).file("version", "1").file("builds", "")
}

fn shell(project: &Project, line: &str) -> String {
    project
        .shell(&format!(
            "export FORTIVAL_FC=./fc HOME=$PWD/home; unset FORTIVAL_CACHE XDG_CACHE_HOME; {line}"
        ))
        .printed()
}

fn entry(project: &Project) -> PathBuf {
    shell(project, "fortival flags --compile").trim().strip_prefix("-I").unwrap().into()
}

fn builds(project: &Project) -> usize {
    project.read("builds").lines().count()
}

#[test]
fn parallel_first_use_builds_once_in_private() {
    let project = project();
    let flags = shell(&project, "for i in 1 2 3 4 5 6; do fortival flags --link & done | uniq -c");
    assert!(flags.trim_start().starts_with("6 ") && flags.lines().count() == 1, "{flags}");
    assert_eq!(builds(&project), 1);
    assert_eq!(
        fs::metadata(project.path("home/.cache/fortival")).unwrap().permissions().mode() & 0o777,
        0o700
    );
}

#[test]
fn another_compiler_version_gets_its_own_entry() {
    let project = project();
    let old = entry(&project);
    project.write("version", "2");
    assert_ne!(entry(&project), old);
}

#[test]
fn an_interrupted_build_is_done_again() {
    let project = project();
    let partial =
        || project.names("home/.cache/fortival").iter().filter(|name| name.contains("partial")).count();
    assert_eq!(shell(&project, "SIGNAL=TERM fortival flags --link; echo $?"), "143\n");
    assert_eq!(partial(), 0);
    assert_eq!(shell(&project, "SIGNAL=KILL fortival flags --link; echo $?"), "137\n");
    assert!(entry(&project).join("libfortival.a").exists());
    assert_eq!(partial(), 0);
}

#[test]
fn a_damaged_entry_is_built_again() {
    let project = project();
    let module = entry(&project).join("fortival_io.mod");
    fs::remove_file(&module).unwrap();
    entry(&project);
    assert!(module.exists());
    assert_eq!(builds(&project), 2);
}

#[test]
fn an_unusable_home_gives_way_to_the_temporary_folder() {
    // A file in the way stops root too, which permissions do not.
    let project = project().file("home", "");
    assert_contains(&entry(&project).to_string_lossy(), "/tmp/fortival-cache-");
    assert_contains(&shell(&project, "TMPDIR=$HOME fortival flags --link 2>&1 || :"), "set FORTIVAL_CACHE");
}

#[test]
fn a_cache_that_others_can_write_is_not_used() {
    let project = project();
    let first = entry(&project);
    fs::set_permissions(first.parent().unwrap(), fs::Permissions::from_mode(0o777)).unwrap();
    assert_ne!(entry(&project), first);
}
