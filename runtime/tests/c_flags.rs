//! What the user's settings can do to the compilation of CORE-MATH.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

/// Checks this crate with a C compiler that adds `own_flags`. It reads the prelude, but takes each source for
/// empty. Returns the arguments of its calls too.
fn build(own_flags: &str, users_flags: &str) -> (Output, String) {
    let folder = tempfile::tempdir().unwrap();
    let (compiler, log) = (folder.path().join("cc"), folder.path().join("log"));
    let script = format!(
        "#!/bin/sh\necho \"$*\" >>'{}'\n\
         for word; do shift; case $word in */binary64/*) set -- \"$@\" -xc /dev/null ;; *) set -- \"$@\" \"$word\" ;; esac; done\n\
         exec cc \"$@\" {own_flags}\n",
        log.display()
    );
    fs::write(&compiler, script).unwrap();
    fs::set_permissions(&compiler, fs::Permissions::from_mode(0o755)).unwrap();
    let version = Command::new(env!("CARGO")).arg("-vV").output().unwrap().stdout;
    let version = String::from_utf8(version).unwrap();
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--offline", "--lib"]).current_dir(env!("CARGO_MANIFEST_DIR"));
    cargo.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/c_flags"));
    for pattern in ["*", "HOST_*", "TARGET_*", &format!("*_{host}"), &format!("*_{}", host.replace('-', "_"))]
    {
        cargo.env(pattern.replace('*', "CFLAGS"), users_flags);
        cargo.env(pattern.replace('*', "CC"), format!("{} {users_flags}", compiler.display()));
    }
    (cargo.output().unwrap(), fs::read_to_string(log).unwrap_or_default())
}

#[test]
fn only_our_own_flags_decide_the_arithmetic() {
    let unwanted =
        ["-funsafe-math-optimizations", "-march=native", "-ffp-contract=fast", "-Ofast", "-DUSERS"];
    let (output, calls) = build("", &format!("{} -isystem /toolchain", unwanted.join(" ")));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let calls: Vec<_> = calls.lines().filter(|call| call.contains("/binary64/")).collect();
    assert!(calls.len() >= 22, "{calls:?}");
    for call in calls {
        assert!(call.contains("-isystem /toolchain") && call.contains("-frounding-math"), "{call}");
        assert!(!unwanted.iter().any(|flag| call.contains(flag)), "{call}");
    }

    let of_cpu = cfg!(target_arch = "x86_64").then_some("-mfma");
    for own_flags in ["-ffinite-math-only"].into_iter().chain(of_cpu) {
        let (output, _) = build(own_flags, "");
        let messages = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success() && messages.contains("set CC to a plain one"),
            "{own_flags}\n{messages}"
        );
    }
}
