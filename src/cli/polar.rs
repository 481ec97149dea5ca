//! `rans2d polar`: an aerofoil at many angles of attack.

use std::path::{Path, PathBuf};

use super::process::{self, Threads};
use super::{Failure, console};
use crate::study::polar::{Measured, Polar, angles};
use rans2d_library::case::Overrides;
use rans2d_library::output::{Folder, file_stem};

const EXAMPLES: &str = "\
Examples:
  rans2d polar naca2412 --reynolds 3e6 --alpha -4:16:1
  rans2d polar e387.dat --reynolds 2e5 --alpha 0,4,8 --model k-omega-sst-gamma --measured tunnel.csv";

/// Find the lift, drag and moment of an aerofoil at many angles of attack
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file of coordinates, or a name like naca2412 or naca23012
    shape: String,
    /// The Reynolds number of the chord
    #[arg(long, value_name = "R")]
    reynolds: f64,
    /// The angles of attack in degrees: 0,4,8 or FIRST:LAST:STEP
    #[arg(long, value_name = "ANGLES", allow_hyphen_values = true)]
    alpha: String,
    /// The closure; k-omega-sst-gamma predicts transition [default: spalart-allmaras, fully turbulent]
    #[arg(long, value_name = "NAME")]
    model: Option<String>,
    /// The turbulence intensity at the aerofoil, as a fraction [default: 0.001]
    #[arg(long, value_name = "I")]
    intensity: Option<f64>,
    /// Multiply every cell count by F, and divide every cell size by it
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    refine: Option<f64>,
    /// Give a key of the case a value, such as mesh.far_field=100
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// A table to draw beside the results, with columns among alpha, cl, cd, cm, x and cp
    #[arg(long, value_name = "FILE")]
    measured: Vec<PathBuf>,
    /// The folder for the results [default: results/<shape>-polar]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
}

pub fn execute(arguments: Arguments) -> Result<(), Failure> {
    let Arguments { shape, reynolds, alpha, model, intensity, refine, set, measured, out, json, threads } = arguments;
    let angles = angles(&alpha).map_err(Failure::input)?;
    let measured: Result<Vec<_>, _> = measured.iter().map(|path| Measured::read(path, reynolds)).collect();
    let measured: Vec<Measured> = measured.map_err(Failure::input)?.into_iter().flatten().collect();
    let overrides = Overrides { model, refine, set, ..Overrides::default() };
    let polar =
        threads.install(|| Polar::new(&shape, reynolds, &angles, intensity, &overrides).map_err(Failure::input))?;
    polar.check_memory().map_err(Failure::other)?;
    let out = out.unwrap_or_else(|| Path::new("results").join(file_stem(&polar.case.name) + "-polar"));
    let folder = Folder::open(&out, "polar")?;

    let polar = threads.install(|| Ok(polar.solve(process::batch())))?;
    if polar.results().all(|(_, results)| results.is_none()) {
        return Err(process::stopped());
    }
    let findings = polar.findings(&measured);
    polar.write_into(&findings, folder)?;
    if json {
        console::print_json(&findings.json)?;
    } else {
        console::print(format!("{findings}\nResults in {}: open report.html or polar.csv.", out.display()))?;
    }
    process::exit_status(polar.is_converged())
}
