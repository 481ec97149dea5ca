"""Many runs at once."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._case import Case
from ._input import flat, setting, thread_count
from ._mesh import Mesh
from ._results import Results
from ._table import Table
from ._warnings import warn


@dataclass(frozen=True)
class Sweep:
    """The runs of `sweep`: the varied values of each, and its results."""

    values: list[dict[str, Any]]
    results: list[Results]

    def table(self, *quantities: str) -> Table:
        """A row for each run: its values, `status`, these quantities (NaN unless it converged), and `error`."""

        def figure(results: Results, name: str) -> float | None:
            value = results.quantity(name)
            return value if results.status == "converged" else None

        table = Table({name: np.array([run[name] for run in self.values]) for run in self.values[:1] for name in run})
        table["status"] = np.array([results.status for results in self.results])
        table.update({name: np.array([figure(run, name) for run in self.results], dtype=float) for name in quantities})
        table.setdefault("error", np.array([results.error for results in self.results]))
        return table


def sweep(case: Case, vary: Mapping[str, Iterable[Any]], *, threads: int | None = None) -> Sweep:
    """Solves every combination of the values in `vary`, one run to a core.

    A name is `model`, a parameter of the case, or any key with a dot: `{"model": [...], "angle": [0, 2, 4]}`.
    Each kind of doubt about the runs is issued once, as a `ResultWarning`.
    """

    def text(name: str, value: object) -> str:
        return setting(value or case._native.model() if name == "model" else value)

    axes = {name: list(values) for name, values in vary.items()}
    texts = [(name, [text(name, value) for value in values]) for name, values in axes.items()]
    runs, doubts = _native.sweep(case._native, texts, thread_count(threads))
    warn(doubts)
    return Sweep(
        [dict(zip(axes, values, strict=True)) for values in product(*axes.values())],
        [Results(results, Mesh(own)) for own, results in runs],
    )


def polar(
    shape: str | os.PathLike[str],
    reynolds: ArrayLike,
    alpha: ArrayLike = (),
    *,
    cl: ArrayLike = (),
    model: str | None = None,
    transition: bool = False,
    intensity: float | None = None,
    ncrit: float | None = None,
    trip: tuple[float, float] | None = None,
    flap: tuple[float, float] | None = None,
    refine: float | None = None,
    set: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Table:
    """The table of `rans2d polar`, with `alpha`, `cl`, `cd`, `cm`, `status` and `error`; `out` gets its files.

    `shape` is a file of coordinates or a name like `naca2412`, and `alpha` the angles of attack in degrees.
    The other arguments are the command's options. A flap adds `hinge_moment`, and several Reynolds numbers add `re`.
    Each kind of doubt about the points is issued once, as a `ResultWarning`.
    """
    lists = {"reynolds": reynolds, "alpha": alpha, "cl": cl}
    pairs = {"trip": trip, "flap": flap}
    options: dict[str, object] = {
        **{name: flat(name, values, None).tolist() for name, values in lists.items()},
        **{name: None if pair is None else flat(name, pair, (2,)).tolist() for name, pair in pairs.items()},
        "shape": os.fspath(shape),
        "model": model,
        "transition": transition,
        "intensity": intensity,
        "ncrit": ncrit,
        "refine": refine,
        "set": [(key, setting(value)) for key, value in (set or {}).items()],
    }
    columns, statuses, doubts = _native.polar(options, out or None)
    warn(doubts)
    numbers = {name: np.array(values) for name, values in columns}
    error = numbers.pop("error")
    return Table(numbers, status=np.array(statuses), error=error)
