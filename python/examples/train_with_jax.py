"""Trains a closure through the solver, which JAX sees as one more differentiable function, and runs it on another case.

SST has no secondary flow in a duct. A small network learns the terms that give it that of `bsl-earsm`, which stands in
for measurements. It is saved as safetensors, and the program then solves a duct of another Reynolds number with it.
Usage: train_with_jax.py, from the root of the repository.
"""

import json
import subprocess
import tempfile
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
from safetensors.numpy import save_file

import rans2d

Weights = dict[str, jax.Array]

SEEN, UNSEEN = "cases/square_duct_resolved.toml", "cases/square_duct.toml"
NETWORK = {"inputs": ["tanh(eta / 5)", "tanh(l_y / 2)", "corner"], "outputs": ["beta1", "beta2"], "activation": "tanh"}
STEPS, RATE = 30, 1e-3

jax.config.update("jax_enable_x64", True)  # type: ignore[no-untyped-call]
case = rans2d.Case(SEEN, model="custom", refine=0.5, set={"turbulence.network": {**NETWORK, "hidden": [8]}})
target = rans2d.Case(SEEN, model="bsl-earsm", refine=0.5).solve().field("U")
solved = [case.solve()]


@jax.custom_vjp
def velocity(weights: Weights) -> jax.Array:
    solved.append(case.solve(start=solved[-1], weights=weights))
    return jnp.asarray(solved[-1].field("U"))


def pull_back(run: int, slopes: jax.Array) -> tuple[Weights]:
    """One adjoint for all the weights. The features follow the flow."""
    return (jax.tree.map(jnp.asarray, solved[run].gradient({"U": slopes})["network"]),)


velocity.defvjp(lambda weights: (velocity(weights), len(solved) - 1), pull_back)


def loss(weights: Weights) -> jax.Array:
    """The squared error of the secondary flow, over its square."""
    return jnp.sum((velocity(weights) - target)[:, :2] ** 2) / jnp.sum(target[:, :2] ** 2)


# Adam.
weights = jax.tree.map(jnp.asarray, case.weights)
means = squares = jax.tree.map(jnp.zeros_like, weights)
for step in range(1, STEPS + 1):
    value, slopes = jax.value_and_grad(loss)(weights)
    print(f"step {step}: the secondary flow is off by {100 * value**0.5:.1f} %", flush=True)
    means = {name: 0.7 * means[name] + 0.3 * slope for name, slope in slopes.items()}
    squares = {name: 0.99 * squares[name] + 0.01 * slope**2 for name, slope in slopes.items()}
    rate = RATE * (1 - 0.99**step) ** 0.5 / (1 - 0.7**step)
    weights = {name: own - rate * means[name] / (squares[name] ** 0.5 + 1e-12) for name, own in weights.items()}


def secondary_velocity(folder: Path, *options: str) -> float:
    """By the program alone."""
    subprocess.run(["rans2d", "run", UNSEEN, *options, "--out", folder], check=True, capture_output=True)
    return float(json.loads((folder / "summary.json").read_text())["quantities"]["secondary_velocity"])


with tempfile.TemporaryDirectory() as name:
    file = Path(name, "duct.safetensors")
    metadata = {key: json.dumps(entry) for key, entry in NETWORK.items()}
    save_file(jax.tree.map(np.asarray, weights), file, metadata)
    ours = secondary_velocity(Path(name, "ours"), "--model", "custom", "--set", f"turbulence.network.file={file}")
    theirs = secondary_velocity(Path(name, "theirs"), "--model", "bsl-earsm")
print(f"In the unseen duct the secondary velocity is {ours:.4f}, and that of bsl-earsm {theirs:.4f}.")
assert value < 0.2**2 and abs(ours / theirs - 1) < 0.2
