//! Which equations the case is for.

use std::rc::Rc;

use crate::import::folder::FoamCase;
use rans2d_input::Result;
use rans2d_input::foam::Entry;

const STEADY: &str = "simpleFoam porousSimpleFoam MRFSimpleFoam SRFSimpleFoam simpleSRFFoam pUCoupledFoam boundaryFoam \
    buoyantBoussinesqSimpleFoam buoyantSimpleFoam rhoSimpleFoam adjointOptimisationFoam adjointShapeOptimizationFoam \
    adjointShapeOptimisationFoam";
/// These are steady only if their scheme for the time says so.
const TRANSIENT: &str = "icoFoam nonNewtonianIcoFoam turbFoam pisoFoam pimpleFoam channelFoam icoDyMFoam pimpleDyMFoam \
    SRFPimpleFoam buoyantBoussinesqPisoFoam buoyantBoussinesqPimpleFoam buoyantPimpleFoam buoyantFoam rhoPimpleFoam fluid \
    incompressibleFluid";
/// A solver of the user's own is taken for one of OpenFOAM's if its name has one of these, and none of the next.
const KIN: [&str; 6] = ["icofoam", "icotemp", "simple", "piso", "pimple", "boussinesq"];
const STRANGERS: [&str; 12] =
    ["rho", "over", "cht", "solid", "inter", "phase", "react", "coal", "spray", "sonic", "fsi", "uncoupled"];

#[derive(Clone, Copy, PartialEq)]
pub enum Heat {
    None,
    Boussinesq,
    /// The density follows `thermophysicalProperties`, and the pressure is in Pa.
    Thermophysical,
}

pub struct Solver {
    pub name: String,
    pub control: Option<Rc<Entry>>,
    pub is_transient: bool,
    pub heat: Heat,
    /// Whether it is none of OpenFOAM's.
    pub is_foreign: bool,
}

fn is_in(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|own| own == name)
}

impl Solver {
    pub fn read(case: &FoamCase) -> Result<Self> {
        let control = case.optional(&["system/controlDict"])?;
        let is_known = |name: &&str| is_in(STEADY, name) || is_in(TRANSIENT, name);
        // Only foamRun reads `solver`.
        let application = control.as_ref().and_then(|control| control.get("application"));
        let is_solver = |entry: &&Entry| entry.word().is_ok_and(|name| is_known(&name));
        let named = application
            .filter(is_solver)
            .or(control.as_ref().and_then(|control| control.get("solver")))
            .or(application);
        // `application` is often left over from the case that this one was copied from.
        let run = case.commands().iter().map(|command| &*command.name).rfind(is_known);
        let given = named.map(Entry::word).transpose()?.filter(|name| !["foamRun", "foamSolve"].contains(name));
        let mesher = given.filter(|name| name.ends_with("Mesh"));
        if let Some(mesher) = mesher.filter(|_| run.is_none()) {
            case.notes.differs(format!(
                "the case names no solver but {mesher}, and is taken for one of an incompressible fluid"
            ));
        }
        let given = given.filter(|_| mesher.is_none());
        let name = run.or(given).unwrap_or("incompressibleFluid");
        let (lower, is_foreign) = (name.to_lowercase(), !is_known(&name));
        if let Some(entry) = named.filter(|_| is_foreign) {
            if !KIN.iter().any(|part| lower.contains(part)) || STRANGERS.iter().any(|part| lower.contains(part)) {
                let remedy = "only incompressible flow of one fluid is imported; a case of your own can use the mesh, as `mesh.file`";
                return Err(entry.error(format!("this is a case for {name}"), remedy));
            }
            case.notes.differs(format!(
                "rans2d does not know the solver {name}, and has nothing that it adds to the usual equations"
            ));
        }
        if name.starts_with("adjoint") {
            case.notes.differs(format!(
                "the flow is that of the first shape, without the sensitivities and the optimisation of {name}"
            ));
        }
        let heat = match name {
            _ if lower.contains("boussinesq") => Heat::Boussinesq,
            _ if lower.contains("buoyant") || name.starts_with("rho") || name == "fluid" => Heat::Thermophysical,
            _ => Heat::None,
        };
        let schemes = case.peruse("system/fvSchemes").unwrap_or_default();
        let scheme = schemes.as_ref().and_then(|schemes| schemes.get("ddtSchemes")?.any(&["ddt(U)", "default"]));
        let is_stepped =
            scheme.map(|scheme| !scheme.words().iter().any(|word| ["steadyState", "localEuler"].contains(word)));
        let is_steady = is_in(STEADY, name) || is_foreign && lower.contains("simple");
        let is_transient = !is_steady && is_stepped.unwrap_or(name != "incompressibleFluid");
        Ok(Self { name: name.into(), control: control.clone(), is_transient, heat, is_foreign })
    }

    pub fn is_buoyant(&self) -> bool {
        self.heat != Heat::None
    }

    pub fn has_density(&self) -> bool {
        self.heat == Heat::Thermophysical
    }

    /// These read neither a model nor sources, whichever files the case has.
    pub fn is_plain(&self) -> bool {
        ["icoFoam", "nonNewtonianIcoFoam", "icoDyMFoam"].contains(&&*self.name)
    }

    /// Refuses or lists what else the case may ask its solver for.
    pub fn check_extras(&self, case: &FoamCase) {
        let notes = &case.notes;
        if let Some(control) = &self.control {
            control.pass_over();
            if control.get("functions").is_some() || case.has("system/functions") {
                notes.drops("the function objects, which sample and report");
            }
            if let Some(libraries) = control.get("libs").map(Entry::words).filter(|own| !own.is_empty()) {
                notes.drops(format!("the libraries {}", libraries.join(", ")));
            }
        }
        if !self.is_plain() && !is_in(STEADY, &self.name) || self.name.contains("DyM") {
            notes.attempt(check_mesh_is_fixed(case));
        }
        if self.is_buoyant() {
            notes.attempt(check_no_radiation(case));
        }
        let starts_late = self.control.as_ref().is_some_and(|control| {
            control.get("startTime").is_some_and(|time| time.number().is_ok_and(|time| time > case.start_time()))
                || matches!(control.read("startFrom", Entry::word), Ok(Some("latestTime")))
        });
        if starts_late && case.has_later_times() {
            notes.differs(format!(
                "the conditions are those of {}/, though OpenFOAM would go on from a later time",
                case.start()
            ));
        }
        notes.attempt(check_flow_is_solved(case));
    }
}

fn check_mesh_is_fixed(case: &FoamCase) -> Result<()> {
    let motion = case.peruse("constant/dynamicMeshDict")?;
    match motion.as_ref().and_then(|motion| motion.any(&["dynamicFvMesh", "mover", "topoChanger"])) {
        Some(kind) if kind.word().ok() != Some("staticFvMesh") => {
            Err(kind.error("the mesh moves", "rans2d solves on a fixed mesh"))
        }
        _ => Ok(()),
    }
}

fn check_no_radiation(case: &FoamCase) -> Result<()> {
    let Some(file) = case.peruse("constant/radiationProperties")? else { return Ok(()) };
    match file.get("radiationModel") {
        Some(model) if model.word()? != "none" && file.read("radiation", Entry::flag)? != Some(false) => {
            Err(model.error("rans2d has no radiation", "set `radiationModel none` to go without"))
        }
        _ => Ok(()),
    }
}

/// The rest of fvSolution says how to reach the answer, and not what it is.
fn check_flow_is_solved(case: &FoamCase) -> Result<()> {
    let file = case.peruse("system/fvSolution").unwrap_or_default();
    for algorithm in file.iter().flat_map(|file| ["SIMPLE", "PIMPLE", "PISO"].map(|name| file.get(name))).flatten() {
        for (key, stops_flow) in [("frozenFlow", true), ("solveFlow", false), ("flow", false)] {
            if let Some(switch) = algorithm.get(key).filter(|switch| switch.flag().ok() == Some(stops_flow)) {
                return Err(switch.error("the flow is frozen", "rans2d solves for the flow: remove this"));
            }
        }
        if algorithm.get("pRefValue").is_some_and(|level| level.number().is_ok_and(|level| level != 0.0)) {
            case.notes.drops("`pRefValue`: in a closed domain the pressure has a mean of zero");
        }
    }
    Ok(())
}
