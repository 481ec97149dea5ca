//! `rans2d completions`: a completion script for a shell.

use super::{Failure, console};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rans2d completions bash > ~/.local/share/bash-completion/completions/rans2d")]
pub struct Arguments {
    /// The shell to complete for
    shell: clap_complete::Shell,
}

pub fn execute(arguments: Arguments, mut program: clap::Command) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "rans2d", &mut script);
    console::print(String::from_utf8_lossy(&script))
}
