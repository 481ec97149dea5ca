//! A weighted sum of a run's fields, columns and quantities, and the weights on the solution that it comes to.

use super::quantities::table_behind;
use super::results::components_of;
use super::sensitivity::{Figure, Reading, Reads, linearised};
use super::zones::ZoneTemperature;
use super::{Features, Quantity, Results, SCALAR_FLUXES, STRESSES, own};
use crate::case::{Case, MeasuredAlong, OwnQuantity};
use rans2d_input::{InputError, Result};
use rans2d_solver::{Series, Weights};

/// Figures of the run, or ones that count cells or sum over the whole mesh in turn.
const WITHOUT_GRADIENT: [&str; 6] =
    ["work_units", "mass_imbalance", "heat_imbalance", "unrealizable_share", "limited_share", "stream_function."];

pub struct Objective(Vec<Term>);

enum Term {
    /// One component, with a weight for each cell.
    Field(String, Vec<f64>),
    Reading(Reading),
    Zone(ZoneTemperature, f64),
    /// A formula with its weight, and the terms of its inputs, whose weights are those of the chain rule.
    Own(Quantity, f64, Objective),
}

impl Objective {
    /// Each term is the name of a field, of a column as `TABLE.COLUMN` or of a quantity, with a weight for each number.
    pub fn new(results: &Results, terms: &[(&str, &[f64])]) -> Result<Self> {
        let terms: Result<Vec<_>> =
            terms.iter().map(|&(name, weights)| Term::all_of(results, name.trim(), weights)).collect();
        Ok(Self(terms?.into_iter().flatten().collect()))
    }

    /// With a further term, which reads nothing but one table.
    pub fn with(mut self, along: MeasuredAlong, value: Box<Figure>) -> Self {
        self.0.push(Term::Reading(Reading { reads: Reads::Table(along), value }));
        self
    }

    pub fn value(&self, results: &Results) -> Option<f64> {
        self.0.iter().map(|term| term.value(results)).sum()
    }

    /// In the solver's units.
    pub fn weights(&self, results: &Results) -> Option<Weights> {
        let mut all = Weights::new();
        for term in &self.0 {
            match term {
                Term::Field(name, weights) => {
                    let scale = results.flow.field(name)?.scale();
                    all.push((series_of(name), weights.iter().map(|weight| weight * scale).collect()));
                }
                Term::Reading(reading) => all.extend(linearised(results, reading)?),
                Term::Zone(temperature, weight) => all.extend(temperature.weights(&results.flow, *weight)),
                Term::Own(.., inputs) => all.extend(inputs.weights(results)?),
            }
        }
        Some(all)
    }
}

impl Term {
    fn all_of(results: &Results, name: &str, weights: &[f64]) -> Result<Vec<Self>> {
        let refusal = |remedy: &str| Err(InputError::new(format!("`{name}` has no gradient")).help(remedy));
        let reads_flux = name.split(['.', '@', '=']).any(|word| SCALAR_FLUXES.contains(&word));
        if reads_flux && results.case().problem.scalar.as_ref().is_some_and(|scalar| scalar.flux.is_none()) {
            return refusal("the flux is not transported here: put the weights on `T`, or on a wall's `heat_flux`");
        }
        let own = results.case().own_quantity(name);
        let is_feature = Features::names(&results.flow).any(|own| own == name);
        if own.is_none() && (is_feature || WITHOUT_GRADIENT.iter().any(|start| name.starts_with(start))) {
            return refusal("put the weights on the fields of the flow, on columns or on other quantities");
        }
        let components = components_of(name);
        let is_quantity = weights.len() == 1 && Quantity::parse(results.case(), name).is_ok();
        let (terms, count) = if let Some(own) = own.filter(|_| is_quantity) {
            (vec![Self::of_formula(results, own, weights[0])?], 1)
        } else if components.iter().all(|name| results.flow.field(name).is_some()) {
            let own = |first: usize| weights.iter().skip(first).step_by(components.len()).copied().collect();
            let terms = components.iter().enumerate().map(|(first, &name)| Self::Field(name.into(), own(first)));
            (terms.collect(), components.len() * results.cell_centres().len())
        } else if let Some((along, values)) = column(results, name).filter(|_| !is_quantity) {
            let (name, weights) = (name.to_owned(), weights.to_vec());
            let value = move |results: &Results| Some(weighted(&weights, column(results, &name)?.1.iter().copied()));
            (vec![Self::Reading(Reading { reads: Reads::Table(along), value: Box::new(value) })], values.len())
        } else {
            (vec![Self::of_quantity(results.case(), name, weights.iter().sum())?], 1)
        };
        if weights.len() != count || !weights.iter().all(|weight| weight.is_finite()) {
            let cause = format!(
                "`{name}` takes {count} finite weights, but has {}",
                weights.iter().filter(|weight| weight.is_finite()).count()
            );
            return Err(InputError::new(cause).help("give the weights the shape of the values"));
        }
        if terms.iter().any(|term| term.value(results).is_none()) {
            return refusal("this run has no such figure, or a weight falls on a row that has no value");
        }
        Ok(terms)
    }

    fn of_formula(results: &Results, own: &OwnQuantity, weight: f64) -> Result<Self> {
        let value = |input: &(String, _)| Ok(results.quantity(&input.0)?.unwrap_or(f64::NAN));
        let slopes = own::slopes(own, &own.inputs.iter().map(value).collect::<Result<Vec<_>>>()?);
        let weights: Vec<[f64; 1]> = slopes.into_iter().map(|slope| [weight * slope]).collect();
        let terms: Vec<_> = own.inputs.iter().zip(&weights).map(|(input, weight)| (&*input.0, &weight[..])).collect();
        Ok(Self::Own(Quantity::parse(results.case(), &own.name)?, weight, Objective::new(results, &terms)?))
    }

    fn of_quantity(case: &Case, name: &str, weight: f64) -> Result<Self> {
        if let Some(temperature) = ZoneTemperature::named(case, name) {
            return Ok(Self::Zone(temperature, weight));
        }
        let quantity = Quantity::parse(case, name)
            .map_err(|error| error.help("a gradient also takes fields, like `U`, and columns, like `WALL.cf`"))?;
        let reads = match case.problem.drive {
            Some(drive) if name == "bulk_velocity" => Reads::MeanVelocity(drive.direction.map(|part| weight * part)),
            _ => match table_behind(case, name) {
                Some(MeasuredAlong::Wall(patch)) if is_load(name) => Reads::Loads(patch),
                table => table.map_or(Reads::Flow, Reads::Table),
            },
        };
        Ok(Self::Reading(Reading { reads, value: Box::new(move |results| Some(weight * quantity.of(results)?)) }))
    }

    fn value(&self, results: &Results) -> Option<f64> {
        let value = match self {
            Self::Field(name, weights) => weighted(weights, results.flow.field(name)?.iter()),
            Self::Reading(reading) => (reading.value)(results)?,
            Self::Zone(temperature, weight) => weight * temperature.of(&results.flow),
            Self::Own(quantity, weight, _) => weight * quantity.of(results)?,
        };
        value.is_finite().then_some(value)
    }
}

/// Whether a quantity of a wall is a force, a moment or one of their coefficients.
fn is_load(name: &str) -> bool {
    let own = name.rsplit('.').next().unwrap_or(name);
    ["cl", "cd", "cm", "cd_pressure", "cd_friction", "hinge_moment"].contains(&own)
        || own.contains("force_")
        || own.ends_with("torque")
}

/// A value without weight may be NaN.
fn weighted(weights: &[f64], values: impl Iterator<Item = f64>) -> f64 {
    weights.iter().zip(values).filter(|&(&weight, _)| weight != 0.0).map(|(weight, value)| weight * value).sum()
}

fn series_of(field: &str) -> Series {
    match STRESSES.iter().position(|&stress| stress == field) {
        Some(component) => Series::Stress(component),
        None if field == "nut" => Series::EddyViscosity,
        None => Series::Field(field.into()),
    }
}

/// The table and the values of `TABLE.COLUMN`.
fn column<'a>(results: &'a Results, name: &str) -> Option<(MeasuredAlong, &'a [f64])> {
    let (table, heading) = name.rsplit_once('.')?;
    let wall = results.walls.iter().find(|wall| wall.name() == table).map(|wall| MeasuredAlong::Wall(wall.patch));
    let along =
        wall.or_else(|| results.profiles.iter().position(|line| line.name() == table).map(MeasuredAlong::Line))?;
    Some((along, results.table_of(along)?.column(heading)?))
}
