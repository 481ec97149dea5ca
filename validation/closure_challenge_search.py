"""Fits coefficients through the solver, by a Gauss-Newton method for a mean of norms.

The slopes are forward differences of runs that start from the present solution. Each step minimises the linearised cost
by reweighted least squares, with Levenberg's damping, and Broyden's update lets one set of slopes serve several steps.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Coefficients = dict[str, float]
Closure = Callable[[Coefficients], dict[str, Any]]
"""Gives the settings of a case for these coefficients."""
Outcome = TypeVar("Outcome")

DIFFERENCE = 0.05
"""The step of a coefficient. All are scaled so that 1 is a large change."""
RIDGE = 2e-4
"""The cost of a coefficient's square."""
EXCESS = 400
"""The cost of the square of what a score has beyond its ceiling."""
ROUNDING = 3e-3
"""Errors below this share of the mean speed count by their squares, so that the cost is smooth."""
LEAST_GAIN = 3e-5
STEPS = 5


class Subject:
    """A case, and the errors of its results: a row for each cell, or for each figure of a guard."""

    weight = 1.0
    ceiling = np.inf
    is_guard = False
    is_slow = False
    """Whether it took too much work at the point that it was last aligned to."""

    def __init__(self, name: str, case: Any, closure: Closure) -> None:
        self.name, self.case, self.closure = name, case, closure
        self.results: Any = None

    def errors(self, results: Any) -> Array:
        raise NotImplementedError

    def solve(self, coefficients: Coefficients, tolerance: float = 1e-4, iterations: int = 150) -> Any:
        limits = {"solver.tolerance": tolerance * (0.3 if self.is_guard else 1), "solver.max_iterations": iterations}
        return self.case.changed(set=self.closure(coefficients) | limits).solve(self.results, threads=1)

    def align(self, coefficients: Coefficients) -> str:
        """Takes these coefficients as the point that the search goes on from, and tells how it does there."""
        self.results = self.solve(coefficients)
        return f"{self.name:22}{score(self.errors(self.results)):.4f}"

    def slopes(self, coefficients: Coefficients, names: Sequence[str], step: float) -> Array:
        """Of the errors, with the coefficients along the last axis."""
        beside = (self.solve(coefficients | {name: coefficients[name] + step}, 2e-4, 15) for name in names)
        here = self.errors(self.results)
        return np.stack([(self.errors(results) - here) / step for results in beside], axis=-1)


def for_each(subjects: Sequence[Subject], work: Callable[[Subject], Outcome]) -> list[Outcome]:
    """Side by side, since a run releases the interpreter's lock."""
    with ThreadPoolExecutor() as pool:
        return list(pool.map(work, subjects))


def score(errors: Array) -> float:
    return float(np.linalg.norm(errors, axis=1).mean())


@dataclass
class Cost:
    """The weighted mean of the scores and their excesses, the guards' squared errors, and the ridge."""

    subjects: Sequence[Subject]
    guard_weight: float

    def __post_init__(self) -> None:
        self.share = 1 / sum(subject.weight for subject in self.subjects if not subject.is_guard)

    def errors(self) -> list[Array]:
        return [subject.errors(subject.results) for subject in self.subjects]

    def of(self, errors: Sequence[Array], values: Array) -> float:
        total = RIDGE * float(values @ values)
        for subject, own in zip(self.subjects, errors, strict=True):
            if subject.is_guard:
                total += self.guard_weight * float(np.sum(own**2))
            else:
                total += self.share * (subject.weight * score(own) + EXCESS * max(score(own) - subject.ceiling, 0) ** 2)
        return total

    def quadratic(self, subject: Subject, errors: Array, slopes: Array) -> tuple[Array, Array]:
        """The gradient of a subject's part, and the Hessian of the parabola that lies above it."""
        rows = slopes.reshape(-1, slopes.shape[-1])
        if subject.is_guard:
            return 2 * self.guard_weight * rows.T @ errors.ravel(), 2 * self.guard_weight * rows.T @ rows
        weights = np.repeat(1 / (len(errors) * np.hypot(np.linalg.norm(errors, axis=1), ROUNDING)), errors.shape[1])
        of_score, excess = rows.T @ (weights * errors.ravel()), max(score(errors) - subject.ceiling, 0)
        factor = subject.weight + 2 * EXCESS * excess
        hessian = factor * (rows.T * weights) @ rows + 2 * EXCESS * (excess > 0) * np.outer(of_score, of_score)
        return self.share * factor * of_score, self.share * hessian

    def best_step(self, errors: Sequence[Array], slopes: Sequence[Array], values: Array, damping: float) -> Array:
        step: Array = np.zeros(len(values))
        for _ in range(5):
            gradient = 2 * damping * step + 2 * RIDGE * (values + step)
            hessian = 2 * (damping + RIDGE) * np.eye(len(values))
            for subject, own, slope in zip(self.subjects, errors, slopes, strict=True):
                first, second = self.quadratic(subject, own + slope @ step, slope)
                gradient, hessian = gradient + first, hessian + second
            step = step - np.linalg.solve(hessian, gradient)
        return step


class Search:
    """Improves the coefficients with these `names`."""

    def __init__(self, coefficients: Coefficients, names: Sequence[str]) -> None:
        self.coefficients, self.names = coefficients, names
        self.damping, self.difference = 1e-3, DIFFERENCE

    def values(self) -> Array:
        return np.array([self.coefficients[name] for name in self.names])

    def moved(self, step: Array) -> Coefficients:
        return self.coefficients | dict(zip(self.names, (self.values() + step).tolist(), strict=True))

    def trials(self, subjects: Sequence[Subject], step: Array) -> list[Any]:
        return for_each(subjects, lambda subject: subject.solve(self.moved(step)))

    def iterate(self, cost: Cost) -> None:
        """Finds the slopes, and steps with them for as long as that pays. The subjects must have been aligned."""
        slopes = for_each(cost.subjects, lambda subject: subject.slopes(self.coefficients, self.names, self.difference))
        gains: list[bool] = []
        while len(gains) < STEPS and not (any(gains) and gains.count(False) > 2):
            gained = self.try_step(cost, slopes)
            if gained is None:
                break
            gains.append(gained)
        self.damping, self.difference = min(self.damping, 3e-3), -self.difference

    def guarded_step(self, cost: Cost, slopes: list[Array]) -> tuple[Array, list[Array]]:
        """A step, and the errors that it is to be foreseen with. A guard's valley is narrow and curved, so the guards
        are run at its end, and it is found again with what their slopes missed."""
        errors, guards = cost.errors(), [at for at, subject in enumerate(cost.subjects) if subject.is_guard]
        step = cost.best_step(errors, slopes, self.values(), self.damping)
        for _ in range(2):
            for at, trial in zip(guards, self.trials([cost.subjects[at] for at in guards], step), strict=True):
                errors[at] = cost.subjects[at].errors(trial) - slopes[at] @ step
            step = cost.best_step(errors, slopes, self.values(), self.damping)
        return step, [own + slope @ step for own, slope in zip(errors, slopes, strict=True)]

    def try_step(self, cost: Cost, slopes: list[Array]) -> bool | None:
        """Whether the cost fell; None if the slopes promise nothing."""
        (step, foreseen), before = self.guarded_step(cost, slopes), cost.of(cost.errors(), self.values())
        promise = before - cost.of(foreseen, self.values() + step)
        if promise < LEAST_GAIN:
            return None
        trials = self.trials(cost.subjects, step)
        found = [subject.errors(trial) for subject, trial in zip(cost.subjects, trials, strict=True)]
        has_converged = all(trial.status == "converged" for trial in trials)
        gain = before - cost.of(found, self.values() + step) if has_converged else -np.inf
        if gain > -2 * promise:
            for slope, real, linear in zip(slopes, found, foreseen, strict=True):
                slope += np.multiply.outer(real - linear, step / (step @ step))
        self.damping *= 0.4 if gain > 0.5 * promise else 1 if gain > 0 else 4
        if gain > 0:
            self.coefficients = self.moved(step)
            for subject, trial in zip(cost.subjects, trials, strict=True):
                subject.results = trial
        return gain > 0
