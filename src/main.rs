//! The `rans2d` command.

/// It takes memory in huge pages. With the system's allocator, a sixth of a short run goes on page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rans2d::command_line(std::env::args_os())
}
