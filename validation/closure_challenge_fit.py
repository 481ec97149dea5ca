"""The flows that a correction to SST is fitted to, and the stages of that fit. It needs the Python package rans2d.

Each flow's errors come from its own grid, so that the fit does not learn the error of a coarse one. Their gradients
come from the adjoint on a coarse grid, which costs far less.
"""

import gzip
import os
import tomllib
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import rans2d
from closure_challenge_search import Array, Cost, Figure, Search

Outcome = TypeVar("Outcome")

CASES = Path(__file__).parent.parent / "cases"
SST = {"turbulence.model": "k-omega-sst"}
WING = {
    "fluid": {"viscosity": 1 / 6e6},
    "turbulence": {"model": "k-omega-sst"},
    "mesh": {"aerofoil": "naca0012"},
    "boundary": {"aerofoil": {"type": "wall"}, "farfield": {"type": "farfield", "speed": 1, "angle": 10}},
}
ROUNDING = 3e-3
"""Errors below this share of the mean speed count by their squares, so that the cost is smooth."""
ABOVE_SST = 15
"""The cost of the square of what a score has beyond SST's."""
HELD = Cost(square=3e-4, excess=0.05, bound=0.7)
"""The cost of a change in a held figure, in units of the most that it may change."""
DIFFERENCE = 0.02
"""The step of a coefficient for the curvatures."""
SETTLED = 5e-3
"""A step that changes no coefficient by more than this ends the fit. The runs' own errors give steps of this size."""


@dataclass(frozen=True)
class Closure:
    """The formulas of `[turbulence.on_sst]`, and the names of their coefficients."""

    formulas: dict[str, str]
    names: list[str]

    def settings(self, values: Array, own_parameters: dict[str, Any]) -> dict[str, Any]:
        return {
            "turbulence.model": "custom",
            "turbulence.coefficients.limiter": 1,
            "turbulence.on_sst": self.formulas,
            "parameters": own_parameters | dict(zip(self.names, values.tolist(), strict=True)),
        }

    def gradient(self, results: Any, weights: dict[str, Any]) -> Array:
        derivatives = results.gradient(weights, threads=1)
        return np.array([derivatives[f"parameters.{name}"] for name in self.names])


class Flow:
    """A case on one grid. Each solve starts from the last."""

    def __init__(self, source: Path | dict[str, Any], closure: Closure, **changes: Any) -> None:
        self.case, self.closure = rans2d.Case(source, set=SST).changed(**changes), closure
        self.parameters = (tomllib.loads(source.read_text()) if isinstance(source, Path) else source).get(
            "parameters", {}
        )
        self.results = self.case.changed(set={"solver.tolerance": 1e-5}).solve(threads=1)

    def trial(self, values: Array, tolerance: float, iterations: int) -> Any:
        limits = {"solver.tolerance": tolerance, "solver.max_iterations": iterations}
        case = self.case.changed(set=self.closure.settings(values, self.parameters) | limits)
        return case.solve(self.results, threads=1)

    def solve(self, values: Array) -> Any:
        self.results = self.trial(values, 1e-4, 300)
        return self.results

    def quantity(self, name: str) -> float:
        value: float | None = self.results.quantity(name)
        if value is None:
            raise SystemExit(f"With these coefficients a flow has no {name}.")
        return value


class Subject:
    """A flow in the fit. Its two grids may be the same."""

    def __init__(self, name: str, fine: Flow, coarse: Flow) -> None:
        self.name, self.fine, self.coarse = name, fine, coarse

    def solve(self, values: Array) -> None:
        for flow in dict.fromkeys((self.fine, self.coarse)):
            flow.solve(values)

    def has_converged(self) -> bool:
        return all(flow.results.status == "converged" for flow in (self.fine, self.coarse))

    def figures(self) -> dict[str, Figure]:
        """At the last solve."""
        raise NotImplementedError


class Guard(Subject):
    """A flow whose quantities are to stay SST's, each within its share."""

    def __init__(self, name: str, closure: Closure, refine: float, shares: dict[str, float]) -> None:
        source = WING if name == "naca0012" else CASES / f"{name}.toml"
        fine = Flow(source, closure)
        super().__init__(name, fine, fine if refine == 1 else Flow(source, closure, refine=refine))
        self.held = [(quantity, fine.quantity(quantity), share) for quantity, share in shares.items()]

    def figures(self) -> dict[str, Figure]:
        def figure(quantity: str, of_sst: float, share: float) -> Figure:
            gradient = self.coarse.closure.gradient(self.coarse.results, {quantity: 1 / (of_sst * share)})
            change = (self.fine.quantity(quantity) / of_sst - 1) / share
            return Figure(change, gradient, HELD)

        return {f"{self.name} {held[0]}": figure(*held) for held in self.held}


class Scored(Subject):
    """A flow whose figure is the mean length of its errors of velocity, which is not to exceed SST's."""

    def __init__(self, name: str, fine: Flow, coarse: Flow, speed: float) -> None:
        super().__init__(name, fine, coarse)
        self.speed, self.weight = speed, 1.0
        self.of_sst = float(self.lengths().mean())
        self.slopes: Array = np.empty(0)

    def errors(self) -> Array:
        """Those of the fine grid over the `speed`, with a row for each coarse cell."""
        raise NotImplementedError

    def lengths(self) -> Array:
        lengths: Array = np.hypot(np.linalg.norm(self.errors(), axis=1), ROUNDING)
        return lengths

    def find_slopes(self, values: Array) -> None:
        """Of the errors, for the curvature alone: these short runs leave them up to a third off."""

        def velocity(step: Array) -> Array:
            field: Array = self.coarse.trial(values + step, 1e-9, 12).field("U")
            return field

        self.coarse.solve(values)
        beside = np.stack([velocity(step) for step in DIFFERENCE * np.eye(len(values))], axis=-1)
        self.slopes = (beside - velocity(0 * values)[..., None]) / (DIFFERENCE * self.speed)

    def figures(self) -> dict[str, Figure]:
        lengths = self.lengths()
        weights = 1 / (len(lengths) * lengths)
        gradient = self.coarse.closure.gradient(
            self.coarse.results, {"U": weights[:, None] * self.errors() / self.speed}
        )
        # That of the parabola which lies above each length, as in reweighted least squares.
        rows = (np.sqrt(weights)[:, None, None] * self.slopes).reshape(-1, len(gradient))
        cost = Cost(linear=self.weight, excess=ABOVE_SST, bound=self.of_sst)
        return {self.name: Figure(float(lengths.mean()), gradient, cost, rows.T @ rows)}


def linear_weights(count: int, places: Array) -> Array:
    """The matrix that interpolates `count` values to these places between their indices."""
    return np.array([np.interp(places, np.arange(count), unit) for unit in np.eye(count)]).T


class Field(Scored):
    """A training case of the benchmark."""

    def __init__(self, folder: Path, closure: Closure, out: Path) -> None:
        fine = Flow(folder / "case.toml", closure)
        nodes, (ni, nj) = fine.case.mesh.nodes[0].T, fine.case.mesh.blocks[0]
        is_duct = folder.name.startswith("AR_")
        mi, mj = (24, 8 * max(3, round(nj / 24))) if is_duct else (8 * round(ni / 24), 8 * round(nj / 22))
        along_i, along_j = np.linspace(0, ni, mi + 1), np.linspace(0, nj, mj + 1)
        grid = (out / f"{folder.name}.xyz").absolute()
        coarse_nodes = linear_weights(nj + 1, along_j) @ nodes @ linear_weights(ni + 1, along_i).T
        np.savetxt(grid, coarse_nodes.ravel(), header=f"1\n{mi + 1} {mj + 1}", comments="")
        self.to_centres = [linear_weights(n, (at[1:] + at[:-1] - 1) / 2) for n, at in ((ni, along_i), (nj, along_j))]
        with gzip.open(folder / "velocity.csv.gz") as table:
            self.truth = np.loadtxt(table, delimiter=",", skiprows=1) * [1, 1, is_duct]
        coarse = Flow(folder / "case.toml", closure, set={"mesh.file": str(grid)})
        super().__init__(folder.name, fine, coarse, np.linalg.norm(self.truth, axis=1).mean())

    def errors(self) -> Array:
        (of_i, of_j), errors = self.to_centres, (self.fine.results.field("U") - self.truth) / self.speed
        coarse: Array = of_j @ errors.T.reshape(-1, of_j.shape[1], of_i.shape[1]) @ of_i.T
        return coarse.reshape(len(coarse), -1).T


class Channel(Scored):
    """The shape of a simulation's profile, at a Reynolds number beyond the ducts'."""

    def __init__(self, means: Path, re_tau: float, closure: Closure) -> None:
        flow = Flow(CASES / "channel_resolved.toml", closure, set={"parameters.re_tau": re_tau})
        flow.parameters["re_tau"] = re_tau
        y, u = np.loadtxt(means, usecols=(0, 2), unpack=True)
        bulk = flow.quantity("bulk_velocity")
        self.truth = np.outer(np.interp(flow.case.mesh.centres[:, 1], y, u) * bulk / np.trapezoid(u, y), [1, 0, 0])
        super().__init__(means.stem, flow, flow, self.truth[:, 0].mean())

    def errors(self) -> Array:
        errors: Array = (self.fine.results.field("U") - self.truth) / self.speed
        return errors


def for_each(items: Sequence[Any], work: Callable[[Any], Outcome]) -> list[Outcome]:
    """Side by side, since a run releases the interpreter's lock."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(work, items))


def figures_at(subjects: Sequence[Subject], values: Array) -> dict[str, Figure]:
    def figures(subject: Subject) -> dict[str, Figure]:
        subject.solve(values)
        return subject.figures()

    found = for_each(subjects, figures)
    print(f"With {np.round(values, 3).tolist()}:")
    for subject, own in zip(subjects, found, strict=True):
        for name, figure in own.items():
            print(f"  {name:40}{figure.value:8.4f}  {subject.fine.results.status}")
    return {name: figure for own in found for name, figure in own.items()}


def weighed(*groups: tuple[Sequence[Scored], float]) -> list[Scored]:
    """The subjects of all groups, each with an equal part of its group's weight."""
    for subjects, weight in groups:
        for subject in subjects:
            subject.weight = weight / len(subjects)
    return [subject for subjects, _ in groups for subject in subjects]


def fit(formulas: Path, folders: Sequence[Path], channels: Path, out: Path) -> tuple[dict[str, float], list[str]]:
    """The coefficients, and the reasons to doubt them."""
    warnings.simplefilter("ignore", rans2d.ResultWarning)
    given = tomllib.loads(formulas.read_text())
    closure = Closure(given["on_sst"], list(given["first_guesses"]))

    fields = for_each(folders, lambda folder: Field(folder, closure, out))
    ducts = [field for field in fields if field.name.startswith("AR_")]
    hills = [field for field in fields if field not in ducts]
    layers = [
        Channel(channels / "chan395.means", 392.24, closure),
        Channel(channels / "chan590.means", 587.19, closure),
    ]
    # The shares are those by which k-omega-sst-learned differs from SST.
    guards = [
        Guard("driver_seegmiller", closure, 1, {"floor.reattachment": 0.0036}),
        Guard("kim_kline_johnston", closure, 1, {"floor.reattachment": 0.0021}),
        Guard("naca0012", closure, 0.4, {"aerofoil.cl": 0.0054, "aerofoil.cd": 0.019}),
        Guard("flat_plate_resolved", closure, 0.4, {"plate.cf@x=0.97": 0.001}),
        Guard("channel_resolved", closure, 1, {"bulk_velocity": 0.0005}),
    ]
    # A few cases bring the search near its end, in short steps.
    few, every = (hills[::4], ducts[1:3], 0.02), (hills, ducts, 0.005)
    search, change = Search(np.array(list(given["first_guesses"].values()), dtype=float)), np.inf
    for (some_hills, some_ducts, restraint), steps in [(few, 1), (few, 1), (few, 2), (few, 2), (few, 3), (every, 40)]:
        scored = weighed((some_hills, 1), (some_ducts, 0.8), (layers, 0.2))
        for_each(scored, partial(Scored.find_slopes, values=search.values))
        for _ in range(steps):
            change = search.advance(figures_at([*guards, *scored], search.values), restraint)
            print(f"The largest change is {change:.4f}.", flush=True)
            if change < SETTLED:
                break
    doubts = [f"{own.name} did not converge" for own in (*guards, *fields, *layers) if not own.has_converged()]
    if change >= SETTLED:
        doubts.append(f"the last step still changed a coefficient by {change:.4f}")
    return {name: round(value, 3) for name, value in zip(closure.names, search.values.tolist(), strict=True)}, doubts
