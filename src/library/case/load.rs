//! From the document of a case to a [`Case`].

use std::path::Path;
use std::sync::Arc;

use super::boundaries::{self, Declarations, DefaultScalar};
use super::given::{Given, Setting};
use super::item::{Item, Scope};
use super::meshing::Blocked;
use super::{
    BoundaryKind, Case, Overrides, correction, fluid, forces, meshing, overrides, reporting, rheology, scalar, schema,
    settings, time, turbulence, zones,
};
use rans2d_input::document::Node;
use rans2d_input::{Result, Source, formula, text};
use rans2d_mesh::MeshFile;
use rans2d_solver::{Correction, Problem};

/// The version of the case format that this program reads and writes.
pub const FORMAT: f64 = 1.0;

/// Names that formulas keep for themselves.
const RESERVED_NAMES: [&str; 4] = ["x", "y", "t", "pi"];

/// Which mesh a case is read with.
#[derive(Clone, Copy)]
pub enum Stage<'a> {
    /// The coarse one of its outline, which is neither refined nor corrected.
    Pilot(&'a Blocked<'a>),
    /// Its own, with the blocks of its outline if it has one.
    Final(Option<&'a Blocked<'a>>),
}

/// Whether the path is that of a mesh. A case may have any name.
pub fn is_mesh(path: &Path) -> bool {
    let document = || Node::parse(&text::read(path)?);
    MeshFile::is_likely(path) && !document().is_ok_and(|document| document.get("mesh").is_some())
}

/// The document with its overrides, and its parameters.
pub fn prepare(source: &Arc<Source>, folder: &Path, overrides: &Overrides) -> Result<(Node, Scope)> {
    let mut document = Node::parse(source)?;
    let mut scope = Scope { folder: folder.into(), ..Scope::default() };
    // A newer format may have keys that this one would call unknown.
    check_format(Item { node: &document, scope: &scope })?;
    overrides::apply(&mut document, overrides, &scope)?;
    fluid::fill_in(&mut document);
    scalar::imply(&mut document);
    schema::check_layout(&document)?;
    read_parameters(&document, &mut scope)?;
    if let Some(factor) = overrides.refine {
        overrides::refine(&mut document, factor, &scope)?;
    }
    Ok((document, scope))
}

pub fn prepare_with_signals(source: &Arc<Source>, folder: &Path, overrides: &Overrides) -> Result<(Node, Scope)> {
    let (document, mut scope) = prepare(source, folder, overrides)?;
    let signals = Item { node: &document, scope: &scope }.read("time", |item| time::signals(item, &RESERVED_NAMES))?;
    scope.timeline.signals = signals.unwrap_or_default();
    Ok((document, scope))
}

fn check_format(case: Item) -> Result<()> {
    match case.get("format") {
        Some(format) if format.number()? != FORMAT => Err(format.error(
            format!("the case is in format {}, but this rans2d reads format {FORMAT}", format.number()?),
            "install a newer rans2d",
        )),
        _ => Ok(()),
    }
}

fn read_parameters(document: &Node, scope: &mut Scope) -> Result<()> {
    for node in document.get("parameters").map_or(&[][..], Node::entries) {
        let item = Item { node, scope };
        if !formula::is_name(item.key()) || RESERVED_NAMES.contains(&item.key()) {
            let remedy = "use letters, digits and `_`, starting with a letter; x, y, t and pi are taken";
            return Err(item.key_error(format!("a parameter cannot be named `{}`", item.key()), remedy));
        }
        let value = item.number()?;
        scope.parameters.push((node.key.clone(), value));
    }
    Ok(())
}

fn section<'a>(case: Item<'a>, name: &str, example: &str) -> Result<Item<'a>> {
    case.get(name).ok_or_else(|| {
        case.error(format!("the case has no [{name}]"), format!("add {example}; `rans2d new` writes a whole case"))
    })
}

pub fn boundary_table(case: Item) -> Result<Item> {
    section(case, "boundary", "[boundary] with a line such as `floor = { type = \"wall\" }`")
}

pub fn read(name: &str, case: Item, stage: Stage) -> Result<Case> {
    check_format(case)?;
    let properties = section(case, "fluid", "`fluid = \"air\"`, or [fluid] with `viscosity = 1.5e-5`")?;
    let fluid @ fluid::Fluid { viscosity, .. } = fluid::read(case, properties)?;
    let closure = section(case, "turbulence", "[turbulence] with `model = \"k-epsilon\"` or `\"laminar\"`")?;
    let network = turbulence::network(closure)?;
    let model = turbulence::read(closure, network.as_ref())?;
    if fluid.rheology.is_some() {
        rheology::check_use(case, &model)?;
    }
    let settings = settings::read(case.get("solver"), &*model.closure)?;

    let layout = section(case, "mesh", "a [[mesh.outline]] with `start` and `path`, or a [[mesh.block]]")?;
    let declarations = Declarations::read(boundary_table(case)?)?;
    let (timeline, first_time) = (&case.scope.timeline, case.get("time").map(|_| 0.0));
    let stream_speed = timeline.at(first_time, || declarations.stream_speed())?;
    let unit_reynolds = stream_speed.map(|speed| speed / viscosity);
    let (walls, has_transition) = (model.closure.wall_treatment(), model.closure.predicts_transition());
    let layer = meshing::Layer {
        walls,
        has_transition,
        has_amplitude: model.closure.amplitude_field().is_some(),
        unit_reynolds,
    };
    let mut mesh = match stage {
        Stage::Pilot(blocked) => meshing::unrefined(layout, blocked, &declarations)?,
        Stage::Final(blocked) => meshing::read(case, blocked, &declarations, layer)?,
    };
    let is_solid = zones::add_surfaces(case, &mut mesh)?;
    let has_fluid = is_solid.contains(&false);
    declarations.check_surfaces(&mesh)?;
    let (mesh, declarations) = (Arc::new(mesh), declarations.with_solids(case));
    let pressure = case.read("reference", |reference| reference.read("pressure", Item::number))?.flatten();
    let units = fluid.units.measured_from(timeline.at(first_time, || declarations.pressures())?, pressure);
    let scalar = case.read("scalar", |scalar| scalar::read(scalar, &fluid, &model, mesh.geometry))?;
    let frame_rotation = case.read("frame", |frame| forces::frame_rotation(frame, mesh.geometry))?.unwrap_or_default();
    let buoyancy = scalar.as_ref().map_or([0.0; 3], |scalar| scalar.buoyancy);
    forces::check_sectors_are_alike(
        case,
        &mesh,
        [(["scalar", "gravity"], buoyancy), (["frame", "angular_velocity"], frame_rotation)],
    )?;
    let correction = case.get("correction").filter(|_| matches!(stage, Stage::Final(_)));
    let correction = correction.map(|table| correction::read(table, &mesh, &model)).transpose()?.unwrap_or_default();
    let setting = Setting {
        mesh: Arc::clone(&mesh),
        is_solid,
        viscosity,
        rheology: fluid.rheology.clone(),
        units,
        closure: Arc::clone(&model.closure),
        frame_rotation,
        scalar: scalar.as_ref().map(|scalar| DefaultScalar {
            value: scalar.reference,
            is_given: case.node.find(&["scalar", "reference"]).is_some(),
        }),
        speed: case.read("reference", |reference| reference.read("velocity", Item::positive))?.flatten(),
        least_speed: 0.0,
    };
    let time::Survey { typical: Given { conditions, drive, body_force, zones }, reference, schedule } =
        time::survey(case, setting)?;
    let (at_time, scales) =
        reference.as_ref().map_or((None, &conditions), |(time, given)| (Some(*time), &given.conditions));
    let reference = reporting::reference(case, &mesh, scales, units)?.at_time(at_time);

    let boundary_kinds: Vec<_> = declarations.of_patches(&mesh).iter().map(|declared| declared.0).collect();
    let lines = reporting::lines(case, &mesh)?;
    let measured =
        case.elements("measured").into_iter().map(|item| reporting::measured(item, &mesh, &boundary_kinds, &lines));
    let all_published = case.elements("published").into_iter().map(reporting::published).collect::<Result<Vec<_>>>()?;
    if scalar.is_some() && !reference.is_length_given && boundary_kinds.contains(&BoundaryKind::Wall) && has_fluid {
        let warning = "the Nusselt number rests on a length of 1, as `reference.length` is not given";
        case.scope.warnings.borrow_mut().push(warning.into());
    }
    let (closure, boundaries) = (Arc::clone(&model.closure), conditions.boundaries);
    let mut problem = Problem {
        mesh: Arc::clone(&mesh),
        viscosity,
        rheology: fluid.rheology,
        zones,
        closure,
        correction,
        boundaries,
        frame_rotation,
        drive,
        body_force,
        scalar,
        settings,
    };
    rheology::refer_to(case, &mut problem, reference.velocity.map_or(1.0, |speed| speed / reference.length))?;
    let time = case.read("time", |time| time::read(time, &problem, schedule, units))?;
    if time.as_ref().is_none_or(|time| time.start.is_none()) {
        case.read("scalar", |scalar| boundaries::check_scalar_is_fixed(scalar, &problem.boundaries))?;
    }
    Ok(Case {
        name: name.into(),
        title: case.read("title", Item::text)?.unwrap_or(name).into(),
        parameters: case.scope.parameters.clone(),
        units,
        pivots: conditions.pivots,
        reference,
        published: all_published
            .iter()
            .filter(|figure| figure.holds_for(&model.name, &case.scope.parameters))
            .cloned()
            .collect(),
        all_published,
        measured: measured.collect::<Result<_>>()?,
        assumed: case
            .elements("assumed")
            .into_iter()
            .map(|item| item.text().map(String::from))
            .collect::<Result<_>>()?,
        view: reporting::view(case, &mesh)?,
        look: reporting::look(case, &mesh, &boundary_kinds)?,
        warnings: case.scope.warnings.take(),
        files: case.scope.files.take(),
        kept: case.scope.kept.take(),
        outlined: None,
        developed_inlets: conditions.developed_inlets,
        has_failed_inlet: false,
        resolved: String::new(),
        attached: Correction::default(),
        problem,
        time,
        probes: reporting::probes(case, &mesh, &lines)?,
        own_quantities: super::own_quantities::read(case)?,
        model,
        network,
        boundary_kinds,
        lines,
    })
}
