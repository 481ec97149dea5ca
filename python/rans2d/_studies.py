"""Many runs at once."""

import csv
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._case import Case
from ._input import flat, thread_count
from ._native import InputError
from ._results import Results
from ._table import Table

BAD_INPUT, NOT_CONVERGED = 2, 3


@dataclass(frozen=True)
class Sweep:
    """The runs of `sweep`: the varied values of each, and its results."""

    values: list[dict[str, Any]]
    results: list[Results]

    def table(self, *quantities: str) -> Table:
        """A row for each run: its values, `status`, and these quantities, which are NaN unless it converged."""

        def figure(results: Results, name: str) -> float | None:
            value = results.quantity(name)
            return value if results.status == "converged" else None

        table = Table({name: np.array([run[name] for run in self.values]) for run in self.values[:1] for name in run})
        table["status"] = np.array([results.status for results in self.results])
        table.update({name: np.array([figure(run, name) for run in self.results], dtype=float) for name in quantities})
        return table


def sweep(case: Case, vary: Mapping[str, Iterable[Any]], *, threads: int | None = None) -> Sweep:
    """Solves every combination of the values in `vary`, one run to a core.

    A name is `model`, a parameter of the case, or any key with a dot: `{"model": [...], "angle": [0, 2, 4]}`.
    """

    def changed(values: Mapping[str, Any]) -> Case:
        keys = {name if "." in name else f"parameters.{name}": values[name] for name in values if name != "model"}
        return case.changed(model=values.get("model"), set=keys)

    def watch() -> None:
        if is_over.is_set():
            raise CancelledError

    runs = [dict(zip(vary, values, strict=True)) for values in product(*vary.values())]
    cases, is_over = [changed(values) for values in runs], Event()
    with ThreadPoolExecutor(thread_count(threads) or os.cpu_count()) as pool:
        try:
            return Sweep(runs, list(pool.map(lambda own: own.solve(threads=1, watch=watch), cases)))
        finally:
            is_over.set()


def polar(
    shape: str | os.PathLike[str],
    reynolds: float,
    alpha: ArrayLike,
    *,
    model: str | None = None,
    intensity: float | None = None,
    refine: float | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Table:
    """The table of `rans2d polar`, with `alpha`, `cl`, `cd`, `cm` and `status`. Its files are kept if `out` is given.

    `shape` is a file of coordinates or a name like `naca2412`, and `alpha` the angles of attack in degrees.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder, angles = Path(out or scratch), ",".join(map(str, flat("alpha", alpha, None)))
        options = {
            "reynolds": reynolds,
            "alpha": angles,
            "model": model,
            "intensity": intensity,
            "refine": refine,
            "out": folder,
        }
        flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
        command = [sys.executable, "-m", "rans2d", "polar", *flags, "--", os.fspath(shape)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if run.returncode not in (0, NOT_CONVERGED):
            raise (InputError if run.returncode == BAD_INPUT else OSError)(run.stderr.strip())
        rows = list(csv.DictReader((folder / "polar.csv").read_text(encoding="utf-8").splitlines()))
    numbers = {name: np.array([float(row[name] or "nan") for row in rows]) for name in ["alpha", "cl", "cd", "cm"]}
    return Table(numbers, status=np.array([row["status"] for row in rows]))
