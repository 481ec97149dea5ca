"""The nodes that rans2d makes of a blockMeshDict are blockMesh's. Usage: foam_blocks.py EXAMPLES WORK"""

import gzip
import re
import sys
from pathlib import Path

from foam_answers import nearest, np, rans2d, vtk
from foam_cases import edit, foam, skeleton, write

# In shares of the mesh's size.
TOLERANCE = 1e-10
TUTORIALS = [
    "incompressible/simpleFoam/pitzDaily",
    "incompressible/simpleFoam/T3A",
    "incompressible/simpleFoam/backwardFacingStep2D",
    "incompressible/nonNewtonianIcoFoam/offsetCylinder",
    "incompressible/pimpleFoam/laminar/movingCone",
    "basic/potentialFoam/pitzDaily",
    "compressible/rhoCentralFoam/LadenburgJet60psi",
]
# Every kind of edge, some from their far ends, with sections whose cells do not come out whole.
CURVED = """
scale 0.1; h #eval{ sqrt(16) / 2 }; n 11;
vertices ((0 0 0) (3 0.2 0) (3.3 $h 0) (0 2.4 0) (0 0 1) (3 0.2 1) (3.3 $h 1) (0 2.4 1) (6 0 0) (6 3 0) (6 0 1) (6 3 1));
across ((0.2 0.3 4) (0.5 0.4 1) (0.3 0.3 0.3));
blocks (hex (0 1 2 3 4 5 6 7) (13 $n 1) edgeGrading (2 0.5 0.5 2  0.3 $across $across 0.3  1 1 1 1)
        hex (1 8 9 2 5 10 11 6) (9 $n 1) simpleGrading (((1 1 2) (1 1 0.4)) $across 1));
edges (spline 1 0 ((2 0.4 0) (0.7 -0.2 0)) spline 5 4 ((2 0.4 1) (0.7 -0.2 1))
       polyLine 3 2 ((1 2.8 0) (1.5 2.3 0)) polyLine 7 6 ((1 2.8 1) (1.5 2.3 1))
       arc 1 2 (3.5 1 0) arc 5 6 (3.5 1 1)
       BSpline 1 8 ((4 -0.5 0) (5 0.3 0)) BSpline 5 10 ((4 -0.5 1) (5 0.3 1)));
boundary (sides { type wall; faces ((0 1 5 4) (1 8 10 5) (8 9 11 10) (9 2 6 11) (2 3 7 6) (3 0 4 7)); });
"""


def node_gap(text: str, case: Path) -> float:
    """The greatest distance from one of blockMesh's nodes to the nearest of ours, which are as many as those of its front."""
    skeleton(case, 1, None, 1)
    control = "application icoFoam; startTime 0; endTime 1; deltaT 1; writeInterval 1; writePrecision 17;"
    write(case, "system/controlDict", control)
    edit(case / "system/fvSchemes", "steadyState", "Euler")
    (case / "system/blockMeshDict").write_text(text)
    for field, start, kind in [("U", "(0 0 0)", "slip"), ("p", "0", "zeroGradient")]:
        write(case, f"0/{field}", f'internalField uniform {start}; boundaryField {{ ".*" {{ type {kind}; }} }}')
    rans2d("import", case, "--out", case / "ours")
    rows = (case / "ours/mesh.msh").read_text().partition("$Nodes\n")[2].partition("$EndNodes")[0].splitlines()[1:]
    ours = np.array([row.split()[1:] for row in rows], dtype=float)
    foam(case, "blockMesh")
    listed = re.findall(r"\((\S+) (\S+) ([^\s()]+)\)", (case / "constant/polyMesh/points").read_text())
    theirs = np.array(listed, dtype=float)

    points, cloud = vtk.vtkPoints(), vtk.vtkPolyData()
    points.SetDataTypeToDouble()
    for point in ours:
        points.InsertNextPoint(*point)
    cloud.SetPoints(points)
    if "axisymmetric" in (case / "ours/case.toml").read_text():
        planes = [np.c_[theirs[:, axis], np.linalg.norm(np.delete(theirs, axis, 1), axis=1)] for axis in range(3)]
    else:
        planes = [np.delete(theirs, axis, 1) for axis in range(3)]
    places = min(planes, key=lambda plane: np.abs(np.ptp(plane, axis=0) - np.ptp(ours[:, :2], axis=0)).max())
    order = nearest(cloud, places)
    assert len(set(order)) == len(ours), f"{case.name} has other nodes"
    return float(np.linalg.norm(ours[order, :2] - places, axis=1).max() / np.ptp(ours, axis=0).max())


def dictionary(tutorial: Path) -> str:
    plain = tutorial / "system/blockMeshDict"
    return plain.read_text() if plain.exists() else gzip.decompress(plain.with_suffix(".gz").read_bytes()).decode()


if __name__ == "__main__":
    examples, work = Path(sys.argv[1]), Path(sys.argv[2])
    texts = {name: dictionary(examples / name) for name in TUTORIALS}
    texts["curved"] = "FoamFile { version 2.0; format ascii; class dictionary; object blockMeshDict; }" + CURVED
    for name, text in texts.items():
        gap = node_gap(text, work / name.replace("/", "_"))
        print(f"{name}: the nodes differ by {gap:.0e} of its size", flush=True)
        assert gap <= TOLERANCE
