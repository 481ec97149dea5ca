"""Imports and runs OpenFOAM's two-dimensional tutorials. Usage: foam_tutorials.py EXAMPLES WORK [--whole]

Without `--whole`, those that take long are run for a small part of their time.
"""

import json
import math
import shutil
import sys
import time
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from foam_answers import rans2d
from foam_cases import edit, tutorial

EXAMPLES, WORK, IS_WHOLE = Path(sys.argv[1]), Path(sys.argv[2]), "--whole" in sys.argv
WING = "pimpleFoam/RAS/wingMotion"
ADJOINT = "adjointOptimisationFoam/sensitivityMaps"


def fill_in(case: Path, word: str, model: str) -> None:
    template = (case / "constant/turbulenceProperties.template").read_text()
    (case / "constant/turbulenceProperties").write_text(template.replace(word, model))


def bump(case: Path) -> None:
    """Its code needs a compiler, so the two splines that it would print are written here."""
    fill_in(case, "RAS_MODEL", "kOmegaSST")
    places = [0.3 + 0.9 * point / 99 for point in range(100)]
    heights = [0.05 * math.sin(math.pi * (x / 0.9 - 1 / 3)) ** 4 for x in places]
    near, far = (" ".join(f"({x} {y} {z})" for x, y in zip(places, heights)) for z in (1, -1))
    edit(case / "system/blockMeshDict", r"#codeStream.*#\};\s*\};", f"(spline 2 3 ({near}) spline 14 15 ({far}));")


def plate(case: Path) -> None:
    (case / "0.kOmegaSST").rename(case / "0")
    (case / "constant/turbulenceProperties-kOmegaSST").rename(case / "constant/turbulenceProperties")


def with_mesh(name: str) -> Callable[[Path], object]:
    meshes = EXAMPLES / "incompressible/adjointOptimisationFoam/resources/meshes"
    return lambda case: shutil.copytree(meshes / name / "polyMesh", case / "constant/polyMesh")


def beside_its_mesh(case: Path) -> None:
    tutorial(EXAMPLES / "incompressible" / WING / "wingMotion_snappyHexMesh", case.parent / "wingMotion_snappyHexMesh")


class Tutorial(NamedTuple):
    # None if the case does not fix their number.
    cells: int | None
    # What its script does that the import does not.
    prepare: Callable[[Path], object] = lambda _: None
    share_of_time: float = 1


TUTORIALS = {
    "simpleFoam/airFoil2D": Tutorial(10720),
    "simpleFoam/backwardFacingStep2D": Tutorial(20540),
    "simpleFoam/bump2D": Tutorial(13770, bump),
    "simpleFoam/pitzDaily": Tutorial(12225),
    "simpleFoam/pitzDailyExptInlet": Tutorial(12225),
    "simpleFoam/simpleCar": Tutorial(12940),
    "simpleFoam/T3A": Tutorial(26820),
    "simpleFoam/turbulentFlatPlate": Tutorial(None, plate),
    f"{WING}/wingMotion2D_simpleFoam": Tutorial(None, beside_its_mesh),
    "boundaryFoam/boundaryLaunderSharma": Tutorial(80),
    "boundaryFoam/boundaryWallFunctions": Tutorial(80),
    "boundaryFoam/boundaryWallFunctionsProfile": Tutorial(80),
    "pimpleFoam/LES/surfaceMountedCube/initChannel": Tutorial(100),
    "adjointShapeOptimizationFoam/pitzDaily": Tutorial(12225),
    f"{ADJOINT}/naca0012/laminar/drag": Tutorial(37800, with_mesh("naca0012")),
    f"{ADJOINT}/naca0012/turbulent/liftFullSetup": Tutorial(37800, with_mesh("naca0012")),
    f"{ADJOINT}/sbend/laminar": Tutorial(24000, with_mesh("sbend")),
    f"{ADJOINT}/sbend/turbulent/highRe": Tutorial(24000, with_mesh("sbend")),
    f"{ADJOINT}/sbend/turbulent/lowRe/multiPoint": Tutorial(24000),
    "icoFoam/cavity/cavity": Tutorial(400),
    "icoFoam/cavity/cavityClipped": Tutorial(336),
    "icoFoam/cavity/cavityGrade": Tutorial(400),
    "icoFoam/cavityMappingTest": Tutorial(100),
    "icoFoam/elbow": Tutorial(None, share_of_time=0.02),
    "nonNewtonianIcoFoam/offsetCylinder": Tutorial(1800),
    "pisoFoam/RAS/cavity": Tutorial(400),
    "pisoFoam/RAS/cavityCoupledU": Tutorial(400),
    "pisoFoam/laminar/porousBlockage": Tutorial(2048, share_of_time=0.01),
    "pimpleFoam/laminar/planarPoiseuille": Tutorial(40, lambda case: fill_in(case, "LAMINAR_MODEL", "Stokes")),
    "../heatTransfer/buoyantBoussinesqPimpleFoam/BenardCells": Tutorial(900),
    "SRFPimpleFoam/rotor2D": Tutorial(2880, share_of_time=0.02),
    "pimpleFoam/RAS/pitzDaily": Tutorial(12225, share_of_time=1e-4),
    "pimpleFoam/RAS/ellipsekkLOmega": Tutorial(50000, share_of_time=1e-6),
}
# Those that need physics which rans2d lacks, with words of the refusal.
REFUSED = {
    "simpleFoam/mixerVessel2D": "rotating zone",
    "simpleFoam/squareBend": "three-dimensional",
    "pisoFoam/LES/pitzDaily": "LES",
    "pimpleFoam/laminar/planarContraction": "Maxwell",
    "pimpleFoam/laminar/movingCone": "the mesh moves",
}


def copy(name: str) -> Path:
    return tutorial(EXAMPLES / "incompressible" / name, WORK / name.replace("/", "_").strip("._"))


def run(name: str, expected: Tutorial) -> None:
    case = copy(name)
    expected.prepare(case)
    rans2d("import", case, "--out", case / "ours")
    options, end = [], tomllib.loads((case / "ours/case.toml").read_text()).get("time", {}).get("end")
    if expected.share_of_time < 1 and not IS_WHOLE:
        options = ["--set", f"time.end={end * expected.share_of_time}"]
    began = time.monotonic()
    rans2d("run", case / "ours/case.toml", "--out", case / "results", *options)
    summary = json.loads((case / "results/summary.json").read_text())
    print(f"{name}: {summary['cells']} cells, {summary['status']} in {time.monotonic() - began:.0f} s", flush=True)
    assert expected.cells in (None, summary["cells"])


if __name__ == "__main__":
    for name, expected in TUTORIALS.items():
        run(name, expected)
    for name, cause in REFUSED.items():
        assert cause in rans2d("import", copy(name), "--out", WORK / "refused", status=2), name
    assert not (WORK / "refused").exists()
