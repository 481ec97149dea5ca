//! `rans2d polar`: an aerofoil at many angles of attack.

use std::path::{Path, PathBuf};

use super::process::{self, Threads};
use super::{Failure, console};
use crate::study::polar::{Measured, Polar, PolarPlan, numbers};
use rans2d_library::case::Overrides;
use rans2d_library::output::{Folder, file_stem};

const EXAMPLES: &str = "\
Examples:
  rans2d polar naca2412 --reynolds 3e6 --alpha -4:16:1
  rans2d polar e387.dat --reynolds 2e5 --alpha 0,4,8 --transition --measured tunnel.csv
  rans2d polar naca4415 --reynolds 1e6,3e6 --cl 0.2:1:0.2 --trip 0.05,0.1 --flap 0.75,10";

/// Find the lift, drag and moment of an aerofoil at many angles of attack
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file of coordinates, or a name like naca2412 or naca23012
    shape: String,
    /// The Reynolds numbers of the chord: 3e6 or 1e6,3e6
    #[arg(long, value_name = "R")]
    reynolds: String,
    /// The angles of attack in degrees: 0,4,8 or FIRST:LAST:STEP
    #[arg(long, value_name = "ANGLES", allow_hyphen_values = true, required_unless_present = "cl")]
    alpha: Option<String>,
    /// The lift coefficients for which the angle is found, in place of --alpha
    #[arg(long, value_name = "LIFTS", allow_hyphen_values = true, conflicts_with = "alpha")]
    cl: Option<String>,
    /// Predict transition, with the best closure for that
    #[arg(long, conflicts_with = "model")]
    transition: bool,
    /// The closure [default: spalart-allmaras, fully turbulent]
    #[arg(long, value_name = "NAME")]
    model: Option<String>,
    /// The turbulence intensity at the aerofoil, as a fraction [default: 0.001 with --model]
    #[arg(long, value_name = "I")]
    intensity: Option<f64>,
    /// The N of the e^N method, in place of --intensity; implies --transition [default: 9]
    #[arg(long, value_name = "N", conflicts_with = "intensity", allow_negative_numbers = true)]
    ncrit: Option<f64>,
    /// The x/c at which transition is forced at the latest; implies --transition
    #[arg(long, value_name = "UPPER,LOWER", value_parser = pair, allow_hyphen_values = true)]
    trip: Option<[f64; 2]>,
    /// A plain flap: the x/c of its hinge, and its angle in degrees downwards
    #[arg(long, value_name = "X,ANGLE", value_parser = pair, allow_hyphen_values = true)]
    flap: Option<[f64; 2]>,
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

fn pair(text: &str) -> Result<[f64; 2], &'static str> {
    let number = |word: &str| word.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let both = text.split_once(',').and_then(|(first, second)| Some([number(first)?, number(second)?]));
    both.ok_or("give two numbers, with a comma between them")
}

/// Of a table with several Reynolds numbers, the rows that are nearest to each of the polar's.
fn read_measured(paths: &[PathBuf], reynolds: &[f64]) -> rans2d_input::Result<Vec<Measured>> {
    let mut sets: Vec<Measured> = Vec::new();
    for path in paths {
        let first = sets.len();
        for &reynolds in reynolds {
            let mut own = Measured::read(path, reynolds)?;
            own.retain(|set| sets[first..].iter().all(|known| known.label != set.label));
            sets.extend(own);
        }
    }
    Ok(sets)
}

pub fn execute(arguments: Arguments) -> Result<(), Failure> {
    let Arguments { shape, transition, model, intensity, ncrit, trip, flap, refine, set, out, json, threads, .. } =
        arguments;
    let read = |what: &str, list: Option<String>| {
        list.map_or(Ok(Vec::new()), |list| numbers(what, &list).map_err(Failure::input))
    };
    let reynolds = read("Reynolds numbers", Some(arguments.reynolds))?;
    let (angles, lifts) = (read("angles", arguments.alpha)?, read("lifts", arguments.cl)?);
    let measured = read_measured(&arguments.measured, &reynolds).map_err(Failure::input)?;
    let overrides = Overrides { model, refine, set, ..Overrides::default() };
    let plan = PolarPlan { shape, reynolds, angles, lifts, transition, intensity, ncrit, trip, flap, overrides };
    let polar = threads.install(|| Polar::planned(&plan).map_err(Failure::input))?;
    polar.check_memory().map_err(Failure::other)?;
    let out = out.unwrap_or_else(|| Path::new("results").join(file_stem(&polar.case().name) + "-polar"));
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
