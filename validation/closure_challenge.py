"""Fits, scores and submits `k-omega-sst-learned` on the Closure Challenge (McConkey and others, arXiv:2603.28884).

DATA has the folders `training` and `test`, with a folder for each case: see docs/learned-closure.md.
Scoring and submitting need numpy and vtk.
"""

import argparse
import json
import re
import subprocess
from importlib import import_module
from pathlib import Path
from typing import Any

MODEL = "k-omega-sst-learned"
CASES = Path(__file__).parent.parent / "cases"
WING = """
fluid.viscosity = "1 / 6e6"
turbulence.model = "k-omega-sst"
mesh.aerofoil = "naca0012"
boundary = { aerofoil.type = "wall", farfield = { type = "farfield", speed = 1, angle = 10 } }
"""
VALIDATION = ["alpha_05_10071_2024", "alpha_05_10071_4048", "alpha_15_7929_2024", "alpha_15_7929_4048", "AR_7_Ret_180"]
DUCTS = ["AR_1_Ret_180", "AR_3_Ret_180", "AR_5_Ret_180", "AR_10_Ret_180"]
HILLS = [
    "alpha_05_4071_3036",
    "alpha_05_7071_2024",
    "alpha_05_7071_4048",
    "alpha_05_10071_3036",
    "alpha_10_9000_2024",
    "alpha_10_9000_3036",
    "alpha_15_10929_2024",
    "alpha_15_10929_4048",
    "alpha_15_13929_3036",
    "PH_Breuer",
]

# The first guess and the bounds. The guesses are rounded results of trials with other forms, on training cases.
Unknowns = dict[str, tuple[float, float, float]]
OF_DUCTS: Unknowns = {"b1": (-0.5, -3, 3), "b2": (1.15, 0, 3), "n1": (-0.04, -1, 1), "n2": (0.06, -1, 1)}
GUESSES = {"m": [0.2, -0.1, -1.6, -2.2], "k": [0.2, -3.3, 1.4, -3.1, 0.3], "w": [0.85, 1.1, 0.4, 2.1, -0.1, -0.5]}
OF_HILLS: Unknowns = {
    f"{letter}{number}": (guess, guess - 4, guess + 4)
    for letter, guesses in GUESSES.items()
    for number, guess in enumerate(guesses, start=1)
} | {"re_y_max": (1600, 500, 6000)}


def rans2d(program: str, *arguments: object) -> Any:
    """The JSON of a command. Status 3 is a run that did not converge, or a fit that used all its trials."""
    done = subprocess.run([program, *map(str, arguments), "--json"], stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode not in (0, 3) or not done.stdout:
        raise SystemExit(done.returncode)
    return json.loads(done.stdout)


def shipped(name: str, refine: float) -> str:
    """The text of a shipped case, without its measurements."""
    tables = re.split(r"(?m)^(?=\[)", (CASES / f"{name}.toml").read_text())
    text = "".join(table for table in tables if not table.startswith(("[[published]]", "[[measured]]")))
    return text.replace("[[mesh.block]]", f"[mesh]\nrefine = {refine}\n\n[[mesh.block]]", 1)


def guard(program: str, path: Path, text: str, quantity: str, slack: float) -> Path:
    """Writes a case, with what SST gives for a quantity as the figure to keep."""
    path.write_text(text)
    value = rans2d(program, "run", path, "--model", "k-omega-sst", "--out", path.with_suffix(""))["quantities"][
        quantity
    ]
    figure = f'quantity = "{quantity}"\nvalue = {value}\nuncertainty = {slack * value}\n'
    path.write_text(f'{text}\n[[published]]\n{figure}label = "SST"\ncitation = "rans2d"\n')
    return path


def fit(program: str, data: Path, out: Path) -> None:
    values = {name: guess for name, (guess, _, _) in (OF_DUCTS | OF_HILLS).items()}
    wing = guard(program, out / "wing.toml", WING, "aerofoil.cd", 0.012)
    channel = guard(program, out / "channel.toml", shipped("channel_resolved", 1), "bulk_velocity", 0.004)
    step = guard(program, out / "step.toml", shipped("driver_seegmiller", 0.5), "floor.reattachment", 0.01)
    stages = [("ducts", DUCTS, [channel], OF_DUCTS), ("hills", HILLS, [step, wing], OF_HILLS)]
    for stage, names, guards, unknowns in stages:
        options = f"--model {MODEL} --field velocity.csv.gz --regularise 2 --tolerance 1.5e-4 --trials 4".split()
        options += ["--set=solver.max_iterations=400", f"--out={out / stage}"]
        options += [f"--set=turbulence.coefficients.{name}={value}" for name, value in values.items()]
        options += [f"--fit={name}={low}:{high}" for name, (_, low, high) in unknowns.items()]
        found = rans2d(
            program, "calibrate", *(data / "training" / name / "case.toml" for name in names), *guards, *options
        )
        values |= {name: float(f"{entry['value']:.3g}") for name, entry in found["coefficients"].items()}
    print(json.dumps(values))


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


def score(program: str, data: Path, out: Path) -> None:
    np = import_module("numpy")
    scores: dict[str, list[list[float]]] = {"fitted": [], "other training": [], "validation": []}
    for case in sorted((data / "training").iterdir()):
        truth = np.loadtxt(case / "velocity.csv.gz", delimiter=",", skiprows=1)
        group = (
            "validation" if case.name in VALIDATION else "fitted" if case.name in DUCTS + HILLS else "other training"
        )
        row, notes = [], ""
        for model in ("k-omega-sst", MODEL):
            summary, _, velocity = solve(program, case, model, out / "run")
            row.append(np.linalg.norm(velocity - truth, axis=1).mean() / np.linalg.norm(truth, axis=1).mean())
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


def submit(program: str, data: Path, out: Path, folder_of_points: Path) -> None:
    np = import_module("numpy")
    for case in sorted((data / "test").iterdir()):
        summary, centres, velocity = solve(program, case, MODEL, out / "run")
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
    parser.add_argument("--out", type=Path, default=Path("results/closure-challenge"))
    parser.add_argument("--program", default="rans2d")
    given = parser.parse_args()
    if given.job == "submit" and given.points is None:
        parser.error("`submit` needs --points")
    given.out.mkdir(parents=True, exist_ok=True)
    if given.job == "submit":
        submit(given.program, given.data, given.out, given.points)
    else:
        {"fit": fit, "score": score}[given.job](given.program, given.data, given.out)


if __name__ == "__main__":
    main()
