"""The derivatives of a weighted sum of results."""

from collections.abc import Iterator, Mapping
from typing import Any

from . import _native
from ._network import Shapes, by_name


class Gradient(Mapping[str, Any]):
    """Derivatives by name, each worked out when it is first read.

    `production` and `k_production` give (cells,), and `anisotropy` (cells, 6) if the solve had one.
    `network` gives a dict like `Case.weights`.
    `parameters.NAME` and `turbulence.coefficients.NAME` give a float. Any other name raises `InputError`.
    """

    def __init__(self, native: _native.Gradient, shapes: Shapes, threads: int | None) -> None:
        self._native, self._threads, self._names = native, threads, native.names()
        self._shapes = shapes
        self._known: dict[str, Any] = {}
        self.value = native.value()
        """The weighted sum itself."""
        self.residual = native.residual()
        """That of the adjoint equations, over their right-hand side."""

    def __getitem__(self, name: str) -> Any:
        if name not in self._known:
            slopes = self._native.of(name, self._threads)
            if name == "network":
                self._known[name] = by_name(self._shapes, slopes)
            elif name == "anisotropy":
                self._known[name] = slopes.reshape(-1, 6)
            else:
                self._known[name] = float(slopes[0]) if "." in name else slopes
        return self._known[name]

    def get(self, name: str, default: Any = None) -> Any:
        """The derivative, or `default` if there is none of that name."""
        return self[name] if name in self._names else default

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<Gradient of {self.value:g} by {', '.join(self._names)}>"
