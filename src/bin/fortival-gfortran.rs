use std::process::ExitCode;

// Translation makes and frees many small trees, which this does in half the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    fortival::driver::wrapper(std::env::args_os().skip(1).collect())
}
