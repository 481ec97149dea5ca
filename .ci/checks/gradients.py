"""The adjoint against central differences of whole solves, on full-size grids. Usage: gradients.py SHARED [FLOW]..."""

import sys
import time
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

np: Any = import_module("numpy")
rans2d: Any = import_module("rans2d")

STEP = 1e-4
TOLERANCE = 0.01
COEFFICIENTS = {"k-epsilon": "c_epsilon2", "shih-zhu-lumley": "a1", "k-omega-sst": "a1", "spalart-allmaras": "c_b1"}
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
    models: tuple[str, ...] = tuple(COEFFICIENTS)
    parameter: str | None = None


def flows(shared: Path) -> dict[str, Flow]:
    hills = shared / "data/closure_challenge/training/PH_Breuer/case.toml"
    to_the_wall = ("k-omega-sst", "spalart-allmaras")
    return {
        "step": Flow("cases/driver_seegmiller.toml", ["floor.reattachment"], parameter="roof_angle"),
        "hills": Flow(hills, ["driving_force"], to_the_wall),
        "wavy": Flow("cases/wavy_channel.toml", ["driving_force"]),
        "duct": Flow("cases/square_duct.toml", ["driving_force"]),
        "swirl": Flow("cases/diffuser_clausen.toml", ["pressure_loss"]),
        "aerofoil": Flow(AEROFOIL, ["aerofoil.cl", "aerofoil.cd"], to_the_wall, "alpha"),
    }


def errors(flow: Flow, model: str) -> dict[str, float]:
    """By the production along a smooth pattern, by a coefficient, and by the flow's parameter."""
    case = rans2d.Case(flow.source, model=model, set={"solver.tolerance": 1e-9, "solver.max_iterations": 1500})
    results, coefficient = case.solve(), COEFFICIENTS[model]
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
        began = time.process_time()
        gradient = results.gradient({name: 1})
        print(
            f"  {name}: {case.mesh.cells} cells, {time.process_time() - began:.1f} s, residual {gradient.residual:.0e}"
        )
        for key, (ahead, behind) in pairs.items():
            adjoint = gradient[key] @ pattern if key == "production" else gradient[key] * (numbers[key] or 1)
            found[f"{name} by {key}"] = abs(adjoint * 2 * STEP / (ahead.quantity(name) - behind.quantity(name)) - 1)
    return found


def main(shared: Path, chosen: list[str]) -> int:
    worst = 0.0
    for name, flow in flows(shared).items():
        for model in flow.models if name in chosen or not chosen else []:
            print(f"{name}, {model}")
            for what, error in errors(flow, model).items():
                print(f"  {what}: off by {100 * error:.4f} %", flush=True)
                worst = max(error, worst)
    return int(worst > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
