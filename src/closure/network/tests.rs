use super::*;

const CELLS: usize = 100;

fn network(activation: Activation) -> Network {
    let widths = vec![2, 5, 3, 2];
    let count = widths.windows(2).map(|layer| (layer[0] + 1) * layer[1]).sum::<usize>();
    let weights = (0..count).map(|at| (1.0 + (at * at) as f64).sin()).collect();
    let inputs = ["a", "a * b"].map(|text| Formula::parse(text, &["a", "b"], &[]).unwrap()).into();
    Network { inputs, outputs: vec!["f_k", "beta2"], perceptron: Perceptron { widths, activation, weights } }
}

fn features() -> Block<2> {
    [1.0, 2.3].map(|rate| std::array::from_fn(|cell| 2.0 * (rate * cell as f64).cos()))
}

#[test]
fn the_activations_have_their_values() {
    let at_minus_one_and_two: [[f64; 2]; 9] = [
        [-0.7615942, 0.9640276],
        [0.2689414, 0.8807971],
        [0.0, 2.0],
        [-0.01, 2.0],
        [-0.6321206, 2.0],
        [0.3132617, 2.1269280],
        [-0.2689414, 1.7615942],
        [-0.1586553, 1.9544997],
        [-0.1588080, 1.9545977],
    ];
    for (&(name, activation), expected) in Activation::NAMED.iter().zip(at_minus_one_and_two) {
        let mut values = [0.0; 2];
        activation.apply(&[-1.0, 2.0], &mut values);
        assert!(values.iter().zip(expected).all(|(ours, right)| (ours - right).abs() < 3e-7), "{name}: {values:?}");
        assert_eq!(activation.name(), name);
    }
}

#[test]
fn a_block_gives_the_bits_of_each_point() {
    let (network, features) = (network(Activation::Tanh), features());
    let block = network.along(&features, CELLS, None);
    for cell in 0..CELLS {
        assert_eq!(block.map(|column| column[cell]), network.at(&features.map(|feature| feature[cell])));
    }
}

#[test]
fn the_derivatives_by_the_weights_agree_with_differences() {
    let slopes: [Vec<f64>; 2] = [0.7, 1.9].map(|rate| (0..CELLS).map(|cell| (rate * cell as f64).sin()).collect());
    for &(name, activation) in Activation::NAMED {
        let gradient = network(activation).by_weights(&features().map(Vec::from), &slopes);
        for (at, slope) in gradient.into_iter().enumerate() {
            let [ahead, behind] = [1e-6, -1e-6].map(|step| {
                let mut network = network(activation);
                network.perceptron.weights[at] += step;
                let outputs = network.along(&features(), CELLS, None);
                let terms = slopes.iter().zip(&outputs).flat_map(|(slopes, outputs)| slopes.iter().zip(outputs));
                terms.map(|(slope, output)| slope * output).sum::<f64>()
            });
            assert!((slope - (ahead - behind) / 2e-6).abs() < 1e-4, "{name}, weight {at}");
        }
    }
}
