"""The learned closures on the Closure Challenge: scores, work, the flows that they leave alone, and submission files.

The points of a submission are cell centres in the benchmark's axes, where a duct runs along x. The test flows have no
true fields, and are only run.
"""

import sys
import tempfile
import tomllib
from importlib import import_module
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "validation"))
challenge = import_module("closure_challenge")

SST, RELEASED = "k-omega-sst", "k-omega-sst-learned"
MOST_WORK = 2.5
"""As a multiple of SST's."""
WING = """
fluid.viscosity = "1 / 6e6"
turbulence.model = "k-omega-sst"
mesh.aerofoil = "naca0012"
boundary = { aerofoil.type = "wall", farfield = { type = "farfield", speed = 1, angle = 10 } }
"""
KEPT = {
    "naca0012": ("aerofoil.cd", 0.019),
    "flat_plate_resolved": ("plate.cf@x=0.97", 0.002),
    "channel_resolved": ("bulk_velocity", 0.002),
    "driver_seegmiller": ("floor.reattachment", 0.004),
    "kim_kline_johnston": ("floor.reattachment", 0.004),
    "plane_jet": ("x=90.u.max", 0.01),
    "round_jet": ("x=90.u.max", 0.025),
}
"""For the wing and some shipped cases, a figure and the share by which it may differ from SST's."""


def score(program: str, case: Path, model: str, work: Path) -> float:
    summary, _, velocity = challenge.solve(program, case, model, work / "run")
    assert summary["status"] == "converged", case.name
    return float(challenge.score_of(velocity, case))


def check_scores(program: str, training: Path, work: Path) -> None:
    scores = [score(program, training / name, challenge.MODEL, work) for name in challenge.VALIDATION]
    print(f"validation cases: {np.round(scores, 4)}", flush=True)
    assert np.mean(scores) < 0.05
    assert score(program, training / "AR_1_Ret_180", challenge.MODEL, work) < 0.02
    for name, released in (("AR_1_Ret_180", 0.0569), ("PH_Breuer", 0.0763)):
        found = score(program, training / name, RELEASED, work)
        assert abs(found - released) < 5e-4, f"{RELEASED} scores {found} on {name}"


def of_sst_and_learned(program: str, case: Path, formula: str, work: Path) -> tuple[float, float]:
    run = ("run", case, "--out", work / "run", f"--set=quantities.kept='{formula}'")
    sst, learned = (challenge.rans2d(program, *run, "--model", model) for model in (SST, challenge.MODEL))
    assert learned["status"] == "converged", case.name
    return sst["quantities"]["kept"], learned["quantities"]["kept"]


def check_kept_flows(program: str, work: Path) -> None:
    wing = work / "naca0012.toml"
    wing.write_text(WING)
    for name, (quantity, share) in KEPT.items():
        case = wing if name == wing.stem else ROOT / "cases" / f"{name}.toml"
        sst, learned = of_sst_and_learned(program, case, f"{{{quantity}}}", work)
        change = learned / sst - 1
        print(f"{name:22}{quantity} changes by {change:+.2%}", flush=True)
        assert abs(change) < share, name


def check_jets(program: str, work: Path) -> None:
    """SST spreads both too fast."""
    rate = "({x=90.u.half_width} - {x=50.u.half_width})/40"
    for name, measured in (("plane_jet", 0.100), ("round_jet", 0.096)):
        sst, learned = of_sst_and_learned(program, ROOT / "cases" / f"{name}.toml", rate, work)
        assert measured < learned < 1.001 * sst, name


def check_fitted_formulas() -> None:
    """The fit's formulas are those that are built in."""
    source = "".join((ROOT / "src/closure/nonlinear/learned_2.rs").read_text().replace("\\", "").split())
    for key, text in tomllib.loads(challenge.FORMULAS.read_text())["on_sst"].items():
        assert f'"{key}","{"".join(text.split())}"' in source, key


def check_test_flows(program: str, data: Path, work: Path) -> None:
    expected, random = {}, np.random.default_rng(0)
    for case in sorted((data / "test").iterdir()):
        summary, centres, velocity = challenge.solve(program, case, challenge.MODEL, work / "run")
        sst, released = (
            challenge.rans2d(program, "run", case / "case.toml", "--model", model, "--out", work / "run")
            for model in (SST, RELEASED)
        )
        ratio = summary["work_units"] / sst["work_units"]
        print(f"{case.name:22}{summary['status']}, with {ratio:.2f} times SST's work", flush=True)
        assert ratio <= MOST_WORK and released["status"] == "converged", case.name
        axes = [2, 0, 1] if summary["geometry"] == "cross-section" else [0, 1, 2]
        cells = random.choice(len(centres), 1000, replace=False)
        np.savetxt(work / f"{case.name}_points.csv", centres[cells][:, axes], delimiter=",")
        expected[case.name] = velocity[cells][:, axes]
    challenge.submit(program, data, work, challenge.MODEL, work)
    for name, velocity in expected.items():
        np.testing.assert_allclose(np.loadtxt(work / f"{name}.csv", delimiter=","), velocity, err_msg=name)


def main(program: str, data: Path, work: Path) -> None:
    check_fitted_formulas()
    check_scores(program, data / "training", work)
    check_kept_flows(program, work)
    check_jets(program, work)
    check_test_flows(program, data, work)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(sys.argv[2]), Path(folder))
