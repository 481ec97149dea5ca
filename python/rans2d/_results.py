"""The outcome of a solve."""

import json
import os
import tempfile
from base64 import b64encode
from collections.abc import Mapping
from functools import cached_property
from html import escape
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._gradient import Gradient
from ._input import Array, flat, refuse_name, thread_count
from ._mesh import Mesh
from ._table import Table

# Of the fields that have more than one number in a cell.
SHAPES = {"U": (3,), "R": (6,), "grad_U": (3, 3), "wall_normal": (3,)}


class Results:
    """A flow, converged or not. `Case.solve` makes it. The results of an unsteady case are means over time."""

    def __init__(self, native: _native.Results, mesh: Mesh) -> None:
        self._native = native
        self.mesh = mesh
        """The cells to which its fields belong."""

    @cached_property
    def summary(self) -> dict[str, Any]:
        """All that `summary.json` holds, such as `work_units`, `warnings` and `quantities`."""
        return dict(json.loads(self._native.summary()))

    @property
    def status(self) -> str:
        """`converged`, `stalled`, `diverged` or `iteration-limit`. Trust the rest only if it is the first."""
        return str(self.summary["status"])

    @property
    def error(self) -> float:
        """The estimated relative error that iteration has left, not that of the grid or the closure. It may be inf."""
        return self._native.error()

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt the results, such as an `error` above the tolerance."""
        return list(self.summary["warnings"])

    @property
    def field_names(self) -> list[str]:
        """All that `field` takes."""
        return self._native.field_names()

    @cached_property
    def volumes(self) -> Array:
        """Of each cell: for a unit depth, or of the whole ring."""
        return self._native.cell_volumes()

    def quantity(self, name: str) -> float | None:
        """A figure such as `floor.reattachment` or `plate.cf@x=0.97`; `None` if this flow has none."""
        return self._native.quantity(name)

    @cached_property
    def history(self) -> Table:
        """A row for each step of an unsteady run: `t` and each recorded quantity. It is empty for a steady one."""
        return Table(self._native.history())

    def field(self, name: str, *, last: bool = False) -> Array:
        """A copy of a field: (cells, 3) for `U`, (cells, 6) for `R`, and (cells,) for `p`, `k`, `nut` and the rest.

        There is also what a closure can see: `grad_U`, which is (cells, 3, 3) with dU_i/dx_j at [:, i, j];
        `wall_distance`; `wall_normal`, which is (cells, 3); and each feature, such as `eta`.
        With `last`, an unsteady run gives the field at its end in place of the mean.
        """
        values = self._native.field(name, last)
        if values is None:
            refuse_name("field", name, self.field_names)
        return values.reshape(-1, *SHAPES.get(name, ()))

    def blocks(self, name: str) -> list[Array]:
        """A field as one array for each block, shaped (ni, nj, ...)."""
        return self.mesh.by_block(self.field(name))

    def wall(self, name: str) -> Table:
        """A row for each face of a wall, with `x`, `y`, `cp`, `cf`, `y_plus` and more."""
        return Table(self._native.wall(name) or refuse_name("wall", name, self.summary["walls"]))

    def profile(self, name: str) -> Table:
        """The fields along one of the case's lines."""
        return Table(self._native.profile(name) or refuse_name("line", name, self.summary["profiles"]))

    def gradient(self, weights: Mapping[str, ArrayLike], *, threads: int | None = None) -> Gradient:
        """The gradient of the sum of `weights[name] * values` over all names, by the discrete adjoint.

        A name is a field (`U`), a column of a wall or a line (`floor.cf`), or a quantity (`pressure_loss`).
        Further gradients of the same results share the factorisation, which is most of the work.
        It raises `InputError` if the flow is unsteady, has not converged, or has no derivative.
        """
        terms = [(name, flat(name, values, self._shape_of(name))) for name, values in weights.items()]
        return Gradient(self._native.gradient(terms, thread_count(threads)), self._native.tensors(), threads)

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Writes the files of `rans2d run`."""
        self._native.write(folder)

    def plot(self, field: str | ArrayLike = "U", axes: Any = None, **style: Any) -> Any:
        """Draws a field, or any array of cells, with matplotlib, and returns the axes. A vector shows its length."""
        values = self.field(field) if isinstance(field, str) else np.asarray(field)
        values = np.linalg.norm(values.reshape(len(values), -1), axis=1) if values.ndim > 1 else values
        axes = axes or import_module("matplotlib.pyplot").subplots()[1]
        if "norm" not in style:
            style = {"vmin": values.min(), "vmax": values.max(), **style}
        for nodes, block in zip(self.mesh.nodes, self.mesh.by_block(values), strict=True):
            colours = axes.pcolormesh(nodes[..., 0], nodes[..., 1], block, **style)
        axes.set(aspect="equal", xlabel="x", ylabel="y")
        axes.figure.colorbar(colours, ax=axes, location="bottom", label=field if isinstance(field, str) else None)
        return axes

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame` with a row for each cell."""
        fields = {name: self.field(name) for name in self.field_names if name not in SHAPES}
        return Table(x=self.mesh.centres[:, 0], y=self.mesh.centres[:, 1], volume=self.volumes, **fields).to_pandas()

    def to_pyvista(self) -> Any:
        """`solution.vtu` as a `pyvista.UnstructuredGrid`."""
        pyvista = import_module("pyvista")
        with tempfile.TemporaryDirectory() as folder:
            self.write(folder)
            return pyvista.read(os.path.join(folder, "solution.vtu"))

    def _shape_of(self, name: str) -> tuple[int, ...] | None:
        # A quantity of the case's own may have the name of a feature.
        if name in self.field_names and name not in self.summary["quantities"]:
            return (self.mesh.cells, *SHAPES.get(name, ()))
        table, _, heading = name.rpartition(".")
        column = dict(self._native.wall(table) or self._native.profile(table) or []).get(heading)
        return None if column is None else column.shape

    def __repr__(self) -> str:
        return f"<Results of {self.summary['title']}: {self.summary['model']}, {self.mesh.cells} cells, {self.status}>"

    def _repr_html_(self) -> str:
        figures = self.summary["quantities"].items()
        rows = "".join(f"<tr><th>{escape(name)}</th><td>{value:.5g}</td></tr>" for name, value in figures)
        notes = "".join(f"<p>{escape(line)}</p>" for line in [repr(self)[1:-1], *self.warnings])
        picture = b64encode(self._native.picture().encode()).decode()
        return (
            f'{notes}<img alt="Speed and streamlines" src="data:image/svg+xml;base64,{picture}"><table>{rows}</table>'
        )
