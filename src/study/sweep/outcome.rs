//! How all the runs of a sweep stand.

use std::collections::BTreeSet;

use super::points::MODEL;
use super::{Plan, Row};
use rans2d_closure::Departure;
use rans2d_input::InputError;
use rans2d_library::case::{Case, Published};
use rans2d_library::output::digest;
use rans2d_library::post::headline_names;

/// A row for each run of a plan.
pub struct Outcome<'a> {
    pub(super) plan: &'a Plan,
    pub rows: Vec<Row>,
    /// Stands for all the runs in what they share.
    pub(super) case: Case,
    /// The columns of figures.
    pub(super) quantities: Vec<String>,
}

impl<'a> Outcome<'a> {
    pub fn new(plan: &'a Plan, rows: Vec<Row>) -> Result<Self, InputError> {
        let case = plan.first_sound_case()?;
        let mut quantities = plan.quantities.clone();
        if quantities.is_empty() {
            quantities = headline_names(&case);
            quantities.retain(|name| rows.iter().any(|row| row.quantity(name).is_some()));
        }
        Ok(Self { plan, rows, case, quantities })
    }

    pub fn is_converged(&self) -> bool {
        self.rows.iter().all(Row::is_converged)
    }

    /// A sentence for each model of the runs that departs from its published equations.
    pub(super) fn modifications(&self) -> BTreeSet<String> {
        let points = &self.plan.points;
        let varied = points.keys.iter().position(|key| key == MODEL).into_iter();
        let names: BTreeSet<&String> = varied.flat_map(|axis| points.rows.iter().map(move |row| &row[axis])).collect();
        let models = names.into_iter().filter_map(|name| rans2d_closure::build(name, &[]).ok());
        let mut case = self.case.clone();
        let of_networks = case.network.take_if(|_| points.keys.iter().any(|key| key.starts_with("turbulence.network")));
        let varies =
            "custom is a user's model, which rans2d has not validated: k-omega-sst with the network of each run.";
        models
            .filter_map(|model| Departure::notice(&model.name, &model.departures))
            .chain(of_networks.map(|_| varies.into()))
            .chain(digest::modifications(&case))
            .collect()
    }

    /// The published figures that hold for some run's closure, and for the parameters that are not varied.
    pub(super) fn published(&self) -> impl Iterator<Item = &Published> {
        let points = &self.plan.points;
        let is_run = move |model: &String| match points.keys.iter().position(|key| key == MODEL) {
            Some(axis) => points.rows.iter().any(|row| row[axis] == *model),
            None => *model == self.case.model.name,
        };
        let is_varied =
            move |name: &str| points.keys.iter().any(|key| key.strip_prefix("parameters.").unwrap_or(key) == name);
        let holds =
            move |parameter: &(String, f64)| is_varied(&parameter.0) || self.case.parameters.contains(parameter);
        self.case
            .all_published
            .iter()
            .filter(move |figure| figure.model.as_ref().is_none_or(is_run) && figure.at.iter().all(holds))
    }
}
