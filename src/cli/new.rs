//! `rans2d new`: writes a commented case to start from.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Failure, console};
use crate::shipped;
use rans2d_input::{InputError, suggestion};
use rans2d_library::output::{Table, WriteError};

/// Each starts with a comment that sums it up.
const TEMPLATES: [(&str, &str); 14] = [
    ("orifice", include_str!("templates/orifice.toml")),
    ("tubes", include_str!("templates/tubes.toml")),
    ("flap", include_str!("templates/flap.toml")),
    ("chips", include_str!("templates/chips.toml")),
    ("filter", include_str!("templates/filter.toml")),
    ("step", include_str!("templates/step.toml")),
    ("pipe", include_str!("templates/pipe.toml")),
    ("heated", include_str!("templates/heated.toml")),
    ("diffuser", include_str!("templates/diffuser.toml")),
    ("bend", include_str!("templates/bend.toml")),
    ("aerofoil", include_str!("templates/aerofoil.toml")),
    ("channel", include_str!("templates/channel.toml")),
    ("cavity", include_str!("templates/cavity.toml")),
    ("shedding", include_str!("templates/shedding.toml")),
];

/// What comes before the name of a shipped case, which needs it only if a template has the same name.
const SHIPPED: &str = "cases/";

const EXAMPLES: &str = "\
Examples:
  rans2d new
  rans2d new step
  rans2d new pipe riser.toml
  rans2d new driver_seegmiller";

/// Write a commented case to start from
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// orifice, tubes, flap, chips, filter, step, pipe, heated, diffuser, bend, aerofoil, channel, cavity, shedding, or a
    /// shipped case; without one, all are listed
    template: Option<String>,
    /// The file to write, which must not exist [default: <TEMPLATE>.toml]
    file: Option<PathBuf>,
}

pub fn execute(arguments: Arguments) -> Result<(), Failure> {
    let Some(asked) = arguments.template else { return console::print(listing()) };
    let name = asked.trim_start_matches(SHIPPED).trim_end_matches(".toml");
    let templates = if asked.starts_with(SHIPPED) { &[][..] } else { &TEMPLATES };
    let known = || templates.iter().chain(shipped::CASES);
    let (_, text) = known().find(|known| known.0 == name).ok_or_else(|| {
        let remedy = suggestion(name, known().map(|known| known.0));
        Failure::input(InputError::new(format!("unknown template `{asked}`")).help(remedy))
    })?;
    let path = arguments.file.unwrap_or_else(|| format!("{name}.toml").into());

    // The grids go beside the case. One that is there already serves as it is.
    let grids = shipped::GRIDS.iter().filter(|(grid, _)| text.contains(&format!("{}{grid}", shipped::GRID_FOLDER)));
    let grids = grids.map(|&(grid, content)| (path.with_file_name(grid), content));
    let grids = grids.filter(|(path, content)| std::fs::read(path).ok().as_deref() != Some(content.as_bytes()));
    let text = text.replace(shipped::GRID_FOLDER, "");
    let files: Vec<(PathBuf, &str)> = grids.chain([(path.clone(), &*text)]).collect();
    if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        let remedy = format!("give another place, as in `rans2d new {asked} new/{name}.toml`");
        return Err(Failure::input(InputError::new(format!("`{}` already exists", taken.display())).help(remedy)));
    }
    files.iter().try_for_each(|(path, text)| write_new(path, text).map_err(|error| WriteError::new(path, error)))?;
    console::print(format!("Wrote {0}. Solve it with: rans2d run {0}", path.display()))
}

fn listing() -> String {
    let mut templates = Table::new(["template", "flow"]);
    for (name, text) in TEMPLATES {
        let summary = text.lines().next().unwrap_or_default().trim_start_matches("# ");
        templates.row([name, summary.split(", in ").next().unwrap_or(summary).trim_end_matches('.')]);
    }
    let mut cases = Table::new(["shipped case", "flow"]);
    for (name, text) in shipped::CASES {
        let prefix = if TEMPLATES.iter().any(|template| template.0 == *name) { SHIPPED } else { "" };
        let title = text.lines().find_map(|line| line.strip_prefix("title = ")).unwrap_or_default();
        cases.row([&format!("{prefix}{name}"), title.trim_matches('"')]);
    }
    format!("{templates}\n{cases}")
}

/// Replaces nothing, and leaves no part of a file behind.
fn write_new(path: &Path, text: &str) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    std::fs::File::create_new(path)?.write_all(text.as_bytes()).inspect_err(|_| _ = std::fs::remove_file(path))
}
