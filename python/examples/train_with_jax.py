"""Trains a small network through the solver, which JAX sees as one more differentiable function.

The network gives k-epsilon a factor on the production of epsilon, from two features of the uncorrected flow. It
learns to give the velocity of `shih-zhu-lumley` behind a step, which stands in for measurements.
Usage: train_with_jax.py, from the root of the repository.
"""

import jax
import jax.numpy as jnp
import numpy as np

import rans2d

jax.config.update("jax_enable_x64", True)  # type: ignore[no-untyped-call]
case = rans2d.Case("cases/driver_seegmiller.toml", model="k-epsilon", refine=0.4)
plain = case.solve()
target = case.changed(model="shih-zhu-lumley").solve().field("U")
solved = [plain]


@jax.custom_vjp
def velocity(beta: jax.Array) -> jax.Array:
    solved.append(case.solve(start=solved[-1], correction={"production": np.asarray(beta)}))
    return jnp.asarray(solved[-1].field("U"))


def pull_back(run: int, weights: jax.Array) -> tuple[jax.Array]:
    return (jnp.asarray(solved[run].gradient({"U": np.asarray(weights)})["production"]),)


velocity.defvjp(lambda beta: (velocity(beta), len(solved) - 1), pull_back)

k, viscosity = plain.field("k"), plain.summary["fluid"]["viscosity"]
features = np.column_stack([np.abs(plain.field("uv")) / k, np.log(plain.field("nut") / viscosity)])
features = (features - features.mean(axis=0)) / features.std(axis=0)


def loss(layers: list[jax.Array]) -> jax.Array:
    inner, bias, outer = layers
    beta = 1 + 0.2 * jnp.tanh(jnp.tanh(features @ inner + bias) @ outer)
    return jnp.mean((velocity(beta) - target) ** 2)


random = np.random.default_rng(0)
layers = [jnp.asarray(random.normal(size=(2, 8))), jnp.asarray(random.normal(size=8)), jnp.zeros(8)]
losses = []
for _ in range(8):
    value, slopes = jax.value_and_grad(loss)(layers)
    length = jnp.sqrt(sum(jnp.sum(slope**2) for slope in slopes))
    layers = [layer - 0.04 * slope / length for layer, slope in zip(layers, slopes, strict=True)]
    losses.append(float(value))
    print(f"loss {value:.3e}, reattachment {solved[-1].quantity('floor.reattachment'):.2f}", flush=True)
assert losses[-1] < 0.7 * losses[0]
