"""`closure_challenge.py submit` writes, for each test flow, the velocity at the points that it is given.

The points are cell centres in the benchmark's axes, where a duct runs along x. No true field is read.
"""

import sys
import tempfile
from importlib import import_module
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "validation"))
challenge = import_module("closure_challenge")


def main(program: str, data: Path, work: Path) -> None:
    expected, random = {}, np.random.default_rng(0)
    for case in sorted((data / "test").iterdir()):
        summary, centres, velocity = challenge.solve(program, case, challenge.MODEL, work / "run")
        print(f"{case.name:22}{summary['status']}, {summary['work_units']:.0f} work units", flush=True)
        axes = [2, 0, 1] if summary["geometry"] == "cross-section" else [0, 1, 2]
        cells = random.choice(len(centres), 1000, replace=False)
        np.savetxt(work / f"{case.name}_points.csv", centres[cells][:, axes], delimiter=",")
        expected[case.name] = velocity[cells][:, axes]
    challenge.submit(program, data, work, work)
    for name, velocity in expected.items():
        np.testing.assert_allclose(np.loadtxt(work / f"{name}.csv", delimiter=","), velocity, err_msg=name)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(sys.argv[2]), Path(folder))
