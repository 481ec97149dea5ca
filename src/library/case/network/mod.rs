//! The `[turbulence.network]` table.

mod layers;
mod tensors;
#[cfg(test)]
mod tests;
mod weights;

pub use weights::CaseNetwork;

use std::sync::Arc;

use super::item::Item;
use layers::{MOST_LAYERS, MOST_UNITS};
use rans2d_closure::{Activation, FEATURE_NAMES, MOST_OUTPUTS, SST_KEYS};
use rans2d_input::formula::{self, Formula};
use rans2d_input::{InputError, Result, choices, suggestion};
use tensors::{Tensor, Tensors};

/// `on_sst` holds the formulas beside it.
pub fn read(table: Item, on_sst: Option<Item>) -> Result<CaseNetwork> {
    let source = table.get("file").map_or_else(|| table.require_one_of(&["file", "hidden"]), Ok)?;
    let is_stored = source.key() == "file";
    let load = |path: &_| source.scope.kept.borrow_mut().content(path, || Tensors::read(path).map(Arc::new));
    let stored = if is_stored { source.file(load)? } else { Arc::default() };
    let said = Said { table, source, stored: &stored };

    let inputs = said.list("inputs", "[\"tanh(eta / 5)\", \"corner\"]")?;
    let inputs = inputs.into_iter().map(|word| Ok((word.text.clone(), word.input()?))).collect::<Result<Vec<_>>>()?;
    let outputs = outputs(&said.list("outputs", "[\"f_k\", \"beta2\"]")?, on_sst)?;
    let activation = match said.words("activation")?.as_deref() {
        Some([word]) => word.activation()?,
        None if !is_stored || stored.tensors.iter().filter(|tensor| tensor.shape.len() == 2).count() < 2 => {
            Activation::Tanh
        }
        _ => return Err(said.missing("activation", "\"tanh\"")),
    };
    let tensors = if is_stored { Tensors::clone(&stored) } else { untrained(source, inputs.len(), outputs.len())? };
    let mut network =
        CaseNetwork::new(tensors, inputs, outputs, activation).map_err(|error| error.at(&source.node.place))?;
    network.file = source.node.as_text().and_then(|path| path.rsplit(['/', '\\']).next()).map(String::from);
    Ok(network)
}

/// What the case says of a network, or else the metadata of its file.
struct Said<'a> {
    table: Item<'a>,
    source: Item<'a>,
    stored: &'a Tensors,
}

/// One entry of that.
struct Word<'a> {
    text: String,
    /// The entry itself, or the file that has it.
    item: Item<'a>,
}

impl<'a> Said<'a> {
    fn list(&self, key: &str, example: &str) -> Result<Vec<Word<'a>>> {
        self.words(key)?.filter(|words| !words.is_empty()).ok_or_else(|| self.missing(key, example))
    }

    fn missing(&self, key: &str, example: &str) -> InputError {
        let remedy =
            format!("give the like of `{key} = {example}` in [turbulence.network], or in the metadata of its file");
        self.table.get(key).unwrap_or(self.source).error(format!("the network has no `{key}`"), remedy)
    }

    fn words(&self, key: &str) -> Result<Option<Vec<Word<'a>>>> {
        let of_file = self.stored.metadata.get(key).map(|text| entries(text));
        let Some(given) = self.table.get(key) else {
            return Ok(of_file.map(|texts| texts.into_iter().map(|text| Word { text, item: self.source }).collect()));
        };
        let word = |item: Item<'a>| Ok(Word { text: item.text()?.trim().into(), item });
        let words = given.list().unwrap_or(vec![given]).into_iter().map(word).collect::<Result<Vec<_>>>()?;
        let bare = |text: &String| text.replace(' ', "");
        if let Some(texts) =
            of_file.filter(|texts| !texts.iter().map(bare).eq(words.iter().map(|word| bare(&word.text))))
        {
            given.warn(format!("the network was saved with other `{key}`: {texts:?}"));
        }
        Ok(Some(words))
    }
}

/// Metadata are texts, so a list comes as JSON, as Python prints it, or with commas alone.
fn entries(text: &str) -> Vec<String> {
    let (text, mut depth) = (text.trim(), 0);
    let parts = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text).split(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ',' && depth == 0
    });
    parts.map(|part| part.trim().trim_matches(['"', '\'']).trim().to_owned()).filter(|part| !part.is_empty()).collect()
}

impl Word<'_> {
    fn error(&self, cause: &str, remedy: impl Into<String>) -> InputError {
        let origin = if self.item.key() == "file" { " of the file's metadata" } else { "" };
        self.item.error(format!("`{}`{origin} {cause}", self.text.escape_debug()), remedy)
    }

    /// It knows no parameter, so that a network means the same in every case.
    fn input(&self) -> Result<Formula> {
        Formula::parse(&self.text, &FEATURE_NAMES, &[]).map_err(|error| match self.item.key() {
            "file" => self.error(&format!("is no formula in the features: {}", error.cause), error.remedy),
            _ => self.item.formula_error(error),
        })
    }

    fn activation(&self) -> Result<Activation> {
        let known = Activation::NAMED.iter().find(|known| known.0.eq_ignore_ascii_case(&self.text));
        let remedy = || format!("choose from {}", choices(Activation::NAMED.iter().map(|known| known.0)));
        known.map(|known| known.1).ok_or_else(|| self.error("is no activation", remedy()))
    }
}

fn outputs(words: &[Word], on_sst: Option<Item>) -> Result<Vec<&'static str>> {
    let mut outputs = Vec::new();
    for word in words {
        let key = SST_KEYS.into_iter().find(|&key| key == word.text);
        let key =
            key.ok_or_else(|| word.error("is no key of [turbulence.on_sst]", suggestion(&word.text, SST_KEYS)))?;
        let uses = |item: Item| item.node.as_text().is_some_and(|text| formula::names(text, key));
        if key.starts_with('g') && !on_sst.into_iter().flat_map(Item::entries).any(uses) {
            let remedy = format!("add [turbulence.on_sst] with the like of `f_k = \"1 + tanh({key})\"`");
            return Err(word.error("is a helper that no formula uses", remedy));
        }
        if outputs.contains(&key) || outputs.len() == MOST_OUTPUTS {
            return Err(word.error("is an output too many", format!("name at most {MOST_OUTPUTS}, and each once")));
        }
        outputs.push(key);
    }
    Ok(outputs)
}

/// The last layer is zero, so that it changes nothing. The others are spread evenly, with a variance of 1 / inputs.
fn untrained(hidden: Item, inputs: usize, outputs: usize) -> Result<Tensors> {
    let units = hidden.list().filter(|units| units.len() < MOST_LAYERS).ok_or_else(|| {
        hidden.error(format!("`hidden` must be a list of fewer than {MOST_LAYERS} numbers"), "write the like of [8, 8]")
    })?;
    let units = units.into_iter().map(|item| item.count_up_to(MOST_UNITS)).collect::<Result<Vec<_>>>()?;
    // Park and Miller's generator. A stored case means these very numbers.
    let (mut state, modulus) = (1_u64, 2_147_483_647);
    let mut random = || {
        state = state * 48_271 % modulus;
        2.0 * state as f64 / modulus as f64 - 1.0
    };
    let mut all = Tensors::default();
    for (number, layer) in [&[inputs], &units[..], &[outputs]].concat().windows(2).enumerate() {
        let size = if number < units.len() { (3.0 / layer[0] as f64).sqrt() } else { 0.0 };
        for (name, shape) in [("bias", vec![layer[1]]), ("weight", vec![layer[1], layer[0]])] {
            let tensor = Tensor { name: format!("{number}.{name}"), shape };
            all.numbers.extend((0..tensor.count()).map(|_| size * random() + 0.0));
            all.tensors.push(tensor);
        }
    }
    Ok(all)
}
