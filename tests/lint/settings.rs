//! `fortival.toml` and `fpm.toml`, for the linter and the other commands.

use crate::support::{Project, assert_contains};
use crate::{HALF, check, found};

const SELF_EQUAL: &str = "interval :: x\nx = (<0, 1>)\nprint *, x == x, x - x\nend\n";

#[test]
fn the_nearest_settings_hold_and_the_command_line_wins() {
    let project = Project::new()
        .file(
            "fortival.toml",
            b"\xef\xbb\xbf# caf\xe9\r\n[check]\r\nignore = ['integer-division']\r\nexclude = ['old/']\r\n",
        )
        .file("src/a.f90", HALF)
        .file("old/b.f90", HALF)
        .file("package/fpm.toml", "name = 'p'\n[extra.fortival]\nselect = ['FV102']\n")
        .file("package/src/c.f90", HALF);
    assert_eq!(found(&project, &[]), ["package/src/c.f90:2 integer-division"]);
    assert_eq!(found(&project, &["--select", "ALL", "src", "old"]), ["src/a.f90:2 integer-division"]);
}

#[test]
fn flags_tell_the_linter_how_to_read() {
    let project = Project::new()
        .file("fortival.toml", "[check]\nflags = ['-cpp', '-DVERIFIED', '-Iinclude']\n")
        .file("include/x.h", "interval :: x\n")
        .file("src/a.f90", "#ifdef VERIFIED\n#include \"x.h\"\n#endif\nx = 1/2\nend\n");
    assert_contains(&project.shell("cd src && fortival check").stdout, "integer-division");
}

#[test]
fn every_command_reads_them() {
    let project = Project::new()
        .file("fortival.toml", "equality = 'set'\nsharpen = true\n")
        .file("src/a.f90", SELF_EQUAL);
    let routes = [
        "fortival run src/a.f90",
        "fortival translate src/a.f90 -o t.f90 && fortival run t.f90 $(fortival flags --compile) $(fortival flags --link)",
        "fortival-gfortran src/a.f90 && ./a.out",
        // As CMake does with Ninja, in a build folder outside the project.
        "cd ../tmp && fortival-gfortran -cpp -E ../work/src/a.f90 -o pp.f90 && fortival-gfortran -fpreprocessed pp.f90 && ./a.out",
    ];
    for route in routes {
        assert_eq!(project.shell(route).printed(), " T (<0.0,0.0>)\n", "{route}");
    }
    assert_eq!(
        project.fortival(&["run", "src/a.f90", "--no-sharpen", "--equality=certain"]).printed(),
        " F (<-1.0,1.0>)\n"
    );
    assert_contains(&project.fortival(&["deps", "src/a.f90"]).printed(), "fortival.toml");
}

#[test]
fn they_do_not_reach_into_another_package() {
    let project = Project::new()
        .file("fpm.toml", "[extra.fortival]\nsharpen = true\n")
        .file("build/dependencies/other/fpm.toml", "name = 'other'\n")
        .file("build/dependencies/other/a.f90", SELF_EQUAL);
    assert_eq!(project.fortival(&["run", "build/dependencies/other/a.f90"]).printed(), " F (<-1.0,1.0>)\n");
}

#[test]
fn a_mistake_in_them_is_named_with_its_line() {
    let cases = [
        ("fortival.toml", "\nsharpn = true\n", "fortival.toml:2: unknown field `sharpn`"),
        ("fortival.toml", "[check]\nignore = ['nonsense']\n", "fortival.toml:2: there is no rule 'nonsense'"),
        (
            "fpm.toml",
            "name = 'a'\n[extra.fortival]\nequality = 'same'\n",
            "fpm.toml:3: unknown variant `same`",
        ),
        ("fortival.toml", "s\0h\0", "UTF-16"),
    ];
    for (name, text, message) in cases {
        let project = Project::new().file(name, text).file("a.f90", HALF);
        assert_contains(&check(&project, &[]).failure(2), message);
        assert_contains(&project.fortival(&["translate", "a.f90"]).failure(2), message);
    }
}
