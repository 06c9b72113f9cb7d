use std::process::ExitCode;

fn main() -> ExitCode {
    fortival::driver::fortival(std::env::args_os().collect())
}
