"""For pvpython: opens results as docs/results.md says, and saves a picture of each. Usage: PICTURES RESULTS..."""

import json
import sys
import tomllib
from importlib import import_module
from pathlib import Path
from typing import Any

# ParaView has no type stubs.
paraview: Any = import_module("paraview.simple")
WIDTH = 1400


def trace(solution: Any, x: float, heights: list[float]) -> Any:
    """Streamlines through a line across the flow."""
    tracer = paraview.StreamTracer(Input=solution, SeedType="Line")
    tracer.Vectors = ["CELLS", "U"]
    tracer.SurfaceStreamlines = 1
    tracer.SeedType.Point1, tracer.SeedType.Point2 = ([x, y, 0] for y in heights)
    tracer.SeedType.Resolution = 24
    tracer.UpdatePipeline()
    return tracer


def picture_of(folder: Path, picture: Path) -> None:
    solution = paraview.OpenDataFile(str(folder / "solution.vtu"))
    solution.UpdatePipeline()
    cells = json.loads((folder / "summary.json").read_text())["cells"]
    assert solution.GetDataInformation().GetNumberOfCells() == cells
    assert {"U", "p", "k", "epsilon", "nut", "R"} <= set(solution.CellData.keys())

    whole = paraview.OpenDataFile(str(folder / "solution.vtm"))
    boundaries = paraview.ExtractBlock(Input=whole, Selectors=["/Root/boundaries"])
    boundaries.UpdatePipeline()
    assert 0 < boundaries.GetDataInformation().GetNumberOfCells() < cells
    assert {"U", "p", "wall_shear"} <= set(boundaries.CellData.keys())

    bounds = solution.GetDataInformation().GetBounds()
    region = tomllib.loads((folder / "resolved.toml").read_text()).get("view", {})
    (left, right), (bottom, top) = region.get("x", bounds[:2]), region.get("y", bounds[2:4])
    tracer = trace(solution, left + 0.3 * (right - left), [bottom, top])
    reach = tracer.GetDataInformation().GetBounds()
    assert reach[0] < left + 0.1 * (right - left) and reach[1] > left + 0.9 * (right - left), reach

    view = paraview.CreateRenderView(CameraParallelProjection=1, OrientationAxesVisibility=0)
    view.ViewSize = [WIDTH, round(1.6 * WIDTH * (top - bottom) / (right - left))]
    field = paraview.Show(solution, view)
    paraview.ColorBy(field, ("CELLS", "U", "Magnitude"))
    field.SetScalarBarVisibility(view, True)
    paraview.ColorBy(paraview.Show(tracer, view), ("POINTS", ""))
    paraview.Render(view)
    middle = [(left + right) / 2, (bottom + top) / 2]
    view.CameraFocalPoint, view.CameraPosition = [*middle, 0], [*middle, right - left]
    view.CameraParallelScale = 0.8 * (top - bottom)
    assert paraview.SaveScreenshot(str(picture), view)
    print(
        f"{folder.name}: ParaView read {cells} cells and traced {tracer.GetDataInformation().GetNumberOfCells()} lines"
    )


if __name__ == "__main__":
    for results in map(Path, sys.argv[2:]):
        picture_of(results, Path(sys.argv[1]) / f"{results.name}.png")
