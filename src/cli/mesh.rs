//! `rans2d mesh`: reports on a case's mesh, draws it and exports it.

use std::path::{Path, PathBuf};

use super::case_options::CaseOptions;
use super::{Failure, console, memory};
use rans2d_library::case::{Case, Draft, Sketch};
use rans2d_library::output::{Folder, mesh_report};
use rans2d_library::post::MeshSurvey;
use rans2d_mesh::MeshFile;

/// Report a mesh's quality and expected y+, draw it, and export it as PLOT3D and VTK
///
/// It also draws a mesh whose boundaries are not all named yet, and an outline that gives no mesh. It takes a mesh
/// file or a drawing in place of the case.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rans2d mesh step.toml\n  rans2d mesh step.toml --refine 2 --out grids/fine\n  rans2d mesh duct.msh"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseOptions,
    /// The folder for the files [default: results/<case name>-mesh]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Also write blocks.toml: the case with [[mesh.block]] in place of its outline
    #[arg(long)]
    blocks: bool,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
}

pub fn execute(arguments: Arguments) -> Result<(), Failure> {
    let (options, is_mesh) = (&arguments.case, MeshFile::is_likely(&arguments.case.path));
    let out = arguments.out.unwrap_or_else(|| options.default_folder("-mesh"));
    let draft = || Draft::load(&options.path, &options.overrides());
    let failure = match options.load() {
        Ok(case) => return report(&case, &out, arguments.blocks, arguments.json),
        Err(failure) => failure,
    };
    if let Some(sketch) = Sketch::load(&options.path, &options.overrides()) {
        mesh_report::write_sketch(&sketch, Folder::open(&out, "mesh")?)?;
        console::note(format!("In {}: mesh.html shows the outline, and the place at fault.", out.display()));
    }
    match draft() {
        Ok(draft) if is_mesh || !draft.is_complete() => draw(&draft, &out, arguments.json),
        Err(error) if is_mesh => Err(Failure::input(error)),
        _ => Err(failure),
    }
}

/// For a mesh whose boundaries are not all named and defined.
fn draw(draft: &Draft, out: &Path, as_json: bool) -> Result<(), Failure> {
    memory::check_export(&draft.mesh)?;
    mesh_report::write_draft(draft, Folder::open(out, "mesh")?)?;
    mesh_report::draft_warnings(draft).iter().for_each(|warning| console::note(format!("warning: {warning}")));
    if as_json {
        return console::print_json(&mesh_report::draft_json(draft));
    }
    let size = mesh_report::size(&draft.mesh);
    console::print(format!(
        "{size}\nThe boundaries are not ready for a run.\nIn {}: mesh.html shows them.",
        out.display()
    ))
}

fn report(case: &Case, out: &Path, as_blocks: bool, as_json: bool) -> Result<(), Failure> {
    memory::check_export(&case.problem.mesh)?;
    let blocks = as_blocks.then(|| case.as_blocks()).transpose().map_err(Failure::input)?;
    let folder = Folder::open(out, "mesh")?;
    let survey = MeshSurvey::of(case);
    mesh_report::write(case, &survey, blocks, folder)?;
    survey.warnings.iter().for_each(|warning| console::note(format!("warning: {warning}")));
    if as_json {
        return console::print_json(&mesh_report::json(case, &survey));
    }
    console::print(format!(
        "{}\n\n{}\n{}\n{}In {}: mesh.html shows it, mesh.vtu is for ParaView, mesh.xyz and mesh.nmf are PLOT3D.",
        mesh_report::size(&case.problem.mesh),
        mesh_report::quality(&survey),
        mesh_report::boundaries(&survey),
        mesh_report::zones(&case.problem.mesh).map_or(String::new(), |zones| format!("{zones}\n")),
        out.display()
    ))
}
