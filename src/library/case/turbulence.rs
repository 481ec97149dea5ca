//! The `[turbulence]` table.

use std::sync::Arc;

use super::item::Item;
use super::network::{self, CaseNetwork};
use rans2d_closure::{CATALOGUE, CUSTOM, Model, ModelError, WallTreatment};
use rans2d_input::Result;
use rans2d_input::formula::{Formula, FormulaError};

pub const WALLS: &[(&str, WallTreatment)] =
    &[("functions", WallTreatment::Functions), ("resolved", WallTreatment::Resolved)];

pub fn model_names() -> Vec<&'static str> {
    CATALOGUE.iter().map(|entry| entry.name).chain([CUSTOM]).collect()
}

/// The name of a model, which need not be the one in use.
pub fn known_name<'a>(item: Item<'a>) -> Result<&'a str> {
    match rans2d_closure::build(item.text()?, &[]) {
        Ok(_) | Err(ModelError::NoRelation) => item.text(),
        Err(error) => Err(item.error(error.to_string(), error.remedy())),
    }
}

/// That of the model `custom`, if it has one.
pub fn network(turbulence: Item) -> Result<Option<CaseNetwork>> {
    let Some(table) = turbulence.get("network") else { return Ok(None) };
    if turbulence.require("model", "\"custom\"")?.text()? != CUSTOM {
        table.warn(format!("the network is not used: the model is not `{CUSTOM}`"));
        return Ok(None);
    }
    if turbulence.get("relation").is_some() {
        return Err(table.key_error("`relation` stands on k-epsilon, and a network on SST", "give only one of them"));
    }
    network::read(table, turbulence.get("on_sst")).map(Some)
}

pub fn read(turbulence: Item, network: Option<&CaseNetwork>) -> Result<Model> {
    let name = turbulence.require("model", "\"k-epsilon\"")?;
    let model = name.text()?;
    match [turbulence.get("relation"), turbulence.get("on_sst")] {
        tables if model != CUSTOM => {
            let unused = format!("the relation is not used: the model is not `{CUSTOM}`");
            tables.into_iter().flatten().for_each(|table| table.warn(unused.clone()));
        }
        [Some(_), Some(on_sst)] => {
            return Err(
                on_sst.key_error("`relation` stands on k-epsilon, and `on_sst` on SST", "give only one of them")
            );
        }
        [Some(relation), None] => {
            let wall = relation.read("wall", |wall| wall.choice(WALLS))?.unwrap_or(WallTreatment::Functions);
            let formulas = formulas(relation, rans2d_closure::relation_formula)?;
            return with_coefficients(turbulence, name, |given| rans2d_closure::build_custom(formulas, wall, given));
        }
        [None, None] if network.is_none() => {}
        [None, on_sst] => {
            let formulas = on_sst.map_or(Ok(Vec::new()), |table| formulas(table, rans2d_closure::sst_formula))?;
            let network = network.map(|network| Arc::clone(&network.evaluated));
            let build = |given: &_| rans2d_closure::build_custom_on_sst(&formulas, network, given);
            return with_coefficients(turbulence, name, build);
        }
    }
    with_coefficients(turbulence, name, |coefficients| rans2d_closure::build(model, coefficients))
}

/// From a key, its text and the case's parameters.
type Parser = fn(&str, &str, &[(String, f64)]) -> std::result::Result<Formula, FormulaError>;

fn formulas<'a>(table: Item<'a>, parse: Parser) -> Result<Vec<(&'a str, Formula)>> {
    let formula = |item: Item<'a>| {
        let as_number = || item.number().map(|number| format!("{number:?}"));
        let text = item.node.as_text().map_or_else(as_number, |text| Ok(text.into()))?;
        Ok((item.key(), parse(item.key(), &text, &item.scope.parameters).map_err(|error| item.formula_error(error))?))
    };
    table.entries().filter(|item| item.key() != "wall").map(formula).collect()
}

/// Builds the model that `name` gives with the `coefficients` of `table`.
pub fn with_coefficients<T>(
    table: Item,
    name: Item,
    build: impl FnOnce(&[(String, f64)]) -> std::result::Result<T, ModelError>,
) -> Result<T> {
    let given: Vec<Item> = table.get("coefficients").into_iter().flat_map(Item::entries).collect();
    let values = given.iter().map(|item| Ok((item.key().to_owned(), item.number()?))).collect::<Result<Vec<_>>>()?;
    build(&values).map_err(|error| match given.iter().find(|item| Some(item.key()) == error.coefficient()) {
        Some(item) => item.key_error(error.to_string(), error.remedy()),
        None => name.error(error.to_string(), error.remedy()),
    })
}
