//! The derivatives of a figure with respect to the numbers of a solution, by differences.
//!
//! Most figures read few of those numbers. They are found by halving: a part of an array is let go as soon as shaking
//! all of it leaves the figure exactly as it was.

use std::ops::Range;

use super::{Flow, Results, Wall, profile};
use crate::case::MeasuredAlong;
use rans2d_base::tensor::{Vector, norm};
use rans2d_solver::{FacePart, Series, Weights};

/// Over the largest number of its kind.
const STEP: f64 = 1e-6;
/// So few numbers are not worth halving.
const FEW: usize = 8;

/// A figure of a run.
pub struct Reading {
    pub reads: Reads,
    pub value: Box<Figure>,
}

pub type Figure = dyn Fn(&Results) -> Option<f64> + Send + Sync;

#[derive(Clone, Copy)]
pub enum Reads {
    Table(MeasuredAlong),
    /// The forces on the wall of this patch, which are far quicker to find than its table.
    Loads(usize),
    /// Cells and faces, but no table.
    Flow,
    /// The volume average of the velocity, with these weights.
    MeanVelocity(Vector),
}

/// The weights on the solver's numbers; `None` if the figure ends at the slightest change.
pub fn linearised(results: &Results, reading: &Reading) -> Option<Weights> {
    let flow = &results.flow;
    if let Reads::MeanVelocity(weights) = reading.reads {
        return Some(of_mean(flow, |_| weights));
    }
    let mut search = Search { reading, results: results.with_flow_alone(), value: 0.0 };
    search.value = search.read()?;
    let mut weights = search.through_reference_velocity()?;
    let all = flow.solution.series();
    let largest: Vec<f64> =
        all.iter().map(|(series, _)| search.numbers(series).fold(0.0, |most, value| value.abs().max(most))).collect();
    // A step of the pressure must also stand out from the rounding of the ambient one.
    let pressure = (flow.dynamic_pressure() + flow.case.units.ambient_pressure.abs()) / flow.case.units.stress_scale();
    for (series, len) in &all {
        let alike = all.iter().zip(&largest).filter(|((other, _), _)| kind(other) == kind(series));
        let least = if kind(series) == "p" { pressure } else { 0.0 };
        let (step, mut slopes) = (STEP * alike.fold(least, |most, (_, &own)| own.max(most)), vec![0.0; *len]);
        search.among(series, 0..*len, step, &mut slopes)?;
        if slopes.iter().any(|&slope| slope != 0.0) {
            weights.push((series.clone(), slopes));
        }
    }
    Some(weights)
}

/// Arrays of one kind share their step, since one of them may hold nothing but rounding errors.
fn kind(series: &Series) -> &str {
    match series {
        Series::Field(name) if ["v", "w"].contains(&name.as_str()) => "u",
        Series::Field(name) => name,
        Series::EddyViscosity => "nut",
        Series::Stress(_) => "stress",
        Series::DrivingForce => "driving force",
        Series::Face(_, FacePart::Velocity(_)) => "u",
        Series::Face(_, FacePart::Pressure | FacePart::NormalStress) => "p",
        Series::Face(_, FacePart::Scalar) => "T",
        Series::Face(_, FacePart::Shear(_)) => "shear",
        Series::Face(_, FacePart::FlowRate) => "flow rate",
        Series::Face(_, FacePart::YPlus) => "y+",
        Series::Face(_, FacePart::ScalarFlux) => "heat flux",
    }
}

/// The weights of the volume average of a function of the velocity that has this `slope`.
fn of_mean(flow: &Flow, slope: impl Fn(Vector) -> Vector) -> Weights {
    let (cells, velocity) = (0..flow.cells.centres.len(), flow.velocity());
    let total: f64 = flow.fluid_cells().map(|cell| flow.volume(cell)).sum();
    let of_component = |(axis, name): (usize, &str)| {
        let weights = cells.clone().map(|cell| slope(velocity(cell))[axis] * flow.volume(cell) / total);
        (Series::Field(name.into()), weights.collect())
    };
    ["u", "v", "w"].into_iter().enumerate().map(of_component).collect()
}

struct Search<'a> {
    reading: &'a Reading,
    /// A copy to shake.
    results: Results,
    value: f64,
}

impl Search<'_> {
    fn numbers(&mut self, series: &Series) -> impl Iterator<Item = &mut f64> + use<'_> {
        self.results.flow.solution.numbers(series)
    }

    /// Works out again what the figure reads, but for the mean speed of the fluid.
    fn read(&mut self) -> Option<f64> {
        let Results { flow, walls, profiles, .. } = &mut self.results;
        flow.read_boundaries();
        match self.reading.reads {
            Reads::Loads(_) if !walls.is_empty() => walls[0].renew_loads(flow),
            Reads::Loads(patch) | Reads::Table(MeasuredAlong::Wall(patch)) => *walls = vec![Wall::new(flow, patch)],
            Reads::Table(MeasuredAlong::Line(line)) => profiles[line] = profile::sample(flow, &flow.case.lines[line]),
            Reads::Flow | Reads::MeanVelocity(_) => {}
        }
        (self.reading.value)(&self.results).filter(|value| value.is_finite())
    }

    /// Where the case sets no speed, the mean speed is the reference, and every cell has a part in it.
    fn through_reference_velocity(&mut self) -> Option<Weights> {
        if !self.results.flow.rests_on_mean_speed() {
            return Some(Weights::new());
        }
        let speed = self.results.flow.reference_velocity;
        let [ahead, behind, _] = [1.0 + STEP, 1.0 - STEP, 1.0].map(|factor| {
            self.results.flow.reference_velocity = factor * speed;
            self.read()
        });
        let (slope, flow) = ((ahead? - behind?) / (2.0 * STEP * speed), &self.results.flow);
        let of_speed = |velocity: Vector| velocity.map(|part| slope * part / norm(velocity).max(f64::MIN_POSITIVE));
        Some(if slope != 0.0 { of_mean(flow, of_speed) } else { Weights::new() })
    }

    fn shaken(&mut self, series: &Series, part: Range<usize>, by: impl Fn(usize) -> f64) -> Option<f64> {
        let numbers = self.numbers(series).skip(part.start).zip(part.clone());
        let before: Vec<f64> = numbers.map(|(number, at)| std::mem::replace(number, *number + by(at))).collect();
        let value = self.read();
        self.numbers(series).skip(part.start).zip(before).for_each(|(number, before)| *number = before);
        value
    }

    fn among(&mut self, series: &Series, part: Range<usize>, step: f64, slopes: &mut [f64]) -> Option<()> {
        // Uneven steps, so that no two cancel.
        if step == 0.0 || self.shaken(series, part.clone(), |at| step * (1.5 + (at as f64).sin()))? == self.value {
            return Some(());
        }
        if part.len() > FEW {
            let middle = part.start + part.len() / 2;
            self.among(series, part.start..middle, step, slopes)?;
            return self.among(series, middle..part.end, step, slopes);
        }
        for at in part {
            let [ahead, behind] = [step, -step].map(|step| self.shaken(series, at..at + 1, |_| step));
            slopes[at] = (ahead? - behind?) / (2.0 * step);
        }
        Some(())
    }
}
