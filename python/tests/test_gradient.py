"""The gradient against differences of whole solves."""

import numpy as np
import pytest

import rans2d

STEP = 1e-4


def test_by_each_cells_correction(case: rans2d.Case, results: rans2d.Results) -> None:
    random = np.random.default_rng(1)
    weights, direction = random.uniform(size=(case.mesh.cells, 3)), random.uniform(size=case.mesh.cells)
    ahead, behind = (case.solve(results, {"production": 1 + step * direction}).field("U") for step in (STEP, -STEP))
    gradient = results.gradient({"U": weights})
    assert gradient.value == pytest.approx(np.sum(weights * results.field("U")))
    assert gradient["production"] @ direction == pytest.approx(
        np.sum(weights * (ahead - behind)) / (2 * STEP), rel=1e-3
    )


@pytest.mark.parametrize(("key", "value"), [("parameters.roof", 3), ("turbulence.coefficients.c_epsilon2", 1.92)])
def test_by_a_number_of_a_corrected_case(case: rans2d.Case, key: str, value: float) -> None:
    def solved(step: float) -> rans2d.Results:
        return case.changed(set={key: value + step}).solve(correction={"production": 1.05})

    def objective(results: rans2d.Results) -> float:
        return float(results.wall("floor")["cf"].sum() + 0.1 * (results.quantity("pressure_loss") or np.nan))

    slope = solved(0).gradient({"floor.cf": 1, "pressure_loss": 0.1})[key]
    assert slope == pytest.approx((objective(solved(STEP)) - objective(solved(-STEP))) / (2 * STEP), rel=1e-3)


def test_it_is_a_mapping(case: rans2d.Case) -> None:
    gradient = case.solve(correction={"anisotropy": 0}).gradient({"pressure_loss": 1})
    assert dict(gradient)["anisotropy"].shape == (case.mesh.cells, 6)
    assert "parameters.nu" in gradient and gradient.get("parameters.mu") is None


def test_what_has_no_gradient_is_refused(case: rans2d.Case, results: rans2d.Results) -> None:
    with pytest.raises(rans2d.InputError, match="not converged"):
        case.changed(set={"solver.max_iterations": 2}).solve().gradient({"p": 1})
    with pytest.raises(rans2d.InputError, match="shape"):
        results.gradient({"U": np.ones((3, case.mesh.cells))})
    with pytest.raises(rans2d.InputError, match="parameters.roof"):
        results.gradient({"p": 1})["parameters.rooof"]
