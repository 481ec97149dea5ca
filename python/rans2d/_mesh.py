"""The cells and the nodes of a case."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._input import Array, refuse


class Mesh:
    """Structured blocks. In every array of cells they follow each other, each with i running fastest."""

    def __init__(self, case: _native.Case) -> None:
        self._case = case
        self.blocks = [(ni, nj) for ni, nj in case.blocks()]
        """The number of cells along i and j of each block."""
        self.cells = sum(ni * nj for ni, nj in self.blocks)
        """The number of cells in all."""

    @cached_property
    def centres(self) -> Array:
        """x and y of each cell, as (cells, 2)."""
        return self._case.cell_centres().reshape(-1, 2)

    @cached_property
    def nodes(self) -> list[Array]:
        """x and y of each block's nodes, as (ni + 1, nj + 1, 2)."""
        pairs = zip(self._case.nodes(), self.blocks, strict=True)
        return [nodes.reshape(nj + 1, ni + 1, 2).swapaxes(0, 1) for nodes, (ni, nj) in pairs]

    def by_block(self, values: ArrayLike) -> list[NDArray[Any]]:
        """An array of cells as one view for each block, shaped (ni, nj, ...)."""
        array = np.asarray(values)
        if array.shape[:1] != (self.cells,):
            refuse(f"the array has the shape {array.shape}", f"give it a row for each of the {self.cells} cells")
        parts = np.split(array, np.cumsum([ni * nj for ni, nj in self.blocks])[:-1])
        return [
            part.reshape(nj, ni, *array.shape[1:]).swapaxes(0, 1)
            for part, (ni, nj) in zip(parts, self.blocks, strict=True)
        ]
