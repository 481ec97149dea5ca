"""Shapes the wall of a plane diffuser, of given length and area ratio, for the greatest recovery of pressure.

The wall is a straight line plus three sine waves, whose heights are parameters of the case. Usage: diffuser_shape.py
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

import rans2d

NAMES = ["a1", "a2", "a3"]
SIDES = {"south": "middle", "north": "wall"}
WALL = "1 + x/10 + a1*sin(pi*x/10) + a2*sin(2*pi*x/10) + a3*sin(3*pi*x/10)"
diffuser = rans2d.Case(
    {
        "parameters": dict.fromkeys(NAMES, 0),
        "fluid": {"viscosity": 1e-5},
        "turbulence": {"model": "k-omega-sst"},
        "solver": {"tolerance": 1e-5},
        "mesh": {
            "block": [
                {"corners": [[-10, 0], [0, 0], [0, 1], [-10, 1]], "cells": [24, 24], "west": "inlet", **SIDES},
                {
                    "corners": [[0, 0], [10, 0], [10, 2], [0, 1]],
                    "cells": [48, 24],
                    "curves": {"north": {"y": WALL}},
                    **SIDES,
                },
                {"corners": [[10, 0], [14, 0], [14, 2], [10, 2]], "cells": [16, 24], "east": "outlet", **SIDES},
            ]
        },
        "boundary": {
            "inlet": {"type": "inlet", "speed": 1, "intensity": 0.03, "viscosity_ratio": 50},
            "outlet": {"type": "outlet"},
            "middle": {"type": "symmetry"},
            "wall": {"type": "wall"},
        },
    }
)
recoveries: list[float] = []


def shortfall(heights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
    """The fall of pressure from inlet to outlet, in per cent of the inflow's dynamic pressure; and its gradient."""
    keys = [f"parameters.{name}" for name in NAMES]
    results = diffuser.changed(set=dict(zip(keys, 0.05 * heights, strict=True))).solve()
    gradient = results.gradient({"inlet.pressure": 200, "outlet.pressure": -200})
    recoveries.append(-gradient.value)
    print(f"recovery {-gradient.value:.2f} % with the heights {np.round(0.05 * heights, 3)}", flush=True)
    return gradient.value, 0.05 * np.array([gradient[key] for key in keys])


best = minimize(
    shortfall, np.zeros(3), jac=True, method="L-BFGS-B", bounds=[(-5, 5)] * 3, options={"gtol": 1e-2, "ftol": 1e-5}
)
print(f"The recovery rose from {recoveries[0]:.2f} % to {-best.fun:.2f} %.")
assert best.success and -best.fun > recoveries[0]
