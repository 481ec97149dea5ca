"""Runs rans2d, and compares its fields and its nodes with those of an OpenFOAM case."""

import os
import subprocess
from importlib import import_module
from pathlib import Path
from typing import Any

# VTK's type stubs are incomplete, so its modules are taken untyped.
np: Any = import_module("numpy")
vtk: Any = import_module("vtk")
as_array: Any = import_module("vtk.util.numpy_support").vtk_to_numpy

Axes = tuple[int, int, int]


def rans2d(*arguments: object, status: int = 0) -> str:
    command = [os.environ["RANS2D"], *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == status, f"rans2d {arguments} ended with {done.returncode}:\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def our_grid(path: Path) -> Any:
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def foam_grid(case: Path) -> Any:
    """At its last time."""
    (case / "case.foam").touch()
    reader = vtk.vtkOpenFOAMReader()
    reader.SetFileName(str(case / "case.foam"))
    reader.UpdateInformation()
    reader.UpdateTimeStep(as_array(reader.GetTimeValues()).max())
    return reader.GetOutput().GetBlock(0)


def centres(grid: Any) -> Any:
    found = vtk.vtkCellCenters()
    found.SetInputData(grid)
    found.Update()
    return found.GetOutput()


def nearest(ours: Any, places: Any) -> list[int]:
    locator = vtk.vtkStaticPointLocator()
    locator.SetDataSet(ours)
    locator.BuildLocator()
    return [locator.FindClosestPoint(x, y, 0) for x, y in places]


def differences(
    case: Path, results: Path, axes: Axes = (0, 1, 2), fields: tuple[str, ...] = ("U", "p"), frame: float = 0
) -> dict[str, float]:
    """Root mean squares over the cells: of U over the top speed, of k over its greatest value, and else over the range.

    `axes` are those of OpenFOAM's coordinates that are our x, y and z. `frame` is the rate at which ours turns about x.
    """
    ours, theirs = our_grid(results / "solution.vtu"), foam_grid(case)
    order = nearest(centres(ours), as_array(centres(theirs).GetPoints().GetData())[:, list(axes[:2])])
    assert sorted(order) == list(range(ours.GetNumberOfCells())), f"the cells of {case.name} differ"
    speed = np.linalg.norm(as_array(theirs.GetCellData().GetArray("U")), axis=1).max()
    radius, values = as_array(centres(ours).GetPoints().GetData())[:, 1], ours.GetCellData()
    as_array(values.GetArray("U"))[:, 2] += frame * radius
    as_array(values.GetArray("p"))[:] += 0.5 * (frame * radius) ** 2
    found = {}
    for field in fields:
        own, other = (as_array(grid.GetCellData().GetArray(field)) for grid in (ours, theirs))
        gap = np.linalg.norm(own[order] - other[:, list(axes)], axis=1) if field == "U" else own[order] - other
        scale = {"U": speed, "k": other.max(), "p": max(np.ptp(other), 1e-3 * speed**2)}.get(field, np.ptp(other))
        found[field] = float(np.sqrt((gap**2).mean()) / scale)
    return found


def shown(found: dict[str, float]) -> str:
    return ", ".join(f"{field} differs by {share:.2%}" for field, share in found.items())
