use std::process::ExitCode;

fn main() -> ExitCode {
    fortival::driver::wrapper(std::env::args_os().skip(1).collect())
}
