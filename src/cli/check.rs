//! `rans2d check`: finds what is wrong with a case, without solving it.

use serde_json::json;

use super::case_options::CaseOptions;
use super::{Failure, console};
use rans2d_library::case::Overrides;
use rans2d_library::output::checkpoint::geometry_name;
use rans2d_library::output::digest;
use rans2d_library::post::MeshSurvey;

/// Check a case and its files without solving it
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  rans2d check step.toml\n  rans2d check step.toml --model ssg --resolved")]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,
    /// Print the case with its overrides and defaults written out
    #[arg(long)]
    resolved: bool,
    /// Print what is found as JSON
    #[arg(long)]
    json: bool,
}

pub fn execute(arguments: Arguments) -> Result<(), Failure> {
    let case = arguments.case.load_with(&Overrides { solves_nothing: true, ..arguments.case.overrides() })?;
    let warnings = MeshSurvey::of(&case).warnings;
    warnings.iter().for_each(|warning| console::note(format!("warning: {warning}")));
    if arguments.json {
        return console::print_json(&json!({
            "format": 1,
            "case": case.name,
            "title": case.title,
            "model": case.model.name,
            "geometry": geometry_name(case.problem.mesh.geometry),
            "cells": case.problem.mesh.cell_count(),
            "warnings": warnings,
            "resolved": arguments.resolved.then_some(&case.resolved),
        }));
    }
    if arguments.resolved {
        return console::print(&case.resolved);
    }
    console::print(format!("{} has no errors: {}.", arguments.case.path.display(), digest::description(&case)))
}
