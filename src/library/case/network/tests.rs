use proptest::prelude::*;

use super::layers::arrange;
use super::tensors::{Tensor, Tensors, from_half};
use super::*;

type Shapes<'a> = &'a [(&'a str, &'a [usize])];

fn tensors(list: Shapes) -> Vec<Tensor> {
    list.iter().map(|&(name, shape)| Tensor { name: name.into(), shape: shape.into() }).collect()
}

fn file(header: &str, data: &[u8]) -> Vec<u8> {
    [&(header.len() as u64).to_le_bytes(), header.as_bytes(), data].concat()
}

#[test]
fn the_names_of_each_library_give_the_same_layers() {
    let by_units: [&[usize]; 6] = [&[4, 2], &[4], &[4, 4], &[4], &[3, 4], &[3]];
    let by_inputs: [&[usize]; 6] = [&[2, 4], &[4], &[4, 4], &[4], &[4, 3], &[3]];
    for (names, has_rows_of_units) in [
        ("0.weight 0.bias 2.weight 2.bias 10.weight 10.bias", true),
        ("input.weight input.bias hidden.weight hidden.bias head.weight head.bias", true),
        (
            "params/Dense_0/kernel params/Dense_0/bias params/Dense_1/kernel params/Dense_1/bias out/kernel out/bias",
            false,
        ),
        ("mlp/~/linear/w mlp/~/linear/b mlp/~/linear_1/w mlp/~/linear_1/b mlp/~/linear_2/w mlp/~/linear_2/b", false),
        ("W1 b1 W2 b2 W3 b3", true),
        ("0.weight 0.bias 1.weight 1.bias 2.weight 2.bias", false),
    ] {
        let list: Vec<_> = names.split(' ').zip(if has_rows_of_units { by_units } else { by_inputs }).collect();
        let found = arrange(&tensors(&list), 2, 3).unwrap_or_else(|error| panic!("{names}: {error}"));
        assert_eq!(found.widths, [2, 4, 4, 3], "{names}");
        // The second number of the square matrix, which follows 12 others.
        assert_eq!(found.places[13], if has_rows_of_units { 12 + 2 } else { 12 + 5 + 1 }, "{names}");
    }
}

#[test]
fn tensors_that_are_no_network_are_refused() {
    let refusals: [(Shapes, &str); 9] = [
        (&[], "has 0 layers"),
        (&[("0.weight", &[4, 2]), ("1.weight", &[2, 5])], "do not lead from 2 inputs to 2 outputs"),
        (&[("0.weight", &[2, 2]), ("0.bias", &[3])], "do not lead"),
        (&[("w", &[2, 2])], "more than one way"),
        (&[("first.weight", &[2, 2]), ("last.weight", &[2, 2])], "more than one way"),
        (&[("0.weight", &[2, 2]), ("1.running_mean", &[2])], "`1.running_mean`"),
        (&[("0.weight", &[2, 2]), ("norm.weight", &[2])], "`norm.weight`"),
        (&[("0.weight", &[2, 2]), ("1.bias", &[2])], "`1.bias`"),
        (&[("0.weight", &[129, 2]), ("1.weight", &[2, 129])], "1 to 128 units"),
    ];
    for (list, words) in refusals {
        let error = arrange(&tensors(list), 2, 2).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(error.contains(words), "{list:?}: {error}");
    }
}

#[test]
fn every_precision_is_read() {
    let doubles = [1.5_f64, -0.15625].map(f64::to_le_bytes);
    let singles = [1.5_f32, -0.15625].map(f32::to_le_bytes);
    let all: [(_, &[u8]); 4] = [
        ("F64", doubles.as_flattened()),
        ("F32", singles.as_flattened()),
        ("BF16", &[0xc0, 0x3f, 0x20, 0xbe]),
        ("F16", &[0x00, 0x3e, 0x00, 0xb1]),
    ];
    for (dtype, data) in all {
        let header = format!(r#"{{"w":{{"dtype":"{dtype}","shape":[1,2],"data_offsets":[0,{}]}}}}"#, data.len());
        assert_eq!(Tensors::parse("net", &file(&header, data)).unwrap().numbers, [1.5, -0.15625], "{dtype}");
    }
    assert_eq!([1, 0x7bff].map(from_half), [2f64.powi(-24), 65504.0]);
    assert!(!from_half(0x7c00).is_finite());
}

#[test]
fn a_list_in_the_metadata_may_be_written_in_several_ways() {
    for text in [r#"["min(eta, 5)", "xi"]"#, "['min(eta, 5)', 'xi']", " min(eta, 5),xi"] {
        assert_eq!(entries(text), ["min(eta, 5)", "xi"]);
    }
}

proptest! {
    #[test]
    fn a_changed_or_cut_file_gives_tensors_or_a_message(at in 0..200usize, byte: u8, is_cut: bool) {
        let own = Tensors { tensors: tensors(&[("0.bias", &[1]), ("0.weight", &[1, 2])]), numbers: vec![1.0, 2.0, 3.0], ..Tensors::default() };
        let mut bytes = own.bytes();
        prop_assert_eq!(&Tensors::parse("net", &bytes).unwrap().numbers, &own.numbers);
        let at = at % bytes.len();
        if is_cut { bytes.truncate(at) } else { bytes[at] = byte }
        match Tensors::parse("net", &bytes) {
            Ok(read) => {
                prop_assert!(!is_cut && read.numbers.len() == 3);
                drop(arrange(&read.tensors, 2, 1));
            }
            Err(error) => prop_assert!(error.to_string().contains("help")),
        }
    }
}
