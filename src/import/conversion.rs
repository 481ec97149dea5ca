//! Putting the new case together.

use std::path::Path;
use std::rc::Rc;

use super::boundaries::{self, Boundaries, Setting};
use super::folder::{FoamCase, VELOCITY, case_name};
use super::imported::Imported;
use super::keys::Keys;
use super::mesh;
use super::notes::Refusal;
use super::physics::{Clock, Fluid, Frame, Scalar, Solver, Sources, Turbulence, schemes};
use super::start::start;
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term};

/// `model` is one of ours, to stand in place of the case's.
pub fn import(path: &Path, model: Option<&str>) -> std::result::Result<Imported, Refusal> {
    let case = FoamCase::open(path)?;
    let solver = Solver::read(&case)?;
    convert(&case, &solver, model).ok_or_else(|| case.notes.refusal())
}

/// Each part is read even if another has failed, so that all obstacles are found at once.
fn convert(case: &FoamCase, solver: &Solver, model: Option<&str>) -> Option<Imported> {
    let notes = &case.notes;
    solver.check_extras(case);
    let clock = notes.attempt(Clock::read(solver, case.start_time())).unwrap_or_default();
    let turbulence =
        notes.attempt(Turbulence::read(case, solver, model)).unwrap_or_else(|| Turbulence::plain("laminar"));
    let fluid = notes.attempt(Fluid::read(case, solver, &turbulence)).unwrap_or_else(Fluid::stand_in);
    let velocity = notes.attempt(case.field(VELOCITY[usize::from(solver.name.contains("SRF"))]));
    let pressure = notes.attempt(pressure(case, solver));
    let fields: Vec<Rc<Entry>> = turbulence.fields.iter().filter_map(|name| notes.attempt(case.field(name))).collect();
    let eddy_viscosity = ["nut", "mut"].into_iter().find(|name| case.has_field(name) && !fields.is_empty());
    let eddy_viscosity = eddy_viscosity.and_then(|name| notes.attempt(case.field(name)));
    let mesh = &notes.attempt(mesh::prepare(case, velocity.as_deref()))?;

    let frame = notes.attempt(Frame::read(case, solver, mesh, &clock)).flatten();
    let scalar = notes.attempt(Scalar::read(case, solver, &fluid, &turbulence, mesh)).flatten();
    let sources = Sources::read(case, solver, mesh, &clock, &fluid);
    let setting = Setting {
        case,
        mesh,
        clock: &clock,
        fluid: &fluid,
        turbulence: &turbulence,
        frame: frame.as_ref(),
        scalar: scalar.as_ref(),
        velocity: velocity.as_deref()?,
        pressure: pressure.as_ref()?.as_deref(),
        turbulent_fields: &fields,
        eddy_viscosity: eddy_viscosity.as_deref(),
    };
    let boundaries = boundaries::convert(&setting);
    if !notes.is_refused() {
        notes.attempt(check_is_driven(&setting, &boundaries, &sources));
    }
    (!notes.is_refused()).then(|| assemble(&setting, solver, boundaries, sources))
}

/// None for a solver that has no pressure.
fn pressure(case: &FoamCase, solver: &Solver) -> Result<Option<Rc<Entry>>> {
    if solver.name == "boundaryFoam" {
        return Ok(None);
    }
    let field = case.field(if solver.is_buoyant() && case.has_field("p_rgh") { "p_rgh" } else { "p" })?;
    match field.get("dimensions") {
        Some(dimensions) if dimensions.has_mass() && !solver.has_density() => Err(dimensions
            .error("the pressure is not kinematic", format!("{} needs it divided by the density", solver.name))),
        _ => Ok(Some(field)),
    }
}

fn check_is_driven(setting: &Setting, boundaries: &Boundaries, sources: &Sources) -> Result<()> {
    let is_idle = |keys: &Keys| {
        ["wall", "slip", "symmetry", "axis", "periodic", "screen"].iter().any(|kind| keys.is_of_type(kind))
            && !["velocity", "angular_velocity"].iter().any(|key| keys.has(key))
    };
    let is_forced =
        sources.drive.is_some() || boundaries.drive.is_some() || sources.force.iter().any(|part| *part != Term::ZERO);
    if is_forced
        || setting.clock.is_transient
        || boundaries.has_scalar
        || !boundaries.keys.iter().all(|own| is_idle(&own.1))
    {
        return Ok(());
    }
    Err(setting.velocity.require("boundaryField")?.error(
        "nothing drives the flow: there is no inlet, moving wall or force, so its steady state is rest",
        "for a periodic flow, add a `meanVelocityForce` to constant/fvOptions",
    ))
}

/// `reference.length`, from the first function object that has one.
fn reference(solver: &Solver) -> Keys {
    let objects = solver.control.iter().filter_map(|control| control.get("functions")).flat_map(Entry::members);
    let length = objects.filter_map(|object| object.get("lRef")?.number().ok()).find(|length| *length > 0.0);
    Keys::default().with_nonzero("length", length.unwrap_or(0.0))
}

/// What sets our equations apart from OpenFOAM's, whatever the case.
fn note_the_usual(setting: &Setting, has_scalar: bool) {
    let (notes, turbulence) = (&setting.case.notes, setting.turbulence);
    notes.drops(match setting.clock.is_transient {
        true => "the time step and its scheme: rans2d adapts its own step, and is of second order".into(),
        false => format!("the fields inside the domain in {}/: rans2d makes its own start", setting.case.start()),
    });
    if setting.is_turbulent() {
        notes.drops("the kinds of wall function: rans2d has one wall law");
    }
    if setting.scalar.is_some_and(|scalar| has_scalar && scalar.is_buoyant())
        && setting.is_turbulent()
        && turbulence.theirs != "buoyantKEpsilon"
    {
        notes.differs(format!(
            "buoyancy produces and damps turbulence in rans2d, but not in OpenFOAM's {}",
            turbulence.theirs
        ));
    }
    if ["LRR", "SSG"].contains(&&*turbulence.theirs) && turbulence.fields.contains(&"epsilon") {
        notes.differs(format!(
            "OpenFOAM's {} treats the stresses in the wall cells otherwise than rans2d: in coarse channels, U differs by 5 to 8 % with LRR, and the friction by 3 % with SSG",
            turbulence.theirs
        ));
    }
    if turbulence.theirs == "kOmega" && turbulence.model == "k-omega" {
        notes.differs("kOmega becomes k-omega, Wilcox's model of 2006, with the constants of 1988; in axisymmetric flow it keeps the later one's vortex stretching");
    }
}

fn assemble(setting: &Setting, solver: &Solver, boundaries: Boundaries, sources: Sources) -> Imported {
    let (case, mesh, keys) = (setting.case, setting.mesh, Keys::default);
    let scalar = setting.scalar.filter(|_| boundaries.has_scalar);
    let zones: Vec<_> = sources.zones.iter().map(|zone| (zone.name.clone(), zone.cells.clone())).collect();
    let export = mesh.export(&boundaries.keys, &zones, &case.notes);
    let mut fluid = setting.fluid.keys();
    if sources.force.iter().any(|part| *part != Term::ZERO) {
        fluid = fluid.with_vector("body_force", &sources.force);
    }
    let (drive, frame) = (sources.drive.as_ref().or(boundaries.drive.as_ref()), setting.frame);
    let line = |name: &str, own: &Keys| keys().with_table(name, own).assignments("") + "\n";
    let of_fluid = setting.fluid.file.as_deref().and_then(|file| file.any(&["nu", "transportModel", "mixture"]));
    let mut parts = vec![
        (fluid.section("fluid"), of_fluid),
        (setting.turbulence.keys().section("turbulence"), setting.turbulence.entry.as_ref()),
        (export.keys, None),
        ("\n[boundary]\n".into(), None),
    ];
    parts.extend(
        boundaries.keys.iter().zip(&boundaries.entries).map(|((name, own), entry)| (line(name, own), Some(entry))),
    );
    parts.push((if zones.is_empty() { "" } else { "\n[zone]\n" }.into(), None));
    parts.extend(sources.zones.iter().map(|zone| (line(&zone.name, &zone.keys), Some(&zone.entry))));
    parts.extend(drive.map(|(own, entry)| (own.section("drive"), Some(entry))));
    parts.extend(frame.map(|frame| (keys().with("angular_velocity", frame.rate).section("frame"), Some(&frame.entry))));
    parts.extend(
        scalar.map(|scalar| (scalar.keys(setting.is_turbulent()).section("scalar"), scalar.field.get("boundaryField"))),
    );
    let (time, signals) = setting.clock.keys(&parts.iter().map(|part| &*part.0).collect::<String>());
    if setting.clock.is_transient {
        let end = solver.control.as_ref().and_then(|control| control.get("endTime"));
        parts.push((time.and(start(setting, scalar.is_some())).section("time"), end));
    }
    let carried = setting.turbulence.fields.last().copied();
    let mut settings =
        schemes(case, setting.velocity.key(), carried, scalar.map(|scalar| scalar.field.key()), export.is_remeshed);
    // As in OpenFOAM, nu-tilde grows from the stream's. From a turbulent start, too much of it can stay on the cut of a C grid.
    let has_far_field = boundaries.keys.iter().any(|own| own.1.is_of_type("farfield"));
    if has_far_field && setting.turbulence.model == "spalart-allmaras" && !setting.clock.is_transient {
        settings = settings.with_text("start", "laminar");
    }
    parts.push((settings.section("solver"), None));
    parts.push((reference(solver).section("reference"), None));

    note_the_usual(setting, scalar.is_some());
    case.list_unread();
    let [differences, dropped] = case.notes.lists();
    let head = keys().with_text("title", &case_name(case.root())).with_texts("assumed", &differences).assignments("\n");
    let comments: String = dropped.iter().map(|what| format!("# - {what}\n")).collect();
    let body: String = parts.iter().map(|part| &*part.0).collect();
    let origins = parts.into_iter().filter_map(|(text, entry)| Some((text, entry?.clone())));
    Imported {
        text: format!("# Imported from OpenFOAM, without:\n{comments}\n{head}\n{body}"),
        origins: [(String::new(), mesh.source.clone())].into_iter().chain(origins).collect(),
        files: boundaries.tables.iter().cloned().chain(signals).chain(export.written).collect(),
        mesh_files: export.copies,
        differences,
        dropped,
    }
}
