//! The fields from which a transient case starts.

use super::boundaries::Setting;
use super::keys::Keys;
use super::physics::{ASSUMED_INTENSITY, eddy_ratio, inner_value};
use rans2d_input::foam::{Entry, Term};

/// The key `start` of `[time]`.
pub fn start(setting: &Setting, has_scalar: bool) -> Keys {
    let (case, keys) = (setting.case, Keys::default());
    let inner = |field: &Entry, width: usize| field.get("internalField")?.constant(width).ok();
    for program in ["setFields", "setExprFields", "funkySetFields", "mapFields", "applyBoundaryLayer"] {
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
    let mut velocity = setting.mesh.in_plane(&velocity.into_iter().map(Term::from).collect::<Vec<_>>());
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
        Some(Some(value)) => start = start.with("temperature", value[0]),
        Some(None) => setting.differs("the scalar does not start from its `internalField`, which is not uniform"),
        None => {}
    }
    keys.with_table("start", &start)
}
