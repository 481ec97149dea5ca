"""The adjoint against central differences of whole solves, on full-size grids. Usage: gradients.py SHARED [FLOW]..."""

import sys
import time
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

np: Any = import_module("numpy")
rans2d: Any = import_module("rans2d")

STEP = 1e-4
LARGEST_RESIDUAL = 2e-7
# In processor time. The manual gives 8 and 15 on one core.
MOST_SOLVES_FOR_GRADIENT = 40
COEFFICIENTS = {"k-epsilon": "c_epsilon2", "shih-zhu-lumley": "a1", "k-omega-sst": "a1", "spalart-allmaras": "c_b1"}
TRANSITION = "spalart-allmaras-en"
AEROFOIL = {
    "parameters": {"alpha": 4},
    "fluid": {"viscosity": 1 / 3e6},
    "mesh": {"aerofoil": "naca2412"},
    "boundary": {
        "aerofoil": {"type": "wall"},
        "farfield": {"type": "farfield", "speed": 1, "angle": "alpha", "intensity": 0.001},
    },
}


class Flow(NamedTuple):
    source: Any
    results: list[str]
    tolerance: float  # twice the difference that the manual gives
    models: tuple[str, ...] = tuple(COEFFICIENTS)
    parameter: str | None = None
    is_timed: bool = False


def flows(shared: Path) -> dict[str, Flow]:
    hills = shared / "data/closure_challenge/training/PH_Breuer/case.toml"
    to_the_wall = ("k-omega-sst", "spalart-allmaras")
    return {
        "step": Flow(
            "cases/driver_seegmiller.toml", ["floor.reattachment"], 4e-4, parameter="roof_angle", is_timed=True
        ),
        "hills": Flow(hills, ["driving_force"], 2e-5, to_the_wall, is_timed=True),
        "wavy": Flow("cases/wavy_channel.toml", ["driving_force"], 1e-4),
        "duct": Flow("cases/square_duct.toml", ["driving_force"], 2e-5),
        "swirl": Flow("cases/diffuser_clausen.toml", ["pressure_loss"], 1e-4),
        "aerofoil": Flow(AEROFOIL, ["aerofoil.cl", "aerofoil.cd"], 6e-3, to_the_wall, "alpha"),
        "transition": Flow(AEROFOIL, ["aerofoil.cl", "aerofoil.cd"], 4e-5, (TRANSITION,), "alpha"),
    }


def errors(flow: Flow, model: str) -> dict[str, float]:
    """By the production along a smooth pattern, by a coefficient, and by the flow's parameter."""
    case = rans2d.Case(flow.source, model=model, set={"solver.tolerance": 1e-9, "solver.max_iterations": 1500})
    results, coefficient = case.solve(), COEFFICIENTS[model.removesuffix("-en")]
    pattern = 1 + 0.5 * np.sin(np.linspace(0, 9, case.mesh.cells))
    numbers = {f"turbulence.coefficients.{coefficient}": results.summary["coefficients"][coefficient]}
    if flow.parameter:
        numbers[f"parameters.{flow.parameter}"] = results.summary["parameters"][flow.parameter]

    pairs = {"production": [case.solve(results, {"production": 1 + step * pattern}) for step in (STEP, -STEP)]}
    for key, value in numbers.items():
        pairs[key] = [case.changed(set={key: value + step * (value or 1)}).solve(results) for step in (STEP, -STEP)]
    assert all(run.status == "converged" for pair in pairs.values() for run in pair)

    found = {}
    for name in flow.results:
        gradient = results.gradient({name: 1})
        assert gradient.residual < LARGEST_RESIDUAL, f"{name}: the adjoint's residual is {gradient.residual:.0e}"
        for key, (ahead, behind) in pairs.items():
            adjoint = gradient[key] @ pattern if key == "production" else gradient[key] * (numbers[key] or 1)
            found[f"{name} by {key}"] = abs(adjoint * 2 * STEP / (ahead.quantity(name) - behind.quantity(name)) - 1)
    return found


def cost(flow: Flow) -> float:
    """The least processor time of a gradient, over that of a solve at the usual tolerance."""
    case, solves, gradients = rans2d.Case(flow.source, model=flow.models[0]), [], []
    for _ in range(3):
        began = time.process_time()
        results = case.solve()
        solved = time.process_time()
        results.gradient({flow.results[0]: 1})
        solves.append(solved - began)
        gradients.append(time.process_time() - solved)
    return min(gradients) / min(solves)


def main(shared: Path, chosen: list[str]) -> int:
    failures = 0
    for name, flow in flows(shared).items():
        if chosen and name not in chosen:
            continue
        for model in flow.models:
            print(f"{name}, {model}")
            for what, error in errors(flow, model).items():
                print(f"  {what}: off by {100 * error:.4f} %, of {100 * flow.tolerance:g} % at most", flush=True)
                failures += not error <= flow.tolerance
        if flow.is_timed:
            solves = cost(flow)
            print(f"{name}: a gradient takes {solves:.0f} solves, of {MOST_SOLVES_FOR_GRADIENT} at most")
            failures += solves > MOST_SOLVES_FOR_GRADIENT
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
