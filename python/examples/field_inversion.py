"""Finds the factor on the production of omega, cell by cell, that brings SST nearest to a known mean flow.

Usage: field_inversion.py FOLDER, where the folder has `case.toml` and the true `velocity.csv.gz`, with u, v, w in each
cell. The periodic hills of Breuer and others (2009), as the Closure Challenge gives them, are such a flow.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

import rans2d

folder = Path(sys.argv[1])
case = rans2d.Case(folder / "case.toml", model="k-omega-sst")
truth = np.loadtxt(folder / "velocity.csv.gz", delimiter=",", skiprows=1)
latest = plain = case.solve()


def error(results: rans2d.Results) -> float:
    """The challenge's score: the mean length of the error, over that of the true velocity."""
    return float(np.linalg.norm(results.field("U") - truth, axis=1).mean() / np.linalg.norm(truth, axis=1).mean())


def misfit(beta: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
    """Half the squared error, with a slight pull towards beta = 1; and its gradient."""
    global latest
    latest = case.solve(start=latest, correction={"production": beta})
    difference, pull = latest.field("U") - truth, 1e-4 * (beta - 1)
    print(f"error {error(latest):.4f} after {latest.summary['work_units']:.0f} work units", flush=True)
    slopes = latest.gradient({"U": difference})["production"]
    return 0.5 * float(np.sum(difference**2) + pull @ (beta - 1)), slopes + pull


cells = case.mesh.cells
best = minimize(misfit, np.ones(cells), jac=True, method="L-BFGS-B", bounds=[(0.2, 3)] * cells, options={"maxfun": 12})
final = case.solve(start=latest, correction={"production": best.x})
print(
    f"The error fell from {error(plain):.4f} to {error(final):.4f}, with beta from {best.x.min():.2f} to {best.x.max():.2f}."
)
assert final.status == "converged" and error(final) < 0.5 * error(plain)
