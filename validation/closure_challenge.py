"""Fits, scores and submits `k-omega-sst-learned-2` on the Closure Challenge (McConkey and others, arXiv:2603.28884).

DATA has the folders `training` and `test`, with a folder for each case: see docs/learned-closure.md.
Fitting needs the Python package rans2d. Scoring and submitting need the program, numpy and vtk.
"""

import argparse
import json
import subprocess
from importlib import import_module
from pathlib import Path
from typing import Any

MODEL = "k-omega-sst-learned-2"
FORMULAS = Path(__file__).parent / "formulas" / "learned_2.toml"
VALIDATION = ["alpha_05_10071_2024", "alpha_05_10071_4048", "alpha_15_7929_2024", "alpha_15_7929_4048", "AR_7_Ret_180"]


def rans2d(program: str, *arguments: object) -> Any:
    """The JSON of a command. Status 3 is a run that did not converge."""
    done = subprocess.run([program, *map(str, arguments), "--json"], stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode not in (0, 3) or not done.stdout:
        raise SystemExit(done.returncode)
    return json.loads(done.stdout)


def fit(formulas: Path, data: Path, channels: Path, out: Path) -> None:
    folders = [case for case in sorted((data / "training").iterdir()) if case.name not in VALIDATION]
    coefficients, doubts = import_module("closure_challenge_fit").fit(formulas, folders, channels, out)
    print(json.dumps(coefficients))
    if doubts:
        raise SystemExit(f"The fit is doubtful: {'; '.join(doubts)}.")


def solve(program: str, case: Path, model: str, out: Path) -> tuple[Any, Any, Any]:
    """The summary, the cell centres and the velocities."""
    vtk, numpy_support = import_module("vtk"), import_module("vtk.util.numpy_support")
    summary = rans2d(program, "run", case / "case.toml", "--model", model, "--out", out)
    reader, centres = vtk.vtkXMLUnstructuredGridReader(), vtk.vtkCellCenters()
    reader.SetFileName(str(out / "solution.vtu"))
    centres.SetInputConnection(reader.GetOutputPort())
    centres.Update()
    arrays = centres.GetOutput().GetPoints().GetData(), reader.GetOutput().GetCellData().GetArray("U")
    points, velocity = (numpy_support.vtk_to_numpy(array).copy() for array in arrays)
    return summary, points, velocity


def score_of(velocity: Any, case: Path) -> Any:
    np = import_module("numpy")
    truth = np.loadtxt(case / "velocity.csv.gz", delimiter=",", skiprows=1)
    return np.linalg.norm(velocity - truth, axis=1).mean() / np.linalg.norm(truth, axis=1).mean()


def score(program: str, data: Path, out: Path, learned_model: str) -> None:
    np = import_module("numpy")
    scores: dict[str, list[list[float]]] = {"training ducts": [], "training hills": [], "validation": []}
    for case in sorted((data / "training").iterdir()):
        kind = "ducts" if case.name.startswith("AR_") else "hills"
        group = "validation" if case.name in VALIDATION else f"training {kind}"
        row, notes = [], ""
        for model in ("k-omega-sst", learned_model):
            summary, _, velocity = solve(program, case, model, out / "run")
            row.append(score_of(velocity, case))
            notes += f"  {row[-1]:.4f} ({summary['status']}, {summary['work_units']:.0f} work units)"
        scores[group].append(row)
        print(f"{case.name:20} {group:14}{notes}", flush=True)
    for group, rows in scores.items():
        sst, learned = np.mean(rows, axis=0)
        print(f"{group}, {len(rows)} cases: SST {sst:.4f}, learned {learned:.4f}")


def in_our_plane(points: Any, centres: Any, is_duct: bool) -> tuple[Any, list[int]]:
    """The benchmark's points in our plane, and the benchmark's axis for each of ours.

    A duct runs along its x and our z. The other two axes are matched by their extents.
    """
    np = import_module("numpy")
    if not is_duct:
        axes = [0, 1, 2] if np.ptp(points[:, 1]) >= np.ptp(points[:, 2]) else [0, 2, 1]
        return points[:, axes[:2]], axes
    is_alike = (np.ptp(points[:, 1]) >= np.ptp(points[:, 2])) == (np.ptp(centres[:, 0]) >= np.ptp(centres[:, 1]))
    axes = [1, 2, 0] if is_alike else [2, 1, 0]
    return points[:, axes[:2]], axes


def submit(program: str, data: Path, out: Path, model: str, folder_of_points: Path) -> None:
    np = import_module("numpy")
    for case in sorted((data / "test").iterdir()):
        summary, centres, velocity = solve(program, case, model, out / "run")
        if summary["status"] != "converged":
            raise SystemExit(f"{case.name} did not converge")
        points = np.genfromtxt(folder_of_points / f"{case.name}_points.csv", delimiter=",")
        points, axes = in_our_plane(points[~np.isnan(points[:, 0])], centres, summary["geometry"] == "cross-section")
        nearest = [np.hypot(*(centres[:, :2] - point).T).argmin() for point in points]
        if np.hypot(*(centres[nearest, :2] - points).T).max() > 1e-3 * np.ptp(centres, axis=0).max():
            raise SystemExit(f"the points of {case.name} are not the cell centres of its mesh")
        np.savetxt(out / f"{case.name}.csv", velocity[nearest][:, np.argsort(axes)], delimiter=",")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["fit", "score", "submit"])
    parser.add_argument("data", type=Path)
    parser.add_argument("--points", type=Path, help="for `submit`: the benchmark's folder of evaluation points")
    parser.add_argument("--channels", type=Path, help="for `fit`: the folder with chan395.means and chan590.means")
    parser.add_argument("--formulas", type=Path, default=FORMULAS, help="for `fit`: the closure and its first guesses")
    parser.add_argument("--model", default=MODEL, help="for `score` and `submit`")
    parser.add_argument("--out", type=Path, default=Path("results/closure-challenge"))
    parser.add_argument("--program", default="rans2d")
    given = parser.parse_args()
    if given.job == "submit" and given.points is None:
        parser.error("`submit` needs --points")
    if given.job == "fit" and given.channels is None:
        parser.error("`fit` needs --channels")
    given.out.mkdir(parents=True, exist_ok=True)
    if given.job == "fit":
        fit(given.formulas, given.data, given.channels, given.out)
    elif given.job == "score":
        score(given.program, given.data, given.out, given.model)
    else:
        submit(given.program, given.data, given.out, given.model, given.points)


if __name__ == "__main__":
    main()
