"""The flows that a correction to SST is fitted to, and the stages of that fit. It needs the Python package rans2d.

The search runs on coarse grids. Before each of its iterations every flow is solved on its own grid, and the coarse
errors are shifted to match, so that the fit does not learn the error of a coarse grid.
"""

import gzip
import re
import tomllib
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import rans2d
from closure_challenge_search import Array, Closure, Coefficients, Cost, Search, Subject, for_each, score

CASES = Path(__file__).parent.parent / "cases"
MOST_WORK = 2.2
"""On a case of the benchmark, as a multiple of SST's."""
SST = {"turbulence.model": "k-omega-sst"}
WING = {
    "fluid": {"viscosity": 1 / 6e6},
    "turbulence": {"model": "k-omega-sst"},
    "mesh": {"aerofoil": "naca0012"},
    "boundary": {"aerofoil": {"type": "wall"}, "farfield": {"type": "farfield", "speed": 1, "angle": 10}},
}


def linear_weights(count: int, places: Array) -> Array:
    """The matrix that interpolates `count` values to these places between their indices."""
    return np.array([np.interp(places, np.arange(count), unit) for unit in np.eye(count)]).T


class Shifted(Subject):
    """A coarse case whose errors stand for those of a `fine` one."""

    def __init__(self, name: str, fine: Any, coarse: Any, closure: Closure) -> None:
        super().__init__(name, coarse, closure)
        self.fine = fine
        self.shift: Array | float = 0.0
        self.most_work = np.inf

    def coarse_errors(self, results: Any) -> Array:
        raise NotImplementedError

    def fine_errors(self, results: Any) -> Array:
        """In the shape of the coarse ones."""
        raise NotImplementedError

    def errors(self, results: Any) -> Array:
        return self.coarse_errors(results) + self.shift

    def align(self, coefficients: Coefficients) -> str:
        limits = {"solver.tolerance": 1e-4 if self.is_guard else 1e-3, "solver.max_iterations": 120}
        fine = self.fine.changed(set=self.closure(coefficients) | limits).solve(threads=1)
        errors, self.results = self.fine_errors(fine), self.solve(coefficients)
        self.shift = errors - self.coarse_errors(self.results)
        self.is_slow = fine.summary["work_units"] > self.most_work
        figures = np.round(errors.ravel(), 1) if self.is_guard else f"{score(errors):.4f}"
        return f"{self.name:22}{figures}  {fine.status}, {fine.summary['work_units']:.0f} work units"


class Field(Shifted):
    """A training case of the benchmark. Its score is not to exceed SST's."""

    def __init__(self, folder: Path, closure: Closure, out: Path) -> None:
        plain = rans2d.Case(folder / "case.toml", set=SST)
        nodes, (ni, nj) = plain.mesh.nodes[0].T, plain.mesh.blocks[0]
        is_duct = folder.name.startswith("AR_")
        mi, mj = (24, 8 * max(3, round(nj / 24))) if is_duct else (8 * round(ni / 24), 8 * round(nj / 22))
        along_i, along_j = np.linspace(0, ni, mi + 1), np.linspace(0, nj, mj + 1)
        grid = (out / f"{folder.name}.xyz").absolute()
        coarse_nodes = linear_weights(nj + 1, along_j) @ nodes @ linear_weights(ni + 1, along_i).T
        np.savetxt(grid, coarse_nodes.ravel(), header=f"1\n{mi + 1} {mj + 1}", comments="")
        super().__init__(folder.name, plain, plain.changed(set={"mesh.file": str(grid)}), closure)
        self.to_centres = [linear_weights(n, (at[1:] + at[:-1] - 1) / 2) for n, at in ((ni, along_i), (nj, along_j))]
        with gzip.open(folder / "velocity.csv.gz") as table:
            self.truth = np.loadtxt(table, delimiter=",", skiprows=1)[:, : 3 if is_duct else 2]
        self.speed = score(self.truth)
        of_sst = plain.solve(threads=1)
        self.ceiling, self.most_work = score(self.fine_errors(of_sst)), MOST_WORK * of_sst.summary["work_units"]

    def coarse_errors(self, results: Any) -> Array:
        velocity: Array = results.field("U")[:, : self.truth.shape[1]]
        return velocity / self.speed

    def fine_errors(self, results: Any) -> Array:
        (of_i, of_j), errors = self.to_centres, self.coarse_errors(results) - self.truth / self.speed
        coarse: Array = of_j @ errors.T.reshape(-1, of_j.shape[1], of_i.shape[1]) @ of_i.T
        return coarse.reshape(len(coarse), -1).T


class Guard(Shifted):
    """A flow whose figures are to stay SST's. Each error is in units of the share by which its figure may change."""

    is_guard = True

    def __init__(self, name: str, closure: Closure, refine: float, shares: dict[str, float]) -> None:
        plain = rans2d.Case(WING if name == "naca0012" else CASES / f"{name}.toml", set=SST)
        super().__init__(name, plain, plain.changed(refine=refine), closure)
        results = plain.changed(set={"solver.tolerance": 1e-5}).solve(threads=1)
        self.figures = {quantity: (results.quantity(quantity), share) for quantity, share in shares.items()}

    def coarse_errors(self, results: Any) -> Array:
        figures = self.figures.items()
        return np.array([[((results.quantity(name) or 0) / value - 1) / share] for name, (value, share) in figures])

    def fine_errors(self, results: Any) -> Array:
        return self.coarse_errors(results)


class Channel(Subject):
    """The shape of a simulation's profile, at a Reynolds number beyond the ducts'."""

    weight = 0.5

    def __init__(self, means: Path, re_tau: float, closure: Closure) -> None:
        case = rans2d.Case(CASES / "channel_resolved.toml", set={"parameters.re_tau": re_tau})
        super().__init__(means.stem, case, closure)
        y, u = np.loadtxt(means, usecols=(0, 2), unpack=True)
        self.truth = np.interp(case.mesh.centres[:, 1], y, u) / np.trapezoid(u, y)

    def errors(self, results: Any) -> Array:
        shape = results.field("U")[:, 0] / results.quantity("bulk_velocity")
        errors: Array = (shape - self.truth)[:, None] / self.truth.mean()
        return errors


def typed(formulas: dict[str, str], coefficients: Coefficients) -> dict[str, Any]:
    """The settings that give a case these formulas, with each coefficient's value in place of its name."""

    def value(word: re.Match[str]) -> str:
        return f"({coefficients[word[0]]})" if word[0] in coefficients else word[0]

    texts = {f"turbulence.on_sst.{key}": re.sub(r"\w+", value, text) for key, text in formulas.items()}
    return {"turbulence.model": "custom", "turbulence.coefficients.limiter": 1} | texts


def align(subjects: Sequence[Subject], coefficients: Coefficients) -> None:
    lines = for_each(subjects, lambda subject: subject.align(coefficients))
    print(f"With {rounded(coefficients)}:", *lines, sep="\n", flush=True)


def improve(
    subjects: Sequence[Subject], coefficients: Coefficients, names: Sequence[str], guard_weights: Sequence[float]
) -> Coefficients:
    """An iteration for each weight. The guards begin light, since their narrow valleys would hold the search back."""
    search = Search(coefficients, names)
    align(subjects, coefficients)
    for weight in guard_weights:
        before = search.coefficients
        search.iterate(Cost(subjects, weight))
        after = search.coefficients
        # The coarse grids do not show what slows a run on a fine one.
        for share in (1, 0.7, 0.4, 0):
            search.coefficients = {name: value + share * (after[name] - value) for name, value in before.items()}
            align(subjects, search.coefficients)
            if not any(subject.is_slow for subject in subjects):
                break
    return search.coefficients


def rounded(coefficients: Coefficients) -> Coefficients:
    return {name: round(value, 3) for name, value in coefficients.items()}


def fit(formulas: Path, folders: Sequence[Path], channels: Path, out: Path) -> Coefficients:
    warnings.simplefilter("ignore", rans2d.ResultWarning)
    given = tomllib.loads(formulas.read_text())
    parallel, separated = (given["first_guesses"][group] for group in ("parallel", "separated"))
    coefficients: Coefficients = parallel | separated
    closure = partial(typed, given["on_sst"])

    ducts = [Field(folder, closure, out) for folder in folders if folder.name.startswith("AR_")]
    hills = [Field(folder, closure, out) for folder in folders if not folder.name.startswith("AR_")]
    plate = Guard("flat_plate_resolved", closure, 0.4, {"plate.cf@x=0.97": 0.001})
    layers = [
        Channel(channels / "chan395.means", 392.24, closure),
        Channel(channels / "chan590.means", 587.19, closure),
        Guard("channel_resolved", closure, 1, {"bulk_velocity": 0.001}),
        plate,
    ]
    guards = [
        Guard("naca0012", closure, 0.4, {"aerofoil.cl": 0.005, "aerofoil.cd": 0.02}),
        Guard("driver_seegmiller", closure, 1, {"floor.reattachment": 0.003}),
        Guard("kim_kline_johnston", closure, 1, {"floor.reattachment": 0.003}),
    ]
    coefficients = improve([*ducts, *layers], coefficients, list(parallel), [1e-6, 1e-6, 2e-5, 3e-4, 3e-4])
    coefficients = improve([*ducts[1:3], *hills[::2], plate, *guards], coefficients, list(separated), [1e-5, 3e-5])
    coefficients = improve([*ducts, *hills, plate, *guards], coefficients, list(separated), [2e-4, 3e-4])
    # The wall layers are fitted once more, now with every guard. This stage can be repeated from the printed values.
    for subject in (last := [*ducts, *layers, *guards]):
        subject.results = None
    return rounded(improve(last, rounded(coefficients), list(parallel), [1.5e-3, 1.5e-3]))
