//! Arguments, progress and exit statuses. Each command is a file with its `Arguments` and `execute`.

mod apriori;
mod calibrate;
mod case_options;
mod check;
mod closure;
mod completions;
mod console;
mod equilibrium;
mod failure;
mod homogeneous;
mod import;
mod lab_options;
mod memory;
mod mesh;
mod models;
mod new;
mod numbers;
mod polar;
mod process;
mod progress;
mod run;
mod schema;
mod study;
mod sweep;
mod validate;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use failure::Failure;

const EXAMPLES: &str = "\
Examples:
  rans2d new step                 write a commented case to start from
  rans2d run step.toml            solve it; the results go to results/step/
  rans2d run step.toml --model k-omega-sst --refine 2
  rans2d polar naca2412 --reynolds 3e6 --alpha 0:12:2
  rans2d help run                 all the options of a command

Exit status:
  0 done; 2 bad input; 3 not converged; 130 interrupted; 1 anything else";

/// Steady and unsteady, incompressible, planar and axisymmetric turbulent flow on structured grids
#[derive(Parser)]
#[command(name = "rans2d", version, after_help = EXAMPLES, max_term_width = 110)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Run(run::Arguments),
    New(new::Arguments),
    Import(import::Arguments),
    Check(check::Arguments),
    Mesh(mesh::Arguments),
    Compare(study::Compare),
    Study(study::Arguments),
    Validate(validate::Arguments),
    Sweep(sweep::Arguments),
    Collect(sweep::Collect),
    #[command(hide = true)]
    Task(sweep::Task),
    Polar(polar::Arguments),
    Calibrate(calibrate::Arguments),
    Schema(schema::Arguments),
    Models(models::Arguments),
    Closure(closure::Arguments),
    Equilibrium(equilibrium::Arguments),
    Homogeneous(homogeneous::Arguments),
    Apriori(apriori::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    fn execute(self) -> Result<(), Failure> {
        match self {
            Self::Run(arguments) => run::execute(arguments),
            Self::Compare(arguments) => study::compare(arguments),
            Self::Study(arguments) => study::execute(arguments),
            Self::Validate(arguments) => validate::execute(arguments),
            Self::Sweep(arguments) => sweep::execute(arguments),
            Self::Collect(arguments) => sweep::collect(arguments),
            Self::Task(arguments) => sweep::task(arguments),
            Self::Polar(arguments) => polar::execute(arguments),
            Self::Calibrate(arguments) => calibrate::execute(arguments),
            Self::New(arguments) => new::execute(arguments),
            Self::Import(arguments) => import::execute(arguments),
            Self::Check(arguments) => check::execute(arguments),
            Self::Mesh(arguments) => mesh::execute(arguments),
            Self::Schema(arguments) => schema::execute(arguments),
            Self::Models(arguments) => models::execute(arguments),
            Self::Closure(arguments) => closure::execute(arguments),
            Self::Equilibrium(arguments) => equilibrium::execute(arguments),
            Self::Homogeneous(arguments) => homogeneous::execute(arguments),
            Self::Apriori(arguments) => apriori::execute(arguments),
            Self::Completions(arguments) => completions::execute(arguments, CommandLine::command()),
        }
    }
}

/// Does what the `rans2d` program does with these arguments, the first of which is its own name.
///
/// It prints, and it may take over the interrupt signals of the process.
pub fn command_line(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    let outcome = match CommandLine::try_parse_from(arguments.into_iter().map(Into::<OsString>::into)) {
        Ok(line) => line.command.execute(),
        Err(usage) if usage.use_stderr() => {
            console::note(usage.render());
            return ExitCode::from(2);
        }
        Err(help) => {
            // A closed pipe is no failure.
            let _ = help.print();
            return ExitCode::SUCCESS;
        }
    };
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    failure.message().into_iter().for_each(console::note);
    ExitCode::from(failure.exit_status())
}
