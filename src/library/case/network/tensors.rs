//! Named arrays in the safetensors format: the length of a JSON header, the header, and the numbers.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use safetensors::{Dtype, SafeTensors};
use serde_json::json;

use rans2d_input::{InputError, Result, text};

/// Ample for the largest network in double precision.
const MOST_BYTES: u64 = 4 << 20;
const LENGTH_BYTES: usize = size_of::<u64>();

#[derive(Clone, PartialEq)]
pub struct Tensor {
    pub name: String,
    pub shape: Vec<usize>,
}

impl Tensor {
    pub fn count(&self) -> usize {
        self.shape.iter().product()
    }
}

#[derive(Clone, Default)]
pub struct Tensors {
    pub tensors: Vec<Tensor>,
    /// Those of each in turn, with the last index fastest.
    pub numbers: Vec<f64>,
    pub metadata: BTreeMap<String, String>,
}

impl Tensors {
    /// In the order of their names.
    pub fn read(path: &Path) -> Result<Self> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        let read = text::open(path, MOST_BYTES)?.take(MOST_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|error| InputError::new(format!("cannot read `{name}`: {error}")))?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(text::too_large(&name, MOST_BYTES));
        }
        Self::parse(&name, &bytes)
    }

    pub fn parse(file: &str, bytes: &[u8]) -> Result<Self> {
        text::check_is_no_stand_in(file, bytes)?;
        if bytes.get(LENGTH_BYTES) != Some(&b'{') {
            return Err(InputError::new(format!("`{file}` is not a safetensors file")).help(
                "save the weights with `safetensors.torch.save_file` or `safetensors.numpy.save_file`; \
                 the files of `torch.save`, `numpy.savez` and ONNX are not read",
            ));
        }
        let damaged = |cause: &dyn std::fmt::Display| {
            let cause = cause.to_string().escape_debug().to_string();
            InputError::new(format!("`{file}` is damaged: {cause}")).help("save or copy it again, as a binary file")
        };
        let (length, header) = SafeTensors::read_metadata(bytes).map_err(|error| damaged(&error))?;
        let mut all = Self {
            metadata: header.metadata().iter().flatten().map(|(a, b)| (a.into(), b.into())).collect(),
            ..Self::default()
        };
        for (name, info) in BTreeMap::from_iter(header.tensors()) {
            let own = bytes[LENGTH_BYTES + length..].get(info.data_offsets.0..info.data_offsets.1);
            let numbers = numbers(info.dtype, own.ok_or_else(|| damaged(&"a tensor lies beyond its end"))?);
            all.numbers.extend(numbers.ok_or_else(|| {
                InputError::new(format!("`{}` of `{file}` has the type {}", name.escape_debug(), info.dtype))
                    .help("save the weights of dense layers alone, as F64, F32, BF16 or F16")
            })?);
            all.tensors.push(Tensor { name, shape: info.shape.clone() });
        }
        Ok(all)
    }

    /// In double precision. The crate's own writer would put the metadata in another order each time.
    pub fn bytes(&self) -> Vec<u8> {
        let (mut header, mut end) = (json!({ "__metadata__": self.metadata }), 0);
        for tensor in &self.tensors {
            let offsets = [end, end + tensor.count() * size_of::<f64>()];
            header[&tensor.name] = json!({ "dtype": "F64", "shape": tensor.shape, "data_offsets": offsets });
            end = offsets[1];
        }
        let mut header = header.to_string().into_bytes();
        header.resize(header.len().next_multiple_of(size_of::<f64>()), b' ');
        let numbers = self.numbers.iter().flat_map(|number| number.to_le_bytes());
        (header.len() as u64).to_le_bytes().into_iter().chain(header).chain(numbers).collect()
    }
}

fn numbers(dtype: Dtype, bytes: &[u8]) -> Option<Vec<f64>> {
    let halves = || bytes.as_chunks().0.iter().map(|&half| u16::from_le_bytes(half));
    Some(match dtype {
        Dtype::F64 => bytes.as_chunks().0.iter().map(|&double| f64::from_le_bytes(double)).collect(),
        Dtype::F32 => bytes.as_chunks().0.iter().map(|&single| f32::from_le_bytes(single).into()).collect(),
        Dtype::BF16 => halves().map(|bits| f32::from_bits(u32::from(bits) << 16).into()).collect(),
        Dtype::F16 => halves().map(from_half).collect(),
        _ => return None,
    })
}

/// IEEE 754's binary16: a sign, five bits of exponent and ten of fraction.
pub(super) fn from_half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023) / 1024.0);
    let size = match exponent {
        0 => fraction * 2f64.powi(-14),
        31 => f64::NAN,
        _ => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 0 { size } else { -size }
}
