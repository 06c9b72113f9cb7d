use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: fortival::driver::Allocator = fortival::driver::Allocator;

fn main() -> ExitCode {
    fortival::driver::fortival(std::env::args_os().collect())
}
