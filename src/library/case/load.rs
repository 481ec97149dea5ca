//! From a file to a [`Case`].

use std::path::Path;
use std::sync::Arc;

use super::boundaries::{self, Declarations, DefaultScalar};
use super::given::{Given, Setting};
use super::item::{Item, Scope};
use super::kept::KeptFiles;
use super::meshing::Blocked;
use super::{
    BoundaryKind, Case, Overrides, correction, fluid, forces, meshing, outlined, overrides, reporting, scalar, schema,
    settings, time, turbulence,
};
use rans2d_input::document::{Node, Value};
use rans2d_input::{InputError, Result, Source, formula, text};
use rans2d_mesh::MeshFile;
use rans2d_solver::{Correction, Problem};

/// The version of the case format that this program reads and writes.
const FORMAT: f64 = 1.0;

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

impl Case {
    /// Reads and checks a case file, with the tables and the grid that it names.
    pub fn load(path: impl AsRef<Path>, overrides: &Overrides) -> std::result::Result<Self, InputError> {
        let path = path.as_ref();
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        if path.is_file() && is_mesh(path) {
            return Err(InputError::new(format!("`{}` is not a case file", path.display()))
                .help("a case names its mesh as `file` under [mesh]; `rans2d mesh` takes the mesh itself"));
        }
        Self::from_source(&name, &text::read(path)?, path.parent().unwrap_or(Path::new("")), overrides, None)
    }

    /// Like [`Case::load`], for the `text` of a file `name`.toml in `folder`.
    pub fn from_text(
        name: &str,
        text: &str,
        folder: impl AsRef<Path>,
        overrides: &Overrides,
    ) -> std::result::Result<Self, InputError> {
        Self::from_source(name, &Source::new(format!("{name}.toml"), text), folder.as_ref(), overrides, None)
    }

    /// Loads the case again with further overrides, which must leave its number of cells and its closure's fields.
    /// It reads no file again.
    pub(crate) fn changed(&self, overrides: &Overrides) -> Result<Self> {
        let source = Source::new(format!("{}.toml", self.name), &self.resolved);
        let case = Self::from_source(&self.name, &source, Path::new(""), overrides, Some(self))?;
        self.attached.given().try_fold(case, |case, (corrected, values)| case.with_correction(corrected.name(), values))
    }

    fn from_source(
        name: &str,
        source: &Arc<Source>,
        folder: &Path,
        overrides: &Overrides,
        earlier: Option<&Self>,
    ) -> Result<Self> {
        let (mut document, scope) = prepare_with_signals(source, folder, overrides)?;
        scope.kept.replace(earlier.map_or_else(KeptFiles::default, |earlier| earlier.kept.clone()));
        let variant = |set: &[String], reader: &mut dyn FnMut(Item) -> Result<()>| {
            let overrides = Overrides { set: [&overrides.set, set].concat(), ..overrides.clone() };
            let (document, scope) = prepare_with_signals(source, folder, &overrides)?;
            reader(Item { node: &document, scope: &scope })
        };
        let mut case = if document.find(&["mesh", "outline"]).is_some() {
            outlined::hold_blocks(&mut document, &overrides.usual, &variant)?;
            let earlier = earlier.and_then(|earlier| earlier.outlined.as_ref());
            outlined::read(name, Item { node: &document, scope: &scope }, overrides, earlier, &variant)?
        } else {
            read(name, Item { node: &document, scope: &scope }, Stage::Final(None))?
        };
        case.resolved = case.resolve(document);
        if source.is_guessed && !case.resolved.is_ascii() {
            let guess = "is not UTF-8, and is read as Windows-1252: if its title or names look wrong, save it as UTF-8";
            case.warnings.push(format!("`{}` {guess}", source.name));
        }
        Ok(case)
    }

    /// The document with its defaults written out.
    fn resolve(&mut self, mut document: Node) -> String {
        document.set_default(&["format"], Value::Number(FORMAT));
        document.set_default(&["title"], Value::Text(self.title.clone()));
        let geometry = meshing::GEOMETRIES.iter().find(|known| known.1 == self.problem.mesh.geometry);
        document.set_default(&["mesh", "geometry"], Value::Text(geometry.map_or("", |known| known.0).into()));
        for coefficient in &self.model.coefficients {
            document.set_default(&["turbulence", "coefficients", coefficient.name], Value::Number(coefficient.value));
        }
        if let Some(scalar) = &self.problem.scalar {
            scalar::fill_in(&mut document, scalar);
        }
        settings::fill_in(&mut document, &self.problem.settings);
        self.time.iter_mut().for_each(|time| time::fill_in(&mut document, time));
        document.to_string()
    }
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

fn prepare_with_signals(source: &Arc<Source>, folder: &Path, overrides: &Overrides) -> Result<(Node, Scope)> {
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
    let fluid @ fluid::Fluid { viscosity, .. } = fluid::read(properties)?;
    let model =
        turbulence::read(section(case, "turbulence", "[turbulence] with `model = \"k-epsilon\"` or `\"laminar\"`")?)?;
    let settings = case.read("solver", settings::read)?.unwrap_or_default();

    let layout = section(case, "mesh", "a [[mesh.outline]] with `start` and `path`, or a [[mesh.block]]")?;
    let declarations = Declarations::read(boundary_table(case)?)?;
    let (timeline, first_time) = (&case.scope.timeline, case.get("time").map(|_| 0.0));
    let stream_speed = timeline.at(first_time, || declarations.stream_speed())?;
    let unit_reynolds = stream_speed.map(|speed| speed / viscosity);
    let (walls, has_transition) = (model.closure.wall_treatment(), model.closure.predicts_transition());
    let layer = meshing::Layer { walls, has_transition, unit_reynolds };
    let mesh = match stage {
        Stage::Pilot(blocked) => meshing::unrefined(layout, blocked, &declarations)?,
        Stage::Final(blocked) => meshing::read(layout, blocked, &declarations, layer)?,
    };

    let mesh = Arc::new(mesh);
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
        viscosity,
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
    let time::Survey { typical: Given { conditions, drive, body_force }, reference, schedule } =
        time::survey(case, setting)?;
    let (at_time, scales) =
        reference.as_ref().map_or((None, &conditions), |(time, given)| (Some(*time), &given.conditions));
    let reference = reporting::reference(case, &mesh, scales, units)?.at_time(at_time);

    let boundary_kinds: Vec<_> = declarations.of_patches(&mesh).iter().map(|declared| declared.0).collect();
    let lines = reporting::lines(case, &mesh)?;
    let measured =
        case.elements("measured").into_iter().map(|item| reporting::measured(item, &mesh, &boundary_kinds, &lines));
    let all_published = case.elements("published").into_iter().map(reporting::published).collect::<Result<Vec<_>>>()?;
    if scalar.is_some() && !reference.is_length_given && boundary_kinds.contains(&BoundaryKind::Wall) {
        let warning = "the Nusselt number rests on a length of 1, as `reference.length` is not given";
        case.scope.warnings.borrow_mut().push(warning.into());
    }
    let (closure, boundaries) = (Arc::clone(&model.closure), conditions.boundaries);
    let problem = Problem {
        mesh: Arc::clone(&mesh),
        viscosity,
        closure,
        correction,
        boundaries,
        frame_rotation,
        drive,
        body_force,
        scalar,
        settings,
    };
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
        model,
        boundary_kinds,
        lines,
    })
}
