//! The `rans2d` command.

fn main() -> std::process::ExitCode {
    rans2d::command_line(std::env::args_os())
}
