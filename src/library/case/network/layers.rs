//! Which of some named tensors are the layers of a network, in which order, and which way round.
//!
//! A file does not say so. Layers whose names differ in numbers alone follow those numbers, and the shapes must settle the rest.

use std::collections::BTreeMap;

use super::tensors::Tensor;
use rans2d_input::{InputError, Result};

pub const MOST_LAYERS: usize = 8;
pub const MOST_UNITS: usize = 128;

/// What the last word of a tensor's name says of it.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// A row for each unit, as in PyTorch and Equinox.
    Weight,
    /// A row for each input, as in Flax and Keras.
    Kernel,
    /// Either, as people please.
    Matrix,
    Bias,
}

const ROLES: [(&str, Role); 7] = [
    ("weight", Role::Weight),
    ("kernel", Role::Kernel),
    ("weights", Role::Matrix),
    ("w", Role::Matrix),
    ("bias", Role::Bias),
    ("biases", Role::Bias),
    ("b", Role::Bias),
];

/// A tensor, and the place of its first number among those of all.
type Placed<'a> = (&'a Tensor, usize);

#[derive(Clone, Copy)]
struct Layer<'a> {
    matrix: Placed<'a>,
    role: Role,
    bias: Option<Placed<'a>>,
}

/// The layers of a network, and whether each matrix is the transpose of what its name suggests.
struct Chain<'a>(Vec<Layer<'a>>, bool);

pub struct Arrangement {
    /// Those of the perceptron.
    pub widths: Vec<usize>,
    /// The place among its weights of each number of the tensors. A bias that they lack is zero.
    pub places: Vec<usize>,
}

pub fn arrange(tensors: &[Tensor], inputs: usize, outputs: usize) -> Result<Arrangement> {
    let series = series(tensors)?;
    let series: Vec<&[Layer]> = series.iter().map(Vec::as_slice).collect();
    let [mut as_named, mut transposed] = [false, true].map(|is_transposed| {
        let mut found = Vec::new();
        search(&series, Chain(Vec::new(), is_transposed), [inputs, outputs], &mut found);
        found
    });
    if as_named.is_empty() || series.concat().iter().any(|layer| layer.role == Role::Matrix) {
        as_named.append(&mut transposed);
    }
    let shapes = || {
        let shape = |layer: &Layer| format!("{} is {:?}", quoted(layer.matrix.0), layer.matrix.0.shape);
        series.concat().iter().map(shape).collect::<Vec<_>>().join(", ")
    };
    match &as_named[..] {
        [chain] => Ok(chain.arrangement(inputs, tensors.iter().map(Tensor::count).sum())),
        [] => Err(InputError::new(format!("the layers do not lead from {inputs} inputs to {outputs} outputs: {}", shapes()))
            .help("check `inputs` and `outputs`; each layer takes the units of the one before, and has a bias for each of its own")),
        _ => Err(InputError::new(format!("the layers fit together in more than one way: {}", shapes()))
            .help("number them in their order, as `0.weight` of (units, inputs) or as `0.kernel` of (inputs, units)")),
    }
}

fn quoted(tensor: &Tensor) -> String {
    format!("`{}`", tensor.name.escape_debug())
}

/// The role of a tensor, and the other words and the numbers of its name.
fn read_name(name: &str) -> Option<(Role, Vec<String>, Vec<u64>)> {
    let runs = |belongs: fn(char) -> bool| name.split(move |letter| !belongs(letter)).filter(|run| !run.is_empty());
    let mut words: Vec<String> = runs(char::is_alphabetic).map(str::to_lowercase).collect();
    let last = words.pop()?;
    let numbers = runs(|letter| letter.is_ascii_digit()).map(|digits| digits.parse().ok()).collect::<Option<_>>()?;
    Some((ROLES.iter().find(|role| role.0 == last)?.1, words, numbers))
}

/// The layers whose names have the same words, in the order of their numbers.
fn series(tensors: &[Tensor]) -> Result<Vec<Vec<Layer<'_>>>> {
    let stray = |tensor: &Tensor| {
        InputError::new(format!("{}, of the shape {:?}, is no part of a dense layer", quoted(tensor), tensor.shape)).help(
            "a layer is a matrix such as `0.weight` or `Dense_0/kernel`, with its `bias`; put any scaling into `inputs`",
        )
    };
    let (mut layers, mut biases, mut first) = (BTreeMap::new(), Vec::new(), 0);
    for tensor in tensors {
        let (role, words, numbers) = read_name(&tensor.name).ok_or_else(|| stray(tensor))?;
        if tensor.shape.iter().any(|size| !(1..=MOST_UNITS).contains(size)) {
            let cause = format!("{} has the shape {:?}", quoted(tensor), tensor.shape);
            return Err(InputError::new(cause).help(format!("give a layer 1 to {MOST_UNITS} units")));
        }
        if role == Role::Bias {
            biases.push(((words, numbers), (tensor, first)));
        } else if tensor.shape.len() != 2
            || layers.insert((words, numbers), Layer { matrix: (tensor, first), role, bias: None }).is_some()
        {
            return Err(stray(tensor));
        }
        first += tensor.count();
    }
    for (name, bias) in biases {
        layers.get_mut(&name).filter(|layer| layer.bias.is_none()).ok_or_else(|| stray(bias.0))?.bias = Some(bias);
    }
    if !(1..=MOST_LAYERS).contains(&layers.len()) {
        let cause = format!("the network has {} layers", layers.len());
        return Err(InputError::new(cause).help(format!("give it 1 to {MOST_LAYERS}")));
    }
    let layers = Vec::from_iter(layers);
    let alike = layers.chunk_by(|((words, _), _), ((next, _), _)| words == next);
    Ok(alike.map(|own| own.iter().map(|&(_, layer)| layer).collect()).collect())
}

/// Finds each way on from a `chain` that ends in `width` units, with all the layers that are `left` of each series.
fn search<'a>(left: &[&[Layer<'a>]], chain: Chain<'a>, [width, outputs]: [usize; 2], found: &mut Vec<Chain<'a>>) {
    let Chain(layers, is_transposed) = &chain;
    for (own, series) in left.iter().enumerate() {
        let Some((next, rest)) = series.split_first() else { continue };
        let [inputs, units] = next.sizes(*is_transposed);
        if inputs == width && next.bias.is_none_or(|(bias, _)| bias.count() == units) && found.len() < 2 {
            let left = [&left[..own], &[rest], &left[own + 1..]].concat();
            search(&left, Chain([layers, &[*next][..]].concat(), *is_transposed), [units, outputs], found);
        }
    }
    if width == outputs && left.iter().all(|series| series.is_empty()) {
        found.push(chain);
    }
}

impl Layer<'_> {
    fn has_row_for_each_unit(&self, is_transposed: bool) -> bool {
        (self.role == Role::Weight) != is_transposed
    }

    /// Its inputs and its units.
    fn sizes(&self, is_transposed: bool) -> [usize; 2] {
        let shape = &self.matrix.0.shape;
        if self.has_row_for_each_unit(is_transposed) { [shape[1], shape[0]] } else { [shape[0], shape[1]] }
    }
}

impl Chain<'_> {
    fn arrangement(&self, inputs: usize, numbers: usize) -> Arrangement {
        let (Self(layers, is_transposed), mut widths, mut places) = (self, vec![inputs], vec![0; numbers]);
        let mut next = 0..;
        for layer in layers {
            let [inputs, units] = layer.sizes(*is_transposed);
            let [by_unit, by_input] =
                if layer.has_row_for_each_unit(*is_transposed) { [inputs, 1] } else { [1, units] };
            for unit in 0..units {
                let of_inputs = (0..inputs).map(|input| Some(layer.matrix.1 + unit * by_unit + input * by_input));
                for (number, place) in
                    [layer.bias.map(|(_, first)| first + unit)].into_iter().chain(of_inputs).zip(&mut next)
                {
                    number.into_iter().for_each(|number| places[number] = place);
                }
            }
            widths.push(units);
        }
        Arrangement { widths, places }
    }
}
