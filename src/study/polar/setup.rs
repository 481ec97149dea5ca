//! The cases of a polar.

use std::borrow::Cow;
use std::path::Path;

use super::plan::TRANSITION_MODEL;
use super::points::Point;
use super::turntable::Turntable;
use super::{Curve, Polar, PolarPlan};
use crate::study::across_cores;
use rans2d_input::{InputError, Result, text};
use rans2d_library::case::{Case, Overrides};
use rans2d_mesh::aerofoil::{Aerofoil, Elements, WALL};

impl Polar {
    /// A polar that is ready to [solve](Self::solve), with a chord and a speed of 1.
    ///
    /// `shape` is a NACA name or the path of a file of coordinates, and the `angles` are in degrees. `intensity` is that
    /// of the turbulence at the aerofoil. In the formulas of the `overrides`, `alpha` is the angle.
    ///
    /// # Errors
    /// If any of these is wrong, or the overrides hold the stream at one angle.
    pub fn new(
        shape: &str,
        reynolds: f64,
        angles: &[f64],
        intensity: Option<f64>,
        overrides: &Overrides,
    ) -> Result<Self> {
        let (shape, angles, overrides) = (shape.into(), angles.into(), overrides.clone());
        Self::planned(&PolarPlan {
            shape,
            reynolds: vec![reynolds],
            angles,
            intensity,
            overrides,
            ..Default::default()
        })
    }

    /// The same with any option of `rans2d polar`.
    ///
    /// # Errors
    /// If an option is wrong, or two clash.
    pub fn planned(plan: &PolarPlan) -> Result<Self> {
        let plan = plan.checked()?;
        Ok(Self { curves: plan.reynolds.iter().map(|&reynolds| curve(&plan, reynolds)).collect::<Result<_>>()? })
    }
}

fn curve(plan: &PolarPlan, reynolds: f64) -> Result<Curve> {
    let mut turntable = Turntable::new(stem(&plan.shape).into(), case_text(plan, reynolds)?, plan.overrides.clone());
    let case = turntable.load(&plan.overrides)?;
    let bears_on_angle = plan.overrides.set.iter().any(|text| text.contains("alpha") || text.contains("farfield"));
    if bears_on_angle && case.reference.stream == turntable.at(1.0)?.reference.stream || !has_alpha_of_zero(&case) {
        return Err(InputError::new("these settings fix the angle of attack, which a polar varies")
            .help("give the angles with --alpha; `boundary.farfield.angle` may be a formula in `alpha`"));
    }
    if plan.ncrit.is_some() && !case.problem.closure.predicts_transition() {
        let cause = format!("`{}` does not predict transition, and so has no N_crit", case.model.name);
        return Err(InputError::new(cause).help("leave the model out"));
    }
    if !bears_on_angle {
        turntable.share(&case);
    }
    let at_angles = across_cores(&plan.angles, |&alpha| Ok(Point::new(alpha, None, turntable.at(alpha)?)));
    let at_lifts = plan.lifts.iter().map(|&lift| Ok(Point::new(f64::NAN, Some(lift), case.clone())));
    Ok(Curve {
        points: at_angles.into_iter().chain(at_lifts).collect::<Result<_>>()?,
        trip: plan.trip,
        turntable,
        case,
    })
}

fn has_alpha_of_zero(case: &Case) -> bool {
    case.parameters.iter().any(|(name, value)| name == "alpha" && *value == 0.0)
}

fn stem(shape: &str) -> Cow<'_, str> {
    Path::new(shape).file_stem().unwrap_or_default().to_string_lossy()
}

/// Its title is the name of the aerofoil.
fn case_text(plan: &PolarPlan, reynolds: f64) -> Result<String> {
    let (name, mesh) = name_and_mesh(plan)?;
    let title = toml::Value::from(if name.is_empty() { stem(&plan.shape).into() } else { name });
    let intensity = plan.intensity.map_or(String::new(), |intensity| format!(", intensity = {intensity:e}"));
    let trip = plan.trip.map_or(String::new(), |trip| format!(", trip = {trip:?}"));
    Ok(format!(
        r#"title = {title}
parameters.alpha = 0
fluid.viscosity = {viscosity:e}
turbulence.model = "{model}"
{mesh}
boundary.aerofoil = {{ type = "wall"{trip} }}
boundary.farfield = {{ type = "farfield", speed = 1, angle = "alpha"{intensity} }}
solver.max_iterations = 1000
"#,
        viscosity = reynolds.recip(),
        model = if plan.transition { TRANSITION_MODEL } else { "spalart-allmaras" },
    ))
}

/// Several elements go to the outline mesher.
fn name_and_mesh(PolarPlan { shape, flap, .. }: &PolarPlan) -> Result<(String, String)> {
    let path = Path::new(shape);
    let flap = flap.map(|[hinge, angle]| format!("\nmesh.flap = [{hinge:?}, {angle:?}]"));
    let one = |aerofoil: Aerofoil, shape: &toml::Value| {
        (aerofoil.name, format!("mesh.aerofoil = {shape}{}", flap.as_deref().unwrap_or_default()))
    };
    if let Some(named) = Aerofoil::named(shape, Path::new("")) {
        return Ok(one(named?, &shape.as_str().into()));
    }
    // The case is written out with the results, and must find the file from there.
    let file = toml::Value::from(&*std::path::absolute(path).unwrap_or(path.into()).to_string_lossy());
    let source = text::read(path)?;
    let Some(Elements { name, count, chord, nose }) = Elements::of(&source) else {
        return Ok(one(Aerofoil::parse(&source)?, &file));
    };
    if flap.is_some() {
        let cause = format!("`{shape}` has {count} elements, and a plain flap is for one");
        return Err(InputError::new(cause).help("turn the flap's points in the file"));
    }
    let mesh = format!(
        "mesh.outline = [{{ file = {file}, name = \"{WALL}\" }}]\nmesh.scale = {:?}\nreference = {{ length = 1, moment_centre = [{:?}, {:?}] }}",
        chord.recip(),
        nose[0] / chord + 0.25,
        nose[1] / chord,
    );
    Ok((format!("{name} ({count} elements, chord {chord})").trim_start().into(), mesh))
}
