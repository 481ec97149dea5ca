"""Unsteady cases."""

from pathlib import Path

import numpy as np
import pytest

import rans2d

pytestmark = pytest.mark.filterwarnings("ignore::rans2d.ResultWarning")


def pulsating(path: Path, end: float) -> rans2d.Case:
    time = {"time.end": end, "time.step": 0.25, "time.average_from": 0}
    return rans2d.Case(path, set={**time, "boundary.inlet.velocity": ["1 + 0.2*sin(t)", 0]})


def test_the_history_gives_the_means_and_a_second_solve_goes_on(path: Path) -> None:
    whole = pulsating(path, 2).solve()
    times, flow = whole.history["t"], whole.history["inlet.flow_rate"]
    assert np.allclose(times, 0.25 * np.arange(1, 9)) and np.allclose(
        flow / flow[0], (5 + np.sin(times)) / (5 + np.sin(0.25))
    )
    assert whole.quantity("inlet.flow_rate.min") == flow.min() == whole.summary["statistics"]["inlet.flow_rate"]["min"]
    assert not np.array_equal(whole.field("U"), whole.field("U", last=True))

    continued = pulsating(path, 2).solve(pulsating(path, 1).solve())
    assert np.array_equal(continued.history["t"], times)
    assert np.allclose(continued.field("U", last=True), whole.field("U", last=True), rtol=0, atol=1e-4)


def test_there_is_no_gradient_and_a_steady_run_has_no_history(path: Path, results: rans2d.Results) -> None:
    with pytest.raises(rans2d.InputError, match="unsteady"):
        pulsating(path, 0.5).solve().gradient({"pressure_loss": 1})
    assert not results.history
