from pathlib import Path

import pytest

import rans2d


@pytest.fixture(scope="session")
def path() -> Path:
    return Path(__file__).parents[2] / "tests/data/small_step.toml"


@pytest.fixture(scope="session")
def case(path: Path) -> rans2d.Case:
    return rans2d.Case(path, set={"solver.tolerance": 1e-8})


@pytest.fixture(scope="session")
def results(case: rans2d.Case) -> rans2d.Results:
    return case.solve()
