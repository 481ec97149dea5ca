//! The temperature, or a passive scalar.

use std::rc::Rc;

use super::fluid::Fluid;
use super::solver::{Heat, Solver};
use super::turbulence::Turbulence;
use crate::import::folder::FoamCase;
use crate::import::keys::Keys;
use crate::import::mesh::PlaneMesh;
use rans2d_input::Result;
use rans2d_input::foam::{self, Entry};
use rans2d_input::scanner::RawFile;

/// Stands for a diffusivity of zero.
const NO_DIFFUSION: f64 = 1e6;

pub struct Scalar {
    pub field: Rc<Entry>,
    pub prandtl: f64,
    turbulent_prandtl: f64,
    /// Gravity in the plane, the expansion and the reference temperature.
    buoyancy: Option<([f64; 2], f64, f64)>,
    /// Whether the flow would be the same without it.
    pub is_passive: bool,
}

impl Scalar {
    pub fn read(
        case: &FoamCase,
        solver: &Solver,
        fluid: &Fluid,
        turbulence: &Turbulence,
        mesh: &PlaneMesh,
    ) -> Result<Option<Self>> {
        let transports = transports(case, solver)?;
        let own = match (solver.heat, fluid.thermal) {
            (Heat::Boussinesq, _) => {
                let number = |key: &str| fluid.property(&[key]);
                let turbulent = number("Prt").unwrap_or(1.0);
                Some(Self::buoyant(case, solver, mesh, [number("Pr")?, turbulent, number("beta")?, number("TRef")?])?)
            }
            (_, Some(own)) => {
                let turbulent = turbulence.turbulent_prandtl.unwrap_or(1.0);
                Some(Self::buoyant(case, solver, mesh, [own.prandtl, turbulent, own.expansion, own.temperature])?)
            }
            // The commonest addition to a solver is an equation for T with this diffusivity.
            _ => match (solver.is_foreign && case.has_field("T")).then(|| fluid.property(&["DT"]).ok()).flatten() {
                Some(diffusivity) => Some(Self::passive(case.field("T")?, fluid.viscosity / diffusivity, NO_DIFFUSION)),
                None => None,
            },
        };
        let mut scalar = own;
        for transport in &transports {
            let name = transport.any(&["field", "fieldName"]).map_or(Ok("s"), Entry::word)?;
            match scalar.is_none().then(|| Self::transported(case, transport, name, fluid.viscosity)) {
                Some(Ok(found)) => scalar = Some(found),
                Some(Err(error)) => {
                    case.notes.differs(format!("the passive scalar `{name}` is left out: {}", error.cause()))
                }
                None => case.notes.differs(format!("the passive scalar `{name}` is left out: rans2d has one scalar")),
            }
        }
        Ok(scalar)
    }

    fn passive(field: Rc<Entry>, prandtl: f64, turbulent: f64) -> Self {
        Self {
            field,
            prandtl: prandtl.min(NO_DIFFUSION),
            turbulent_prandtl: turbulent.min(NO_DIFFUSION),
            buoyancy: None,
            is_passive: true,
        }
    }

    fn buoyant(
        case: &FoamCase,
        solver: &Solver,
        mesh: &PlaneMesh,
        [prandtl, turbulent_prandtl, expansion, reference]: [f64; 4],
    ) -> Result<Self> {
        let inert = Self { field: case.field("T")?, prandtl, turbulent_prandtl, buoyancy: None, is_passive: false };
        // The others know gravity only if the case has this pressure.
        if !solver.name.to_lowercase().contains("buoyant") && solver.has_density() && !case.has_field("p_rgh") {
            return Ok(inert);
        }
        let file = case.required(&["constant/g"])?;
        file.pass_over();
        let [x, y, z] = mesh.section.vector(file.require("value")?.vector()?);
        if mesh.section.is_wedge() && [y, z] != [0.0; 2] {
            return Err(file.require("value")?.error("gravity does not point along the axis of the wedge", "turn it"));
        }
        if z != 0.0 {
            case.notes.differs("gravity has a part across the plane, which moves nothing in two dimensions");
        }
        let buoyancy = ([x, y] != [0.0; 2] && expansion != 0.0).then_some(([x, y], expansion, reference));
        Ok(Self { buoyancy, ..inert })
    }

    /// That of a function object `scalarTransport`.
    fn transported(case: &FoamCase, given: &Entry, name: &str, viscosity: f64) -> Result<Self> {
        let has_source = |entry: &&Entry| entry.entries().iter().any(|option| option.is_dictionary());
        if let Some(entry) = given.get("fvOptions").filter(has_source).or(given.get("phase")) {
            return Err(entry.fault(&format!("it has `{}`", entry.key())));
        }
        let number = |keys: &[&str]| given.any(keys).map(Entry::number).transpose();
        let kind = given.any(&["diffusivity", "diffusion"]).map(Entry::word).transpose()?;
        let [molecular, turbulent] = match (kind, number(&["D", "DT"])?) {
            (Some("none"), _) => [0.0; 2],
            (Some("constant") | None, Some(diffusivity)) => [diffusivity / viscosity, 0.0],
            _ if given.get("nut").is_some() => [0.0, 1.0],
            _ => [number(&["alphaD", "alphal"])?, number(&["alphaDt", "alphat"])?].map(|share| share.unwrap_or(1.0)),
        };
        Ok(Self::passive(case.field(name)?, 1.0 / molecular, 1.0 / turbulent))
    }

    pub fn is_buoyant(&self) -> bool {
        self.buoyancy.is_some()
    }

    pub fn keys(&self, is_turbulent: bool) -> Keys {
        let mut keys = Keys::default().with("prandtl", self.prandtl);
        if is_turbulent {
            keys = keys.with("turbulent_prandtl", self.turbulent_prandtl);
        }
        self.buoyancy.into_iter().fold(keys, |keys, (gravity, expansion, reference)| {
            keys.with_list("gravity", &gravity).with("expansion", expansion).with("reference", reference)
        })
    }
}

/// The function objects of that type. Those of other types that would act on the flow are noted.
fn transports(case: &FoamCase, solver: &Solver) -> Result<Vec<Entry>> {
    let (file, mut found) = (case.peruse("system/functions").unwrap_or_default(), Vec::new());
    for object in
        solver.control.iter().filter_map(|control| control.get("functions")).chain(&file).flat_map(Entry::members)
    {
        let call = object.word().ok().filter(|_| object.key() == "#includeFunc");
        let (name, arguments) = call.map_or(("", ""), |call| call.split_once('(').unwrap_or((call, "")));
        let kind = object.get("type").and_then(|kind| kind.word().ok()).unwrap_or(name);
        if object.get("enabled").is_some_and(|switch| matches!(switch.flag(), Ok(false))) {
            continue;
        }
        match kind {
            "scalarTransport" if call.is_none() => found.push(object.clone()),
            "scalarTransport" => {
                let stored = case.has("system/scalarTransport").then_some("#sinclude \"<system>/scalarTransport\"\n");
                let setting =
                    |own: &str| if own.contains('=') { own.replace('=', " ") + ";" } else { format!("field {own};") };
                let settings: String = arguments
                    .trim_end_matches(')')
                    .split(',')
                    .filter(|own| !own.trim().is_empty())
                    .map(setting)
                    .collect();
                let text = format!("{}{settings}", stored.unwrap_or_default());
                found.push(foam::parse_dictionary(RawFile::new(object.file_name(), text.into()), case.root())?);
            }
            "coded" | "setFlow" | "limitFields" | "timeActivatedFileUpdate" | "energyTransport" | "externalCoupled" => {
                case.notes.differs(format!(
                    "the function object `{}`, of type {kind}, is left out, though it may change the fields",
                    object.key()
                ));
            }
            _ => {}
        }
    }
    Ok(found)
}
