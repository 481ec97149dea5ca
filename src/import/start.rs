//! The fields from which a transient case starts.

use super::boundaries::Setting;
use super::keys::Keys;
use super::mesh::Shape;
use super::physics::{ASSUMED_INTENSITY, eddy_ratio, inner_value};
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term, Values};

/// The key `start` of `[time]`.
pub fn start(setting: &Setting, has_scalar: bool) -> Keys {
    let (case, keys) = (setting.case, Keys::default());
    let regions = regions(setting, has_scalar);
    let inner = |field: &Entry, width: usize| {
        let uniform = field.get("internalField")?.constant(width).ok();
        let mut values: Option<Vec<Term>> = uniform.map(|own| own.into_iter().map(Term::from).collect());
        for Region { inside, value, .. } in regions.iter().filter(|own| own.field == field.key()) {
            let set = |(old, &new): (Term, &f64)| Term::call("if", &[inside.clone(), new.into(), old]);
            values = values.map(|values| values.into_iter().zip(value).map(set).collect());
        }
        values
    };
    for program in ["setExprFields", "funkySetFields", "mapFields", "applyBoundaryLayer"] {
        if case.runs(program) || !case.has_script() && case.has(&format!("system/{program}Dict")) {
            setting.differs(format!("the run starts without the fields that `{program}` would set"));
        }
    }
    let Some(velocity) = inner(setting.velocity, 3) else {
        setting.differs(format!(
            "the run starts from the steady flow, and not from the fields in {}/, which are not uniform",
            case.start()
        ));
        return keys;
    };
    let mut velocity = setting.mesh.in_plane(&velocity);
    if !setting.mesh.section.is_wedge() {
        velocity[2] = Term::ZERO;
    }
    let speed = velocity.iter().filter_map(Term::as_number).fold(0.0, f64::hypot);
    if let Some(frame) = setting.frame.filter(|frame| !frame.is_relative) {
        velocity = velocity.into_iter().zip(frame.velocity(setting.place())).map(|(own, frame)| own - frame).collect();
    }
    let mut start = Keys::default().with_vector("velocity", &velocity);
    let value = |name: &str| inner_value(case, name).filter(|value| *value > 0.0);
    match *setting.turbulence.fields {
        ["nuTilda"] => {
            // The model sees only the eddy viscosity, k / omega.
            let (viscosity, k) =
                (setting.fluid.viscosity, (ASSUMED_INTENSITY * if speed > 0.0 { speed } else { 1.0 }).powi(2));
            let omega = value("nuTilda").map(|tilde| k / (viscosity * eddy_ratio(tilde / viscosity).max(1e-6)));
            start = omega.into_iter().fold(start, |start, omega| start.with("k", k).with("omega", omega));
        }
        [energy, scale] => {
            let given = value(if energy == "R" { "k" } else { energy }).zip(value(scale));
            start = given.into_iter().fold(start, |start, (k, own)| start.with("k", k).with(scale, own));
        }
        _ => {}
    }
    match setting.scalar.filter(|_| has_scalar).map(|scalar| inner(&scalar.field, 1)) {
        Some(Some(mut value)) => start = start.with("temperature", value.remove(0)),
        Some(None) => setting.differs("the scalar does not start from its `internalField`, which is not uniform"),
        None => {}
    }
    keys.with_table("start", &start)
}

/// A value that `setFields` gives to a field.
struct Region {
    field: String,
    /// 1 where it does, and else 0.
    inside: Term,
    value: Vec<f64>,
}

/// Those of the velocity and the scalar, in their order. What cannot be followed is noted.
fn regions(setting: &Setting, has_scalar: bool) -> Vec<Region> {
    let case = setting.case;
    if case.has_script() && !case.runs("setFields") {
        return Vec::new();
    }
    let read =
        case.dictionary("", "setFields").and_then(|file| file.map(|own| read_regions(setting, &own)).transpose());
    let note = |what: &str| setting.differs(format!("the run starts without what `setFields` would set{what}"));
    let all = read.unwrap_or_else(|error| {
        note(&format!(": {}", error.cause()));
        None
    });
    let scalar = setting.scalar.filter(|_| has_scalar).map(|scalar| scalar.field.key());
    let is_taken = |own: &Region| match own.value.len() {
        3 => own.field == setting.velocity.key(),
        _ => Some(&*own.field) == scalar,
    };
    let (taken, others): (Vec<_>, Vec<_>) = all.into_iter().flatten().partition(is_taken);
    others.iter().for_each(|own| note(&format!(" of `{}`", own.field)));
    if !taken.is_empty() && !case.has_script() {
        setting.differs("the run starts with the values of system/setFieldsDict, though no script says so");
    }
    taken
}

fn read_regions(setting: &Setting, file: &Entry) -> Result<Vec<Region>> {
    let values = |listed: &Entry, inside: Term| {
        listed.values().each(|values: &mut Values| {
            let (kind, field) =
                values.word().zip(values.word()).ok_or_else(|| values.expected("a type and a field"))?;
            let value = values.tuple(if kind == "volVectorFieldValue" { 3 } else { 1 })?;
            Ok(Region { field: field.into(), inside: inside.clone(), value })
        })
    };
    let mut regions = file.read("defaultFieldValues", |listed| values(listed, 1.0.into()))?.unwrap_or_default();
    for region in file.require("regions")?.members() {
        let shape = Shape::read(region.key().trim_end_matches("ToCell"), region, region)?;
        regions
            .extend(values(region.require("fieldValues")?, shape.indicator(&setting.mesh.in_space(setting.place())))?);
    }
    Ok(regions)
}
