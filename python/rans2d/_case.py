"""A case, and its solution."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._input import Array, flat, setting, thread_count, toml_lines
from ._mesh import Mesh
from ._network import by_name, in_row
from ._results import Results
from ._warnings import warn


class Case:
    """A checked case, ready to solve.

    `source` is the path of a case file, or a dict with the same keys, whose paths start from the working folder.
    `model`, `refine` and `set` are as `--model`, `--refine` and `--set`: `set={"parameters.angle": 4}`.
    A `time` table, such as `set={"time": {}}`, makes it unsteady. Bad input raises `InputError`.
    """

    def __init__(
        self,
        source: str | os.PathLike[str] | Mapping[str, Any],
        *,
        model: str | None = None,
        refine: float | None = None,
        set: Mapping[str, Any] | None = None,
    ) -> None:
        self._model, self._refine, self._set = model, refine, dict(set or {})
        if isinstance(source, Mapping):
            self._load(Path.cwd(), "".join(toml_lines(source)))
        else:
            self._load(Path(source), None)

    def _load(self, path: Path, text: str | None) -> None:
        settings = [(key, setting(value)) for key, value in self._set.items()]
        self._native = _native.Case(path, text, self._model, self._refine, settings)
        self._source = (path.absolute(), text)
        self.mesh = Mesh(self._native)
        """Its cells and nodes."""

    @property
    def weights(self) -> dict[str, Array]:
        """A copy of each tensor of the closure's network, as its file names and shapes it; empty without one."""
        return by_name(*self._native.weights())

    def changed(
        self, *, model: str | None = None, refine: float | None = None, set: Mapping[str, Any] | None = None
    ) -> "Case":
        """The same source, loaded again with this model, this refinement or further settings."""
        case = object.__new__(type(self))
        case._model, case._refine = model or self._model, self._refine if refine is None else refine
        case._set = {**self._set, **(set or {})}
        case._load(*self._source)
        return case

    def solve(
        self,
        start: Results | None = None,
        correction: Mapping[str, ArrayLike] | None = None,
        *,
        weights: Mapping[str, ArrayLike] | None = None,
        threads: int | None = None,
        watch: Callable[[], object] | None = None,
    ) -> Results:
        """Solves, without holding the interpreter's lock. A run that does not converge says so in its `status`.

        That and each of the results' `warnings` is also issued as a `ResultWarning`.

        `start` is an earlier result, which may be of another closure or mesh. An unsteady run of the same case goes on
        from where it ended.
        `correction` has any of `production` and `k_production`, as (cells,), and `anisotropy`, as (cells, 6).
        `weights` take the place of the case's own `weights`.
        `threads` is by default one for each core, and does not change the results.
        `watch` is called about every 20 ms. An exception from it stops the run, as Ctrl-C does.
        """
        if not isinstance(start, Results | None):
            raise TypeError(f"`start` must be the Results of a solve, not {type(start).__name__}")
        native, (shapes, _) = self._native, self._native.weights()
        if weights is not None:
            native = native.with_weights(in_row(shapes, weights))
        for name, values in (correction or {}).items():
            shape = (self.mesh.cells, 6) if name == "anisotropy" else (self.mesh.cells,)
            native = native.with_correction(name, flat(name, values, shape))
        solved = native.solve(start._native if start else None, thread_count(threads), watch)
        warn(solved.doubts())
        return Results(solved, self.mesh)

    def __getstate__(self) -> tuple[Any, ...]:
        """A case goes to another process as its source."""
        return self._source, self._model, self._refine, self._set

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        source, self._model, self._refine, self._set = state
        self._load(*source)

    def __repr__(self) -> str:
        path, text = self._source
        return f"<Case from {path.name if text is None else 'a dict'}, {self.mesh.cells} cells>"
