//! What is asked of a polar.

use std::ops::RangeInclusive;

use crate::study::sweep;
use rans2d_closure::transition::intensity_for;
use rans2d_input::{InputError, Result};
use rans2d_library::case::Overrides;

const MOST_POINTS: usize = 1000;
/// The best closure for free transition, and the N_crit of an average wind tunnel.
pub(super) const TRANSITION_MODEL: &str = "spalart-allmaras-en";
const USUAL_NCRIT: f64 = 9.0;

/// The options of `rans2d polar`, for [`Polar::planned`](super::Polar::planned). Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PolarPlan {
    /// A NACA name, or the path of a file of coordinates.
    pub shape: String,
    /// The Reynolds numbers of the chord.
    pub reynolds: Vec<f64>,
    /// The angles of attack in degrees, unless there are `lifts`.
    pub angles: Vec<f64>,
    /// The lift coefficients for which the angle is found.
    pub lifts: Vec<f64>,
    /// Takes the best closure for free transition. So do `trip` and `ncrit`, unless the overrides name another.
    pub transition: bool,
    /// That of the turbulence at the aerofoil.
    pub intensity: Option<f64>,
    /// The N of the e^N method, in place of an intensity.
    pub ncrit: Option<f64>,
    /// The x/c at which the upper and the lower layer turn turbulent at the latest.
    pub trip: Option<[f64; 2]>,
    /// The x/c of a plain flap's hinge, and its angle in degrees downwards.
    pub flap: Option<[f64; 2]>,
    /// In their formulas `alpha` is the angle.
    pub overrides: Overrides,
}

impl PolarPlan {
    /// With its lists in rising order, and its closure and intensity settled.
    pub(super) fn checked(&self) -> Result<Self> {
        let clash = |cause: &str| Err(InputError::new(cause).help("give one of them"));
        match self {
            _ if !self.angles.is_empty() && !self.lifts.is_empty() => {
                return clash("a polar is given both angles and lifts");
            }
            Self { intensity: Some(_), ncrit: Some(_), .. } => return clash("N_crit and the intensity set each other"),
            Self { transition: true, overrides: Overrides { model: Some(_), .. }, .. } => {
                return clash("`transition` chooses the closure, and so does `model`");
            }
            _ => {}
        }
        let mut plan = self.clone();
        plan.reynolds =
            listed("Reynolds number", &self.reynolds, 1.0..=1e10, "give a number from 1 to 1e10, such as 3e6")?;
        match self.lifts.is_empty() {
            true => {
                plan.angles =
                    listed("angle", &self.angles, -90.0..=90.0, "each must be a number of degrees from -90 to 90")?
            }
            false => {
                plan.lifts = listed("lift", &self.lifts, -10.0..=10.0, "each must be a coefficient from -10 to 10")?
            }
        }
        if let Some(intensity) = self.intensity {
            check_range("the intensity", intensity, 1e-6..=0.2, "give a fraction from 1e-6 to 0.2: 0.1 % is 0.001")?;
        }
        if let Some(ncrit) = self.ncrit {
            check_range("N_crit", ncrit, 0.5..=20.0, "give a number from 0.5 to 20: an average wind tunnel has 9")?;
        }
        for place in self.trip.into_iter().flatten() {
            check_range("a trip's x/c", place, 0.0..=1.0, "give a share of the chord from 0 to 1, where 1 is no trip")?;
        }
        if (self.transition || self.trip.is_some() || self.ncrit.is_some()) && self.overrides.model.is_none() {
            plan.transition = true;
            plan.ncrit = self.ncrit.or(self.intensity.is_none().then_some(USUAL_NCRIT));
        }
        plan.intensity = self.intensity.or(plan.ncrit.map(intensity_for));
        Ok(plan)
    }
}

fn check_range(what: &str, value: f64, range: RangeInclusive<f64>, remedy: &str) -> Result<()> {
    if range.contains(&value) { Ok(()) } else { Err(InputError::new(format!("{what} is {value:?}")).help(remedy)) }
}

fn listed(what: &str, values: &[f64], range: RangeInclusive<f64>, remedy: &str) -> Result<Vec<f64>> {
    values.iter().try_for_each(|&value| check_range(&format!("one {what}"), value, range.clone(), remedy))?;
    let mut values: Vec<f64> = values.iter().map(|value| value + 0.0).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    match values.len() {
        1..=MOST_POINTS => Ok(values),
        count => {
            Err(InputError::new(format!("the polar has {count} {what}s")).help(format!("give from 1 to {MOST_POINTS}")))
        }
    }
}

/// From values and ranges as in a sweep. `what` they are is for an error.
pub fn numbers(what: &str, list: &str) -> Result<Vec<f64>> {
    let error = |cause: &str| {
        InputError::new(format!("cannot read the {what} `{list}`: {cause}")).help("write 0,4,8 or FIRST:LAST:STEP")
    };
    let number = |value: &String| value.parse().map_err(|_| error("each must be a number"));
    sweep::list(list).map_err(error)?.iter().map(number).collect()
}
