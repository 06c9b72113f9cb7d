//! Flags that change the layout of data or the calling convention are refused, or else they work.

mod support;

use support::{Project, assert_contains};

const PROGRAM: &str = "\
type mixed
  integer(1) :: tag
  interval :: x
end type
type(mixed) :: list(120)
list%x = [(i, i = 1, 120)]
list%x = 2*list%x + 1
print '(VF9.1)', sum(list%x)
end
";

fn build(flags: &str) -> support::Outcome {
    Project::new()
        .file("a.f90", PROGRAM)
        .shell(&format!("FORTIVAL_FC=gfortran fortival-gfortran {flags} a.f90 && ./a.out"))
}

#[test]
fn each_spelling_is_refused() {
    for (flags, named) in [
        ("-fpack-struct=4", "-fpack-struct=4"),
        ("-fpack-struct=8 --pack-struct=0x2", "-fpack-struct=0x2"),
        ("-fpack-struct=1 -fno-pack-struct", "-fpack-struct=1"),
        ("-cpp -Wp,-fpack-struct=4", "-fpack-struct=4"),
        ("--pack-struct", "-fpack-struct"),
        ("--real-8-real-4", "-freal-8-real-4"),
        ("-freg-struct-return --no-reg-struct-return", "-fno-reg-struct-return"),
        ("-fcall-saved-xmm8", "-fcall-saved-xmm8"),
        ("--machine-abi=ms", "-mabi=ms"),
        ("--machine=32", "-m32"),
        ("--machine abi=ms", "-mabi=ms"),
        ("-mpreferred-stack-boundary=3", "-mpreferred-stack-boundary=3"),
        ("-fsplit-stack", "-fsplit-stack"),
    ] {
        assert_contains(&build(flags).failure(2), &format!("cannot be compiled with {named}:"));
    }
}

#[test]
fn harmless_and_undone_flags_work() {
    let own = if cfg!(target_arch = "x86_64") {
        "-m32 -m64 -mabi=ms -mabi=sysv -fcall-saved-rbx"
    } else {
        "-fcall-saved-x19"
    };
    for flags in [
        "-fpack-struct=4 -fpack-struct=8 -fpack-struct -fno-pack-struct",
        "-fpack-derived -fshort-enums -fno-align-commons -ff2c -fsecond-underscore",
        &format!("-fpcc-struct-return -freg-struct-return {own}"),
    ] {
        assert_eq!(build(flags).printed(), "(<  14640.0,  14640.0>)\n", "{flags}");
    }
}
