"""Between a network's weights by name, and the one row of them that the library takes."""

from collections.abc import Mapping, Sequence
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from ._input import Array, flat, refuse

Shapes = Sequence[tuple[str, Sequence[int]]]


def by_name(shapes: Shapes, row: Array) -> dict[str, Array]:
    """An array for each tensor."""
    ends = np.cumsum([prod(shape) for _, shape in shapes], dtype=int)
    return {name: part.reshape(shape) for (name, shape), part in zip(shapes, np.split(row, ends), strict=False)}


def in_row(shapes: Shapes, weights: Mapping[str, ArrayLike]) -> Array:
    """They must have the names and the shapes of the case's own."""
    names = [name for name, _ in shapes]
    if not isinstance(weights, Mapping) or (names and set(weights) != set(names)):
        refuse("the weights are not those of the case's network", f"give a dict with the keys {names}")
    return np.concatenate([np.empty(0), *(flat(name, weights[name], tuple(shape)) for name, shape in shapes)])
