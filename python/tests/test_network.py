"""What a closure sees, and a network with the names and the precisions of Flax."""

from pathlib import Path
from typing import Any

import ml_dtypes
import numpy as np
import pytest
from safetensors.numpy import load_file, save_file

import rans2d

FEATURES = ["eta", "l_y", "corner"]
METADATA = {"inputs": ", ".join(f"tanh({name})" for name in FEATURES), "outputs": "beta_n", "activation": "silu"}


def layers(dtype: Any) -> dict[str, Any]:
    random = np.random.default_rng(0)
    shapes = {"Dense_0/kernel": (3, 5), "Dense_0/bias": (5,), "Dense_1/kernel": (5, 1)}
    return {name: (0.1 * random.normal(size=shape)).astype(dtype) for name, shape in shapes.items()}


def with_network(case: rans2d.Case, file: Path, dtype: Any = np.float32) -> rans2d.Case:
    save_file(layers(dtype), file, METADATA)
    return case.changed(model="custom", set={"turbulence.network.file": file})


def test_the_features_follow_from_the_velocity_gradient(results: rans2d.Results) -> None:
    gradient, time = results.field("grad_U"), results.field("k") / results.field("epsilon")
    assert gradient.shape == (results.mesh.cells, 3, 3)
    strain = 0.5 * (gradient + gradient.transpose(0, 2, 1))
    strain -= np.trace(strain, axis1=1, axis2=2)[:, None, None] * np.eye(3) / 3
    assert results.field("eta") == pytest.approx(time * np.sqrt(2 * np.sum(strain**2, axis=(1, 2))))
    length = time * np.sqrt(results.field("k"))
    assert results.field("l_y") == pytest.approx(length / results.field("wall_distance"))
    on_floor = (results.mesh.centres[:, 0] > 15) & (results.mesh.centres[:, 1] < 0.2)
    assert np.all(gradient[on_floor, 0, 1] > 0) and np.allclose(results.field("wall_normal")[on_floor], [0, 1, 0])
    with pytest.raises(rans2d.InputError, match="no gradient"):
        results.gradient({"eta": 1})


@pytest.mark.parametrize("dtype", [np.float32, ml_dtypes.bfloat16, np.float16])
def test_the_solver_evaluates_it_as_numpy_does(case: rans2d.Case, tmp_path: Path, dtype: Any) -> None:
    results = with_network(case, tmp_path / "net.safetensors", dtype).solve()
    own = {name: np.asarray(tensor, np.float64) for name, tensor in layers(dtype).items()}
    inputs = np.tanh(np.column_stack([results.field(name) for name in FEATURES]))
    sums = inputs @ own["Dense_0/kernel"] + own["Dense_0/bias"]
    beta_n = (sums / (1 + np.exp(-sums))) @ own["Dense_1/kernel"][:, 0]
    assert 2 - 3 * results.field("ww") / results.field("k") == pytest.approx(beta_n, abs=1e-9)


def test_the_gradient_has_the_shapes_of_the_file(case: rans2d.Case, tmp_path: Path) -> None:
    case = with_network(case, tmp_path / "net.safetensors")
    results = case.solve()
    slopes = results.gradient({"pressure_loss": 1})["network"]

    def loss(step: float) -> float:
        weights = case.weights
        weights["Dense_0/kernel"][1, 3] += step
        return case.solve(results, weights=weights).quantity("pressure_loss") or np.nan

    assert slopes["Dense_0/kernel"][1, 3] == pytest.approx((loss(1e-2) - loss(-1e-2)) / 2e-2, rel=2e-3)
    with pytest.raises(rans2d.InputError, match="Dense_0/bias"):
        case.solve(weights={"0.weight": 1})


def test_the_results_hold_the_weights_that_were_used(case: rans2d.Case, tmp_path: Path) -> None:
    case = with_network(case, tmp_path / "net.safetensors")
    halved = {name: tensor / 2 for name, tensor in case.weights.items()}
    case.solve(weights=halved).write(tmp_path / "out")
    for name, tensor in load_file(tmp_path / "out/network.safetensors").items():
        assert np.array_equal(tensor, halved[name])
