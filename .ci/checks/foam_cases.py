"""Writes small OpenFOAM cases, and runs OpenFOAM's programs."""

import gzip
import math
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

Point = tuple[float, float, float]
FIELDS = {
    "U": ("Vector", "0 1 -1", "(0 0 0)"),
    "p": ("Scalar", "0 2 -2", "0"),
    "k": ("Scalar", "0 2 -2", "0.01"),
    "epsilon": ("Scalar", "0 2 -3", "0.01"),
    "nut": ("Scalar", "0 2 -1", "0"),
}
WALL = {"U": "noSlip", "k": "kqRWallFunction", "epsilon": "epsilonWallFunction", "nut": "nutkWallFunction"}
OUTLET = {"U": "inletOutlet; inletValue uniform (0 0 0)", "p": "fixedValue"}


def foam(case: Path, *command: str) -> str:
    environment = {**os.environ, "WM_PROJECT_DIR": "/usr/share/openfoam", "PWD": str(case)}
    done = subprocess.run(command, cwd=case, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed in {case.name}:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout


def write(case: Path, name: str, text: str, kind: str = "dictionary") -> None:
    path = case / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{text}\n")


def edit(path: Path, pattern: str, replacement: str) -> None:
    path.write_text(re.sub(pattern, replacement, path.read_text(), flags=re.DOTALL))


def tutorial(source: Path, case: Path) -> Path:
    """Copies a tutorial, whose larger files Debian has zipped."""
    shutil.copytree(source, case)
    for zipped in [*case.glob("*.gz"), *case.glob("system/*.gz")]:
        zipped.with_suffix("").write_bytes(gzip.decompress(zipped.read_bytes()))
        zipped.unlink()
    return case


def skeleton(case: Path, viscosity: float, model: str | None, iterations: int) -> None:
    write(case, "constant/transportProperties", f"transportModel Newtonian; nu {viscosity};")
    ras = f"simulationType RAS; RAS {{ turbulence on; RASModel {model}; }}"
    write(case, "constant/turbulenceProperties", ras if model else "simulationType laminar;")
    write(
        case,
        "system/controlDict",
        f"application simpleFoam; startFrom startTime; startTime 0; stopAt endTime; endTime {iterations};\n"
        f"deltaT 1; writeControl timeStep; writeInterval {iterations}; writePrecision 10;",
    )
    write(
        case,
        "system/fvSchemes",
        """ddtSchemes { default steadyState; } gradSchemes { default Gauss linear; }
divSchemes { default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U);
    div(phi,k) bounded Gauss limitedLinear 1; div(phi,epsilon) bounded Gauss limitedLinear 1; }
laplacianSchemes { default Gauss linear corrected; } interpolationSchemes { default linear; }
snGradSchemes { default corrected; }""",
    )
    write(
        case,
        "system/fvSolution",
        """solvers { p { solver PCG; preconditioner DIC; tolerance 1e-12; relTol 0.05; }
    "(U|k|epsilon)" { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-12; relTol 0.1; } }
SIMPLE { consistent yes; pRefCell 0; pRefValue 0; }
relaxationFactors { equations { ".*" 0.9; } }""",
    )


def conditions(case: Path, patches: dict[str, dict[str, str]]) -> None:
    """A field that a patch does not list has no gradient there."""
    for field, (rank, dimensions, start) in FIELDS.items():
        default = "calculated" if field == "nut" else "zeroGradient"
        entries = "".join(
            f"    {name} {{ value $internalField; type {given.get(field, default)}; }}\n"
            for name, given in patches.items()
        )
        text = f"dimensions [{dimensions} 0 0 0 0];\ninternalField uniform {start};\nboundaryField\n{{\n"
        text += f'    #includeEtc "caseDicts/setConstraintTypes"\n{entries}}}'
        write(case, f"0/{field}", text, f"vol{rank}Field")


def duct(
    case: Path,
    cells: tuple[int, int],
    corners: tuple[float, float, float],
    sides: dict[str, str],
    is_wedge: bool,
    turn: Callable[[Point], Point] = lambda point: point,
) -> None:
    """Meshes one block. `corners` are its length and its two y; `sides` give the type of west, east, south and north."""
    length, low, high = corners
    half = math.radians(2)
    outline = [(0.0, low), (length, low), (length, high), (0.0, high)]
    points = [
        turn((x, y * math.cos(half), side * y * math.sin(half)) if is_wedge else (x, y, 0.1 * side))
        for side in (-1, 1)
        for x, y in outline
    ]
    back = [0, 1, 6, 7] if is_wedge and low == 0 else [4, 5, 6, 7]
    a, b, c, d = back
    faces = [f"0 {a} {d} 3", f"1 2 {c} {b}", f"0 1 {b} {a}", f"3 {d} {c} 2", "0 3 2 1", f"{a} {b} {c} {d}"]
    span = "wedge" if is_wedge else "empty"
    kinds = {**sides, "front": span, "back": span}.items()
    patches = " ".join(f"{name} {{ type {kind}; faces (({face})); }}" for (name, kind), face in zip(kinds, faces))
    vertices = " ".join(f"({x} {y} {z})" for x, y, z in points)
    block = f"hex (0 1 2 3 {a} {b} {c} {d}) ({cells[0]} {cells[1]} 1) simpleGrading (1 1 1)"
    write(case, "system/blockMeshDict", f"vertices ({vertices});\nblocks ({block});\nboundary ({patches});")
    foam(case, "blockMesh")
