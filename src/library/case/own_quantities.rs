//! `[quantities]`: the user's own formulas of the results.

use super::item::Item;
use rans2d_input::formula::{self, Formula};
use rans2d_input::{Place, Result};

/// Each may use all before it, and the work of one grows with the ways down that chain.
const MOST_USES: usize = 300;
/// The names that formulas, the history and a sweep's table have for other things.
const RESERVED_NAMES: [&str; 7] = ["pi", "t", "status", "error", "id", "note", "model"];

#[derive(Clone, Debug)]
pub struct OwnQuantity {
    pub name: String,
    pub place: Place,
    /// The quantities that it reads, and where it names each.
    pub inputs: Vec<(String, Place)>,
    /// Its variables are the inputs.
    pub formula: Formula,
    /// How many quantities it reads, with those that they read.
    uses: usize,
}

pub fn read(case: Item) -> Result<Vec<OwnQuantity>> {
    let (mut all, table) = (Vec::new(), case.get("quantities"));
    for item in table.into_iter().flat_map(Item::entries) {
        check_name(item)?;
        let own = read_formula(item, &all)?;
        let is_later = |name: &str| table.is_some_and(|table| table.get(name).is_some()) && find(&all, name).is_none();
        if let Some((name, _)) = own.inputs.iter().find(|input| is_later(without_statistic(&input.0))) {
            return Err(item.error(format!("`{name}` is not known yet"), "a quantity may use only those above it"));
        }
        if own.uses > MOST_USES {
            return Err(
                item.error(format!("this formula comes to more than {MOST_USES} quantities"), "shorten the chain")
            );
        }
        all.push(own);
    }
    Ok(all)
}

fn find<'a>(all: &'a [OwnQuantity], name: &str) -> Option<&'a OwnQuantity> {
    all.iter().find(|own| own.name == name)
}

fn check_name(item: Item) -> Result<()> {
    let name = item.key();
    let remedy = if !formula::is_name(name) {
        "use letters, digits and `_`, starting with a letter"
    } else if item.scope.parameters.iter().any(|parameter| parameter.0 == name) {
        "a parameter has that name: choose another"
    } else if RESERVED_NAMES.contains(&name) {
        "formulas or the tables of results have that name: choose another"
    } else {
        return Ok(());
    };
    Err(item.key_error(format!("a quantity cannot be named `{name}`"), remedy))
}

fn read_formula(item: Item, earlier: &[OwnQuantity]) -> Result<OwnQuantity> {
    let (text, place) = (item.node.as_text().unwrap_or_default(), &item.node.place);
    let known: Vec<&str> = formula::braced(text).chain(earlier.iter().map(|own| own.name.as_str())).collect();
    // With the parameters as variables, the inputs do not depend on their values.
    let parameters = item.scope.parameters.iter().map(|parameter| parameter.0.as_str());
    let variables: Vec<&str> = known.iter().copied().chain(parameters).collect();
    let unbound = Formula::parse(if item.is_text() { text } else { "0" }, &variables, &[]).map_err(|error| {
        let (is_unknown, error) = (error.cause.starts_with("unknown name"), item.formula_error(error));
        if is_unknown { error.help("a result stands in braces, as in `{inlet.pressure}`") } else { error }
    })?;
    let used: Vec<&str> = (0..known.len()).filter(|&slot| unbound.uses(slot)).map(|slot| known[slot]).collect();
    let input = |written: &&str| {
        let part = place.text().find(written).map(|start| place.part(start..start + written.len()));
        (written.trim_matches(['{', '}']).trim().to_owned(), part.unwrap_or_else(|| place.clone()))
    };
    let inputs: Vec<(String, Place)> = used.iter().map(input).collect();
    Ok(OwnQuantity {
        name: item.key().into(),
        place: item.node.key_place.clone(),
        uses: inputs.iter().map(|input| 1 + find(earlier, without_statistic(&input.0)).map_or(0, |own| own.uses)).sum(),
        inputs,
        formula: item.formula(&used)?,
    })
}

fn without_statistic(name: &str) -> &str {
    [".mean", ".rms", ".min", ".max"].into_iter().find_map(|figure| name.strip_suffix(figure)).unwrap_or(name)
}
