//! The turbulence model and its coefficients.

use super::models::{Fate, MODELS, Model};
use super::rheology::is_newtonian;
use super::solver::Solver;
use crate::import::folder::FoamCase;
use crate::import::keys::{Keys, rounded};
use rans2d_closure::Alias;
use rans2d_input::foam::{Entry, Term};
use rans2d_input::{InputError, Result};

/// The intensity that goes with nu-tilde, which says nothing of k.
pub const ASSUMED_INTENSITY: f64 = 1e-3;
/// Spalart and Allmaras's c_v1, which relates nu-tilde to the eddy viscosity.
const C_V1: f64 = 7.1;
const C_MU: f64 = 0.09;

/// The keywords of `RAS` that print, or that bound what no sound solution reaches.
const IDLE_SETTINGS: [&str; 14] = [
    "printCoeffs",
    "kMin",
    "epsilonMin",
    "omegaMin",
    "nutMaxCoeff",
    "k0",
    "epsilon0",
    "epsilonSmall",
    "omega0",
    "omegaSmall",
    "nuRatio",
    "delta",
    "Prt",
    "nuTildaMin",
];

pub struct Turbulence {
    /// OpenFOAM's name, and ours.
    pub theirs: String,
    pub model: String,
    coefficients: Keys,
    /// Those that OpenFOAM's model takes at an inlet; none if the flow is to be laminar.
    pub fields: &'static [&'static str],
    /// That of OpenFOAM's model, which its inlets use too.
    pub c_mu: f64,
    pub turbulent_prandtl: Option<f64>,
    /// A generalised Newtonian viscosity: the dictionary that it stands in, and its name there.
    pub rheology: Option<(Entry, Entry)>,
    /// The fields of a model that is switched off.
    frozen: &'static [&'static str],
    /// Where the model is named.
    pub entry: Option<Entry>,
}

/// The eddy viscosity over the fluid's, for a nu-tilde of `chi` times that.
pub fn eddy_ratio(chi: f64) -> f64 {
    chi.powi(4) / (chi.powi(3) + C_V1.powi(3))
}

/// That of a scalar field inside the domain, if it is uniform.
pub fn inner_value(case: &FoamCase, field: &str) -> Option<f64> {
    case.peruse(&format!("{}/{field}", case.start())).ok()??.get("internalField")?.number().ok()
}

impl Turbulence {
    pub fn plain(model: &str) -> Self {
        Self {
            theirs: "laminar".into(),
            model: model.into(),
            coefficients: Keys::default(),
            fields: &[],
            c_mu: C_MU,
            turbulent_prandtl: None,
            rheology: None,
            frozen: &[],
            entry: None,
        }
    }

    /// `chosen` is one of our models, to stand in place of the case's.
    pub fn read(case: &FoamCase, solver: &Solver, chosen: Option<&str>) -> Result<Self> {
        if let Some(Err(error)) = chosen.map(|model| rans2d_closure::build(model, &[])) {
            return Err(InputError::new(error.to_string()).help(error.remedy()));
        }
        let plain = Self::plain(chosen.unwrap_or("laminar"));
        if solver.is_plain() {
            return Ok(plain);
        }
        let old_file = || case.required(&["constant/RASProperties"]);
        let Some(file) = case.optional(&["constant/momentumTransport", "constant/turbulenceProperties"])? else {
            return match case.has("constant/RASProperties") {
                true => plain.averaged(case, &*old_file()?, chosen),
                false if case.has_field("nut") || case.has("constant/turbulenceProperties.template") => {
                    case.required(&["constant/turbulenceProperties"]).map(|_| plain)
                }
                false => Ok(plain),
            };
        };
        let Some(kind) = file.get("simulationType") else {
            return plain.averaged(
                case,
                &*if case.has("constant/RASProperties") { old_file()? } else { file.clone() },
                chosen,
            );
        };
        let name = kind.word()?.trim_end_matches("Model");
        file.entries().iter().filter(|entry| entry.key() != name).for_each(Entry::pass_over);
        // The steady solvers of OpenFOAM 2 read that file alone.
        let is_old = case.has("constant/RASProperties") && file.get("RAS").is_none();
        match name {
            _ if is_old && (name == "RAS" || !solver.is_transient) => plain.averaged(case, &*old_file()?, chosen),
            "RAS" => plain.averaged(case, file.get("RAS").unwrap_or(&file), chosen),
            "laminar" => {
                file.get("laminar").map_or(Ok(None), laminar_rheology).map(|rheology| Self { rheology, ..plain })
            }
            "LES" if chosen.is_some() => {
                file.pass_over();
                case.notes.differs(format!("the large-eddy simulation is replaced by {}", plain.model));
                Ok(Self { fields: if plain.model == "laminar" { &[] } else { fields_of(case, "") }, ..plain })
            }
            _ => Err(kind.error(
                format!("this is a case for {name}"),
                "rans2d solves laminar and Reynolds-averaged flow: choose a model with `--model`",
            )),
        }
    }

    fn averaged(mut self, case: &FoamCase, ras: &Entry, chosen: Option<&str>) -> Result<Self> {
        let entry = ras.require_any(&["model", "RASModel", "turbulenceModel"])?;
        let (name, is_on) = (entry.word()?, ras.read("turbulence", Entry::flag)?.unwrap_or(true));
        let given = ras.coefficients(name);
        let is_idle =
            |other: &&Entry| other.is_dictionary() && !std::ptr::eq(*other, given) || other.key() == "RASModel";
        ras.entries().iter().filter(is_idle).for_each(Entry::pass_over);
        [ras, given].iter().for_each(|settings| settings.ignore(&IDLE_SETTINGS));
        self.turbulent_prandtl = given.read("Prt", Entry::number)?;
        self.rheology = [given, ras].into_iter().find_map(|owner| generalised(owner).transpose()).transpose()?;
        (self.theirs, self.entry) = (name.into(), Some(entry.clone()));
        if name == "laminar" || chosen == Some("laminar") || !is_on && chosen.is_none() {
            self.frozen = if name == "laminar" || chosen.is_some() { &[] } else { fields_of(case, name) };
            if self.frozen.is_empty() && name != "laminar" && chosen.is_none() {
                case.notes.differs(format!("the model {name} is switched off, so the flow is laminar"));
            }
            ras.pass_over();
            return Ok(self);
        }
        self.fields = fields_of(case, name);
        self.c_mu = given.read("Cmu", Entry::number)?.unwrap_or(if name == "RNGkEpsilon" { 0.0845 } else { C_MU });
        let same = MODELS.iter().find(|model| model.theirs == name && chosen.is_none_or(|own| own == model.ours));
        if let Some(model) = same {
            self.model = model.ours.into();
            self.coefficients = coefficients(case, model, given)?;
            return Ok(self);
        }
        given.pass_over();
        if let Some(chosen) = chosen {
            case.notes.differs(format!("the model {name} and its coefficients are replaced by {chosen}"));
            return Ok(self);
        }
        let unknown = || {
            entry.error(
                format!("rans2d has no model {name}"),
                "choose another with `--model`; `rans2d models` lists them",
            )
        };
        self.model = nearest(name).ok_or_else(unknown)?.into();
        case.notes.differs(format!(
            "rans2d has no model {name}: the nearest, {}, stands in its place, and is another model",
            self.model
        ));
        Ok(self)
    }

    /// What a model that is switched off adds to the `viscosity`: the eddy viscosity of its first fields.
    pub fn frozen_viscosity(&self, case: &FoamCase, viscosity: f64) -> f64 {
        let values: Option<Vec<f64>> = self.frozen.iter().map(|field| inner_value(case, field)).collect();
        let eddy = match (self.frozen, values.as_deref()) {
            ([], _) => return 0.0,
            (_, Some(&[tilde])) => viscosity * eddy_ratio(tilde / viscosity),
            ([_, "omega"], Some(&[k, omega])) => k / omega,
            (_, Some(&[k, epsilon])) => C_MU * k * k / epsilon,
            _ => 0.0,
        };
        let eddy = if eddy.is_finite() { eddy } else { 0.0 };
        case.notes.differs(format!(
            "the turbulence is frozen, so the flow is laminar, without wall functions, and the eddy viscosity of the first fields, {}, \
             is added to the fluid's; `--model laminar` leaves it out",
            rounded(eddy)
        ));
        eddy
    }

    pub fn keys(&self) -> Keys {
        Keys::default().with_text("model", &self.model).with_table("coefficients", &self.coefficients)
    }
}

fn fields_of(case: &FoamCase, model: &str) -> &'static [&'static str] {
    let is_known = MODELS.iter().any(|own| own.theirs == model);
    let has_stresses = ["LRR", "SSG", "LaunderGibsonRSTM", "EBRSM"].contains(&model);
    match model {
        "kkLOmega" => &["kt", "omega"],
        _ if has_stresses && case.has_field("R") => &["R", "epsilon"],
        _ if model.contains("Spalart") => &["nuTilda"],
        _ if model.contains("Omega") => &["k", "omega"],
        _ if is_known || case.has_field("epsilon") => &["k", "epsilon"],
        _ if case.has_field("omega") => &["k", "omega"],
        _ if case.has_field("nuTilda") => &["nuTilda"],
        _ => &[],
    }
}

/// For another of OpenFOAM's models, or a variant that has the name of one in its own.
fn nearest(name: &str) -> Option<&'static str> {
    let others = [
        ("LaunderGibsonRSTM", "gibson-launder"),
        ("EBRSM", "ssg"),
        ("GEKO", "k-omega-sst"),
        ("gammaSST", "k-omega-sst-gamma"),
    ];
    let parts = MODELS
        .iter()
        .map(|model| (model.theirs, model.ours))
        .chain(others)
        .chain([("kOmegaSSTLM", "k-omega-sst-gamma")]);
    let within =
        parts.filter(|part| name.to_lowercase().contains(&part.0.to_lowercase())).max_by_key(|part| part.0.len());
    Alias::of(name).map(|alias| alias.model).or(within.map(|part| part.1))
}

fn generalised(owner: &Entry) -> Result<Option<(Entry, Entry)>> {
    match owner.get("viscosityModel") {
        Some(model) if !is_newtonian(model)? => {
            owner.pass_over();
            Ok(Some((owner.clone(), model.clone())))
        }
        _ => Ok(None),
    }
}

fn laminar_rheology(laminar: &Entry) -> Result<Option<(Entry, Entry)>> {
    laminar.pass_over();
    let Some(model) = laminar.any(&["model", "laminarModel"]) else { return Ok(None) };
    match model.word()? {
        "Stokes" => Ok(None),
        name @ ("generalisedNewtonian" | "generalizedNewtonian") => generalised(laminar.coefficients(name)),
        name => Err(model.error(format!("the stress follows `{name}`"), "rans2d has no elastic or thixotropic fluids")),
    }
}

fn coefficients(case: &FoamCase, model: &Model, given: &Entry) -> Result<Keys> {
    let mut values: Vec<(String, f64)> = model.settings.iter().map(|&(name, value)| (name.into(), value)).collect();
    for &(key, fate) in model.coefficients {
        let Some(entry) = given.get(key) else { continue };
        let value = entry.number().or_else(|error| entry.flag().map(f64::from).map_err(|_| error))?;
        let (name, own) = match fate {
            Fate::Becomes(name) => (name, value),
            Fate::Halved(name) => (name, 0.5 * value),
            Fate::Stays(default) if value != default => {
                case.notes.differs(format!(
                    "{} has `{key}` fixed at {}, and not at {}",
                    model.ours,
                    Term::from(default),
                    Term::from(value)
                ));
                continue;
            }
            Fate::Stays(_) | Fate::HasNoEffect => continue,
        };
        let with_it = [values.iter().filter(|old| old.0 != name).cloned().collect(), vec![(name.into(), own)]].concat();
        match rans2d_closure::build(model.ours, &with_it) {
            Ok(_) => values = with_it,
            Err(_) => case.notes.differs(format!(
                "{} cannot take `{key}` = {}, and keeps its own",
                model.ours,
                Term::from(value)
            )),
        }
    }
    Ok(values.into_iter().fold(Keys::default(), |keys, (name, value)| keys.with(&name, value)))
}
