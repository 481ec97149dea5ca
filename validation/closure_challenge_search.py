"""Minimises a sum of costs of figures, each with a gradient and a rough curvature, by sequential quadratic programming.

The gradients alone settle where the search ends, and the curvatures only how soon. No step is tested and then taken
back, so the path is continuous in its start.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]

RIDGE = 5e-4
"""The cost of a coefficient's square. All are scaled so that 1 is a large change."""
MEMORY = 10
"""The steps by which the curvature is corrected."""


@dataclass(frozen=True)
class Cost:
    """Of a figure x: linear x + square x^2 + excess max(|x| - bound, 0)^2."""

    linear: float = 0.0
    square: float = 0.0
    excess: float = 0.0
    bound: float = np.inf

    def with_derivatives(self, x: float) -> tuple[float, float, float]:
        beyond = x - min(max(x, -self.bound), self.bound)
        return (
            self.linear * x + self.square * x**2 + self.excess * beyond**2,
            self.linear + 2 * (self.square * x + self.excess * beyond),
            2 * (self.square + self.excess * (beyond != 0)),
        )


@dataclass(frozen=True)
class Figure:
    """A number that depends on the coefficients, at their present values."""

    value: float
    gradient: Array
    cost: Cost
    curvature: Array | float = 0.0

    def cost_after(self, step: Array) -> tuple[float, float, float]:
        return self.cost.with_derivatives(self.value + float(self.gradient @ step))


@dataclass(frozen=True)
class Forecast:
    """The change of the cost with a step s: the figures are linear in s, and the rest is
    slope . s + s . curvature s / 2 + restraint |s|^3. The cube shortens the first steps, and leaves the last alone."""

    figures: Sequence[Figure]
    slope: Array
    curvature: Array
    restraint: float

    def with_derivatives(self, step: Array) -> tuple[float, Array, Array]:
        length = float(np.linalg.norm(step))
        total = float((self.slope + self.curvature @ step / 2) @ step) + self.restraint * length**3
        gradient = self.slope + self.curvature @ step + 3 * self.restraint * length * step
        hessian = self.curvature + 6 * self.restraint * length * np.eye(len(step))
        for figure in self.figures:
            own, first, second = figure.cost_after(step)
            total += own
            gradient = gradient + first * figure.gradient
            hessian = hessian + second * np.outer(figure.gradient, figure.gradient)
        return total, gradient, hessian

    def best_step(self) -> Array:
        """The forecast is convex, so Newton's method finds its least if it never goes uphill."""
        step: Array = np.zeros(len(self.slope))
        for _ in range(100):
            total, gradient, hessian = self.with_derivatives(step)
            change = -np.linalg.solve(hessian, gradient)
            while self.with_derivatives(step + change)[0] > total:
                change /= 2
            step = step + change
        return step


def corrected(curvature: Array, step: Array, change: Array) -> Array:
    """The BFGS update for this change of the gradient, with Powell's damping: it at most halves the curvature."""
    foreseen = curvature @ step
    if step @ change < step @ foreseen / 2:
        change = foreseen + (change - foreseen) * (step @ foreseen) / (2 * step @ (foreseen - change))
    updated: Array = curvature + np.outer(change, change) / (step @ change)
    return updated - np.outer(foreseen, foreseen) / (step @ foreseen)


class Search:
    """The coefficients' `values`, and what the steps so far have shown of the curvature."""

    def __init__(self, values: Array) -> None:
        self.values = values
        self._secants: deque[tuple[Array, Array]] = deque(maxlen=MEMORY)
        self._last: tuple[Array, dict[str, Figure]] = (0 * values, {})

    def advance(self, figures: dict[str, Figure], restraint: float) -> float:
        """Steps from the values at which the figures are these, and gives the largest change."""
        step, before = self._last
        if before.keys() == figures.keys():
            changes = (
                old.cost_after(step)[1] * (figures[name].gradient - old.gradient) for name, old in before.items()
            )
            self._secants.append((step, sum(changes, 2 * RIDGE * step)))
        curvature: Array = 2 * RIDGE * np.eye(len(step))
        for figure in figures.values():
            curvature += figure.cost.linear * figure.curvature
        for secant in self._secants:
            curvature = corrected(curvature, *secant)
        step = Forecast(list(figures.values()), 2 * RIDGE * self.values, curvature, restraint).best_step()
        self.values, self._last = self.values + step, (step, figures)
        return float(np.abs(step).max())
