"""Lowers the drag of a NACA 2412 at a given lift, without making it thinner.

Each side is displaced by five of Kulfan's shape functions, and the angle of attack is free.
Usage: aerofoil_shape.py [CLOSURE]; spalart-allmaras-en shapes it for free transition.
"""

import sys
import time
from functools import cache
from math import comb

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import LinearConstraint, NonlinearConstraint, minimize

import rans2d

Array = NDArray[np.float64]

LIFT, TERMS, STEPS = 0.6, 5, 8
SIDES = ["upper", "lower"]
KEYS = [f"parameters.{side}{term}" for side in SIDES for term in range(TERMS)] + ["parameters.alpha"]
# A unit step of the optimiser, in chords and in degrees; and its unit of drag.
UNITS = np.array([0.02] * 2 * TERMS + [1.0])
COUNTS = 1e-3
# The section keeps its thickness at a spar, and most of it towards the trailing edge: x/c, and what it may lose.
THINNING = {0.1: 0.02, 0.3: 0.0, 0.6: 0.02, 0.9: 0.008}


def displacement(side: str) -> str:
    terms = [f"{side}{n} * {comb(TERMS - 1, n)} * x^{n + 0.5} * (1 - x)^{TERMS - n}" for n in range(TERMS)]
    return " + ".join(terms)


def thickening(x: float) -> Array:
    """The derivatives of the thickness at x."""
    terms = [comb(TERMS - 1, n) * x ** (n + 0.5) * (1 - x) ** (TERMS - n) for n in range(TERMS)]
    return np.array(UNITS * [*terms, *terms, 0.0])


section = rans2d.Case(
    {
        "parameters": {key.removeprefix("parameters."): 0 for key in KEYS},
        "fluid": {"viscosity": 1 / 3e6},
        "turbulence": {"model": sys.argv[1] if len(sys.argv) > 1 else "spalart-allmaras"},
        "solver": {"tolerance": 1e-4},
        "mesh": {"aerofoil": "naca2412", "displacement": {side: displacement(side) for side in SIDES}},
        "boundary": {"aerofoil": {"type": "wall"}, "farfield": {"type": "farfield", "speed": 1, "angle": "alpha"}},
    }
)
flows: list[rans2d.Results] = []


def shaped(design: tuple[float, ...]) -> rans2d.Case:
    return section.changed(set=dict(zip(KEYS, UNITS * design, strict=True)))


@cache
def solved(design: tuple[float, ...]) -> rans2d.Results:
    flows.append(shaped(design).solve(start=flows[-1] if flows else None))
    print(f"cl {flows[-1].quantity('aerofoil.cl'):.4f}  cd {flows[-1].quantity('aerofoil.cd'):.6f}", flush=True)
    return flows[-1]


def force(design: Array, name: str) -> float:
    return solved(tuple(design)).quantity(name) or 0.0


def slopes(design: Array, name: str) -> Array:
    """The second gradient of a flow shares the factorisation of the first."""
    gradient = solved(tuple(design)).gradient({name: 1})
    return np.array(UNITS * [gradient[key] for key in KEYS])


def drag(design: Array) -> float:
    return force(design, "aerofoil.cd") / COUNTS


def drag_slopes(design: Array) -> Array:
    return slopes(design, "aerofoil.cd") / COUNTS


def trimmed(design: Array) -> Array:
    """The same shape at the angle that gives the lift, which rises by about 0.11 a degree."""
    design = design.copy()
    while abs(force(design, "aerofoil.cl") - LIFT) > 5e-4:
        design[-1] += (LIFT - force(design, "aerofoil.cl")) / 0.11
    return design


start = trimmed(np.array([0.0] * 2 * TERMS + [3.0]))
rows, allowed = np.array([thickening(x) for x in THINNING]), np.array(list(THINNING.values()))
at_lift = NonlinearConstraint(
    lambda design: [force(design, "aerofoil.cl")], LIFT, LIFT, jac=lambda design: slopes(design, "aerofoil.cl")[None]
)
began = time.process_time()
best = minimize(
    drag,
    start,
    jac=drag_slopes,
    method="SLSQP",
    bounds=[(-3, 3)] * 2 * TERMS + [(-2, 6)],
    constraints=(at_lift, LinearConstraint(rows, -allowed, np.inf)),
    options={"maxiter": STEPS, "ftol": 1e-3},
)
step = (time.process_time() - began) / best.njev
end = trimmed(best.x)
began = time.process_time()
shaped(tuple(end)).solve()
solve = time.process_time() - began
before, after = force(start, "aerofoil.cd"), force(end, "aerofoil.cd")
print(f"At cl = {LIFT} the drag fell from {before:.5f} to {after:.5f}, with", np.round(UNITS * end, 4))
print(
    f"Each of {best.njev} steps took {step:.2f} s of processor time, which is {step / solve:.1f} solves from nothing."
)
assert after < 0.98 * before and abs(force(end, "aerofoil.cl") - LIFT) < 2e-3
assert all(rows @ end + allowed > -1e-6)
