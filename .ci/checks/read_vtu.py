"""Checks results of tests/data/small_step.toml with VTK's own reader, and the plots with an XML parser."""

import csv
import json
import sys
from importlib import import_module
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

# VTK's type stubs are incomplete, so its modules are taken untyped.
np: Any = import_module("numpy")
vtk: Any = import_module("vtk")
to_numpy: Any = import_module("vtk.util.numpy_support").vtk_to_numpy

AREA = 4 * 2 + 24 * 3
FLOW_RATE = 2.0


def read(path: Path) -> Any:
    """The grid in a file. Any message from VTK is a failure."""
    messages = vtk.vtkStringOutputWindow()
    vtk.vtkOutputWindow.SetInstance(messages)
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    assert not messages.GetOutput(), messages.GetOutput()
    return reader.GetOutput()


def check_boundaries(folder: Path, cells: int) -> None:
    reader = vtk.vtkXMLMultiBlockDataReader()
    reader.SetFileName(str(folder / "solution.vtm"))
    reader.Update()
    interior, boundaries = (reader.GetOutput().GetBlock(number) for number in range(2))
    assert interior.GetNumberOfCells() == cells
    velocities = {
        boundaries.GetMetaData(number).Get(vtk.vtkCompositeDataSet.NAME()): to_numpy(
            boundaries.GetBlock(number).GetCellData().GetArray("U")
        )
        for number in range(boundaries.GetNumberOfBlocks())
    }
    assert (velocities["floor"] == 0).all() and (velocities["inlet"] == [1, 0, 0]).all()


def check(folder: Path) -> None:
    summary = json.loads((folder / "summary.json").read_text())
    grid = read(folder / "solution.vtu")
    cells = summary["cells"]
    assert grid.GetNumberOfCells() == cells
    check_boundaries(folder, cells)
    assert all(grid.GetCellType(cell) == vtk.VTK_QUAD for cell in range(cells))

    quads = to_numpy(grid.GetCells().GetConnectivityArray()).reshape(cells, 4)
    corners = to_numpy(grid.GetPoints().GetData())[quads]
    areas = 0.5 * np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, 2]
    assert areas.min() > 0 and abs(areas.sum() - AREA) < 1e-9

    data = grid.GetCellData()
    arrays = {data.GetArrayName(n): to_numpy(data.GetArray(n)) for n in range(data.GetNumberOfArrays())}
    assert all(np.isfinite(values).all() for values in arrays.values())
    assert arrays["U"].shape == (cells, 3) and arrays["p"].shape == (cells,)
    assert abs(to_numpy(grid.GetPointData().GetArray("stream_function")).max() - FLOW_RATE) < 0.01

    # The cells that the line x = 4 crosses carry the flow rate, and nearly the profile's values.
    crossed = np.flatnonzero((corners[:, :, 0].min(axis=1) < 4) & (corners[:, :, 0].max(axis=1) >= 4))
    crossed = crossed[np.argsort(corners[crossed, :, 1].mean(axis=1))]
    u = arrays["U"][crossed, 0]
    assert abs((u * np.ptp(corners[crossed, :, 1], axis=1)).sum() - FLOW_RATE) < 0.01
    with (folder / "profiles/x4.csv").open(newline="") as table:
        assert np.allclose([float(row["u"]) for row in csv.DictReader(table)], u, atol=0.03)

    if summary["model"] == "laminar":
        assert set(arrays) == {"U", "p", "block", "i", "j"}
    else:
        stress = arrays["R"]
        assert min(arrays[name].min() for name in ("k", "epsilon", "nut")) > 0
        assert np.allclose(stress[:, :3].sum(axis=1), 2 * arrays["k"])
        tensors = stress[:, [0, 3, 5, 3, 1, 4, 5, 4, 2]].reshape(cells, 3, 3)
        assert np.allclose(np.linalg.eigvalsh(tensors)[:, 0], arrays["R_min_eigenvalue"], atol=1e-9)

    plots = [ElementTree.parse(plot) for plot in (folder / "plots").glob("*.svg")]
    assert len(plots) > 5
    print(f"{folder.name}: VTK read {cells} cells with {', '.join(arrays)}; {len(plots)} plots are sound XML")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        check(Path(name))
        assert read(Path(name) / "mesh.vtu").GetCellData().GetArray("skew").GetRange()[1] < 10
