"""Cases, results and studies."""

import json
import multiprocessing
import signal
import subprocess
import sys
import threading
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import rans2d

PROGRAM = Path(sys.executable).with_name("rans2d")


def test_the_program_gives_the_same_summary(path: Path, results: rans2d.Results, tmp_path: Path) -> None:
    command = [str(PROGRAM), "run", str(path), "--set", "solver.tolerance=1e-8", "--json", "--out", str(tmp_path)]
    assert json.loads(subprocess.run(command, capture_output=True, check=True).stdout) == results.summary


def test_bad_input_raises_the_programs_message(path: Path) -> None:
    run = subprocess.run([PROGRAM, "run", path, "--model", "k-epsilom"], capture_output=True, text=True, check=False)
    with pytest.raises(rans2d.InputError) as caught:
        rans2d.Case(path, model="k-epsilom")
    assert run.returncode == 2 and str(caught.value) == run.stderr.strip()


def test_a_dict_is_a_case(path: Path, results: rans2d.Results) -> None:
    keys: dict[str, Any] = tomllib.loads(path.read_text()) | {
        "title": 'A "step"\\ \n',
        "solver": {"tolerance": np.float64(1e-8)},
    }
    keys["mesh"]["block"][0]["cells"] = np.array([8, 16])
    assert np.array_equal(rans2d.Case(keys).solve().field("U"), results.field("U"))


def test_arrays_have_the_order_of_the_blocks(results: rans2d.Results) -> None:
    mesh = results.mesh
    assert results.field("U").shape == (mesh.cells, 3) and results.field("p").shape == (mesh.cells,)
    assert [block.shape for block in results.blocks("R")] == [(8, 16, 6), (48, 16, 6), (48, 8, 6)]
    for nodes, centres in zip(mesh.nodes, mesh.by_block(mesh.centres), strict=True):
        assert np.allclose((nodes[1:, 1:] + nodes[:-1, :-1]) / 2, centres)
    assert results.volumes.sum() == pytest.approx(80)
    floor = results.wall("floor")
    assert np.interp(results.quantity("floor.reattachment") or 0, floor["x"], floor["cf"]) == pytest.approx(0, abs=1e-9)
    assert np.allclose(results.profile("x4")["x"], 4) and results.quantity("roof.reattachment") is None


def test_an_earlier_result_saves_work(case: rans2d.Case, results: rans2d.Results) -> None:
    assert case.solve(start=results).summary["work_units"] < results.summary["work_units"] / 4
    assert case.changed(model="k-omega-sst", refine=1.5).solve(start=results).status == "converged"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"correction": {"production": np.ones(5)}}, "shape"),
        ({"correction": {"production": "one"}}, "not real numbers"),
        ({"correction": {"production": 1j}}, "not real numbers"),
        ({"correction": {"production": np.inf}}, "inf"),
        ({"correction": {"producton": 1}}, "did you mean `production`"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_arguments_are_refused(case: rans2d.Case, arguments: dict[str, Any], words: str) -> None:
    with pytest.raises(rans2d.InputError, match=words):
        case.solve(**arguments)


def test_unknown_names_are_refused(results: rans2d.Results) -> None:
    readers: list[Callable[[str], object]] = [results.field, results.wall, results.profile, results.quantity]
    for read in readers:
        with pytest.raises(rans2d.InputError, match="nothing"):
            read("nothing")


def test_a_wild_correction_ends_without_converging(case: rans2d.Case) -> None:
    wild = case.changed(set={"solver.max_iterations": 60}).solve(correction={"k_production": 1e6})
    assert wild.status != "converged" and np.isfinite(wild.field("U")).all()


def test_ctrl_c_stops_a_run_during_which_python_goes_on(case: rans2d.Case) -> None:
    endless = case.changed(refine=8, set={"solver.tolerance": 1e-29})
    with pytest.raises(KeyboardInterrupt):
        endless.solve(watch=lambda: signal.raise_signal(signal.SIGINT))


def bubble(case: rans2d.Case) -> float | None:
    return case.solve().quantity("floor.reattachment")


def test_a_forked_process_can_solve(case: rans2d.Case, results: rans2d.Results) -> None:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(bubble, [case]).get(timeout=120) == results.quantity("floor.reattachment")


def test_a_sweep_has_a_row_for_each_combination(case: rans2d.Case, results: rans2d.Results) -> None:
    table = rans2d.sweep(case, {"model": ["k-epsilon", "k-omega-sst"], "roof": [3, 3.5]}).table("floor.reattachment")
    assert list(table["roof"]) == [3, 3.5, 3, 3.5] and set(table["status"]) == {"converged"}
    assert table["floor.reattachment"][0] == results.quantity("floor.reattachment") < table["floor.reattachment"][1]


def test_a_sweep_takes_a_dict_and_the_cases_own_model(path: Path, results: rans2d.Results) -> None:
    case = rans2d.Case(tomllib.loads(path.read_text()), set={"solver.tolerance": 1e-8})
    swept = rans2d.sweep(case, {"model": [None], "mesh.refine": iter([0.5, 1])}, threads=1)
    assert swept.values[0] == {"model": None, "mesh.refine": 0.5}
    assert swept.results[0].blocks("p")[0].shape == (4, 8)
    assert swept.table()["error"][1] == results.error < 1e-7
    with pytest.raises(rans2d.InputError, match="did you mean `roof`"):
        rans2d.sweep(case, {"rof": [3]})


def test_doubts_are_warnings_and_a_sweep_gives_each_kind_once(case: rans2d.Case) -> None:
    viscous = case.changed(set={"parameters.nu": 1e-3, "solver.tolerance": 1e-4})
    with pytest.warns(rans2d.ResultWarning, match="y\\+ is outside") as caught:
        assert viscous.solve().warnings == [str(warning.message) for warning in caught]
    assert caught[0].filename == __file__
    with pytest.warns(rans2d.ResultWarning) as caught:
        table = rans2d.sweep(viscous, {"solver.max_iterations": [2, 3, 500]}).table("pressure_loss")
    assert [sum(words in str(warning.message) for warning in caught) for words in ["NOT CONV", "y+"]] == [1, 1]
    assert list(np.isnan(table["pressure_loss"])) == [True, True, False]


def test_ctrl_c_stops_a_sweep(case: rans2d.Case) -> None:
    endless = case.changed(refine=8, set={"solver.tolerance": 1e-29})
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        rans2d.sweep(endless, {"roof": [3, 3.5]})


def test_other_packages_take_the_results(results: rans2d.Results) -> None:
    assert "floor.reattachment" in results._repr_html_() and "<img" in results._repr_html_()
    assert len(results.plot("k").collections) == len(results.mesh.blocks)
    assert np.array_equal(results.to_pandas()["p"], results.field("p"))
    assert np.array_equal(results.to_pyvista()["U"], results.field("U"))
    assert results.wall("floor").to_pandas().shape[0] == 48


def test_a_polar_takes_the_options_of_the_command() -> None:
    table = rans2d.polar("naca0012", [1e6, 2e6], cl=0.5, trip=(0.1, 0.2), ncrit=7, flap=(0.8, 5), refine=0.5)
    assert list(table["re"]) == [1e6, 2e6] and table["cl"] == pytest.approx([0.5, 0.5], abs=5e-4)
    assert all(table["hinge_moment"] < 0) and all(table["alpha"] < 3)
    with pytest.raises(rans2d.InputError, match="both angles and lifts"):
        rans2d.polar("naca0012", 1e6, 0, cl=0.5)


def test_a_polar_has_a_row_for_each_angle(tmp_path: Path) -> None:
    table = rans2d.polar("naca0012", 1e6, [2, -2], refine=0.5, out=tmp_path)
    points = json.loads((tmp_path / "polar.json").read_text())["points"]
    assert list(table) == ["alpha", "cl", "cd", "cm", "status", "error"]
    assert all(list(column) == [point[name] for point in points] for name, column in table.items())
    assert set(table["status"]) == {"converged"} and table["cl"] == pytest.approx([-0.22, 0.22], rel=0.1)
    with pytest.raises(rans2d.InputError, match="no_such_shape"):
        rans2d.polar("no_such_shape.dat", 1e6, 0)
    with pytest.raises(rans2d.InputError, match="Reynolds"):
        rans2d.polar("naca0012", np.nan, 0)
    with pytest.warns(rans2d.ResultWarning, match="Past the stall at alpha = 20"):
        rans2d.polar("naca2412", 1e6, 20, refine=0.5)
