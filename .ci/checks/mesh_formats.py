"""Solves the flow past a cylinder on one mesh in many formats. Usage: mesh_formats.py RANS2D WORK"""

import itertools
import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

# VTK's type stubs are incomplete, so its module is taken untyped.
vtk: Any = import_module("vtk")

PROGRAM, WORK = sys.argv[1], Path(sys.argv[2])

# Case 2D-1 of Schaefer and Turek (1996): a ring of four blocks round the cylinder, and a fifth behind it.
OUTLINE = """
r = 0.05 / Sqrt(2);
Point(1) = {0.2 - r, 0.2 - r, 0}; Point(2) = {0.2 + r, 0.2 - r, 0}; Point(3) = {0.2 + r, 0.2 + r, 0};
Point(4) = {0.2 - r, 0.2 + r, 0}; Point(5) = {0, 0, 0}; Point(6) = {0.4, 0, 0}; Point(7) = {0.4, 0.41, 0};
Point(8) = {0, 0.41, 0}; Point(9) = {0.2, 0.2, 0}; Point(10) = {2.2, 0, 0}; Point(11) = {2.2, 0.41, 0};
For i In {1:4}
    Circle(i) = {i, 9, i % 4 + 1}; Line(4 + i) = {4 + i, 5 + i % 4}; Line(8 + i) = {i, 4 + i};
EndFor
For i In {1:4}
    Curve Loop(i) = {i, 9 + i % 4, -(4 + i), -(8 + i)}; Plane Surface(i) = {i};
EndFor
Line(13) = {6, 10}; Line(14) = {10, 11}; Line(15) = {7, 11};
Curve Loop(5) = {13, 14, -15, -6}; Plane Surface(5) = {5};
Physical Curve("cylinder", 1) = {1:4}; Physical Curve("inlet", 2) = {8};
Physical Curve("outlet", 3) = {14}; Physical Curve("walls", 4) = {5, 7, 13, 15};
"""
FLUID = 'Physical Surface("fluid", 5) = {1:5};\n'
BLOCKS = """
Transfinite Curve{:} = 21; Transfinite Curve{9:12} = 21 Using Progression 1.1;
Transfinite Curve{13, 15} = 31 Using Progression 1.07; Transfinite Surface{:}; Recombine Surface{:};
"""
CASE = """
fluid.viscosity = 1e-3
turbulence.model = "laminar"
mesh.file = "{file}"
[boundary]
{0} = {{ type = "wall" }}
{1} = {{ type = "inlet", velocity = ["1.2 * y * (0.41 - y) / 0.41^2", 0] }}
{2} = {{ type = "outlet" }}
{3} = {{ type = "wall" }}
"""
NAMES = ["cylinder", "inlet", "outlet", "walls"]
NUMBERS = [f"boundary_{number}" for number in range(1, 5)]
# The middle of the bounds that Schaefer and Turek give.
PUBLISHED_DRAG = 5.58


def gmsh(name: str, script: str, *options: str) -> str:
    # Gmsh ignores a last line without a line break.
    (WORK / "shape.geo").write_text(script + "\n")
    subprocess.run(["gmsh", "-3", "shape.geo", "-o", name, *options], cwd=WORK, capture_output=True, check=True)
    return name


def run(file: str, names: list[str]) -> subprocess.CompletedProcess[str]:
    (WORK / "case.toml").write_text(CASE.format(*names, file=file))
    command = [PROGRAM, "run", "case.toml", "--out", "results"]
    return subprocess.run(command, cwd=WORK, capture_output=True, text=True, check=False)


def drag(file: str, names: list[str]) -> float:
    done = run(file, names)
    assert done.returncode == 0, f"{file}: {done.stderr}"
    force = json.loads((WORK / "results/summary.json").read_text())["walls"][names[0]]["force"]
    return float(force[0] / (0.5 * 0.2**2 * 0.1))


def vtk_copies(file: str) -> list[str]:
    reader, surface = vtk.vtkUnstructuredGridReader(), vtk.vtkGeometryFilter()
    reader.SetFileName(str(WORK / file))
    surface.SetInputConnection(reader.GetOutputPort())
    writers = {"polygons.vtp": vtk.vtkXMLPolyDataWriter(), "binary.vtk": vtk.vtkUnstructuredGridWriter()}
    writers["binary.vtk"].SetFileTypeToBinary()
    for mode, compressor in itertools.product(["Ascii", "Binary", "Appended", "Raw"], ["None", "ZLib"]):
        writer = writers[f"{mode}-{compressor}.vtu"] = vtk.vtkXMLUnstructuredGridWriter()
        getattr(writer, f"SetDataModeTo{mode.replace('Raw', 'Appended')}")()
        getattr(writer, f"SetCompressorTypeTo{compressor}")()
        writer.SetEncodeAppendedData(mode != "Raw")
        writer.SetHeaderType(64 if mode == "Raw" else 32)
        writer.SetByteOrder(mode != "Binary")
        # The points fill their last block exactly, which the header marks in a way of its own.
        writer.SetBlockSize(24)
    for name, writer in writers.items():
        writer.SetInputConnection((surface if name.endswith(".vtp") else reader).GetOutputPort())
        writer.SetFileName(str(WORK / name))
        writer.Write()
    return list(writers)


def run_manual() -> None:
    """The script and the case that the manual shows."""
    page = Path("docs/grids.md").read_text()
    script, case = (page.split(f"```{tag}\n")[1].split("```")[0] for tag in ["text", "toml other"])
    gmsh("step.msh", script)
    (WORK / "step.toml").write_text(case)
    subprocess.run([PROGRAM, "run", "step.toml"], cwd=WORK, capture_output=True, check=True)


def main() -> None:
    run_manual()
    script = OUTLINE + FLUID + BLOCKS
    forms = itertools.product(["msh22", "msh41"], [[], ["-bin"]])
    files = [gmsh(f"{version}{''.join(more)}.msh", script, "-format", version, *more) for version, more in forms]
    files.append(gmsh("all.msh", script + 'Physical Surface("near") = {1}; Mesh.SaveAll = 1; Mesh.SaveParametric = 1;'))
    drags = [drag(file, NAMES) for file in files]
    drags += [drag(file, NUMBERS) for file in [gmsh("gmsh.vtk", script), *vtk_copies("gmsh.vtk")]]
    print(
        f"{len(drags)} files: the drag coefficient is {min(drags):.5f} to {max(drags):.5f}; published {PUBLISHED_DRAG}"
    )
    assert max(drags) - min(drags) < 1e-3 * drags[0] and abs(drags[0] / PUBLISHED_DRAG - 1) < 0.02

    for faulty, cause in [
        (OUTLINE + FLUID, "a triangle at ("),
        (OUTLINE + BLOCKS, "Physical Surface"),
        (script + "Mesh.ElementOrder = 2;", "first order"),
        (script + "Mesh.MshFileVersion = 4;", "versions 2.2 and 4.1"),
        (
            OUTLINE + FLUID + "Mesh.MeshSizeMax = 0.02; Mesh.RecombineAll = 1; Mesh.SubdivisionAlgorithm = 1;",
            "irregular",
        ),
        (script + "Extrude {0, 0, 0.1} { Surface{1:5}; Layers{2}; Recombine; } Mesh.SaveAll = 1;", "three-dimensional"),
    ]:
        done = run(gmsh("faulty.msh", faulty), NAMES)
        assert done.returncode == 2 and cause in done.stderr, f"no `{cause}` in: {done.stderr}"


if __name__ == "__main__":
    main()
