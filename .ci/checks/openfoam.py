"""Imports OpenFOAM cases, and compares the answers cell by cell. Usage: openfoam.py EXAMPLES WORK"""

import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from foam_answers import differences, np, rans2d, shown
from foam_cases import OUTLET, WALL, conditions, duct, edit, foam, skeleton, tutorial, write

EXAMPLES, WORK = Path(sys.argv[1]), Path(sys.argv[2])
SIMPLE = EXAMPLES / "incompressible/simpleFoam"
THROUGH = {"inlet": "patch", "outlet": "patch"}

# A laminar bend, drawn out by one cell as gmshToFoam needs it.
BEND = """
Point(1) = {0, 0, 0}; Point(2) = {0, -1, 0}; Point(3) = {0, -2, 0}; Point(4) = {1, 0, 0}; Point(5) = {2, 0, 0};
Point(6) = {1, 4, 0}; Point(7) = {2, 4, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 5}; Line(3) = {5, 4}; Circle(4) = {4, 1, 2};
Line(5) = {5, 7}; Line(6) = {7, 6}; Line(7) = {6, 4};
Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1}; Curve Loop(2) = {-3, 5, 6, 7}; Plane Surface(2) = {2};
Transfinite Curve{:} = 25; Transfinite Surface{:}; Recombine Surface{:};
e[] = Extrude {0, 0, 0.1} { Surface{1, 2}; Layers{1}; Recombine; };
Physical Surface("inlet") = {e[2]}; Physical Surface("outlet") = {e[10]};
Physical Surface("wall") = {e[3], e[5], e[9], e[11]}; Physical Surface("span") = {1, 2, e[0], e[6]};
Physical Volume("fluid") = {e[1], e[7]};
"""


def pitz_daily(case: Path, name: str = "pitzDaily") -> None:
    tutorial(SIMPLE / name, case)
    foam(case, "blockMesh")


def pipe(case: Path) -> None:
    """A fully rough pipe along z with a given flow rate, whose wedge lies about the x-z plane."""
    skeleton(case, 1e-6, "kEpsilon", 400)
    duct(
        case, (60, 12), (20, 0, 0.5), {**THROUGH, "centre": "empty", "wall": "wall"}, True, lambda p: (p[1], p[2], p[0])
    )
    inlet = {
        "U": "flowRateInletVelocity; volumetricFlowRate 0.01",
        "k": "turbulentIntensityKineticEnergyInlet; intensity 0.05",
        "epsilon": "turbulentMixingLengthDissipationRateInlet; mixingLength 0.07",
    }
    rough = {**WALL, "nut": "nutkRoughWallFunction; Ks uniform 0.002; Cs uniform 0.8"}
    conditions(case, {"inlet": inlet, "outlet": OUTLET, "wall": rough})


def annulus(case: Path) -> None:
    """Laminar flow along a shaft that turns."""
    skeleton(case, 0.05, None, 400)
    duct(case, (40, 20), (4, 0.5, 1), {**THROUGH, "shaft": "wall", "wall": "wall"}, True)
    shaft = {"U": "rotatingWallVelocity; origin (0 0 0); axis (-1 0 0); omega 1"}
    inlet = {"U": "surfaceNormalFixedValue; refValue uniform -1"}
    conditions(case, {"inlet": inlet, "outlet": OUTLET, "shaft": shaft, "wall": WALL})


def periodic_channel(case: Path) -> None:
    """One column of cells in the x-z plane, under a lid that slides."""
    skeleton(case, 0.05, None, 1500)
    pair = {"left": "cyclic; neighbourPatch right", "right": "cyclic; neighbourPatch left"}
    duct(case, (1, 20), (0.1, 0, 1), {**pair, "floor": "wall", "lid": "wall"}, False, lambda p: (p[0], -p[2], p[1]))
    conditions(case, {"floor": WALL, "lid": {"U": "fixedValue; value uniform (0.5 0 0)"}})
    write(case, "constant/fvOptions", "pump { type meanVelocityForce; selectionMode all; fields (U); Ubar (-1 0 0); }")


def total_pressure(case: Path) -> None:
    skeleton(case, 0.02, None, 600)
    duct(case, (40, 16), (8, 0, 0.5), {**THROUGH, "middle": "symmetryPlane", "wall": "wall"}, False)
    edit(case / "system/fvSolution", "equations", "fields { p 0.3; } equations")
    inlet = {"U": "pressureInletVelocity", "p": "totalPressure; p0 uniform 3"}
    conditions(case, {"inlet": inlet, "outlet": OUTLET, "wall": WALL})


def gmsh_bend(case: Path) -> None:
    skeleton(case, 0.02, None, 300)
    (case / "bend.geo").write_text(BEND)
    foam(case, "gmsh", "-3", "-format", "msh22", "bend.geo")
    foam(case, "gmshToFoam", "bend.msh")
    edit(case / "constant/polyMesh/boundary", r"(span\s*\{\s*type\s*)patch", r"\1empty")
    faces = " ".join(f"({0.5 + face / 24} 0 0)" for face in range(24))
    inlet = {"U": f"fixedValue; value nonuniform List<vector> 24({faces})"}
    conditions(case, {"inlet": inlet, "outlet": OUTLET, "wall": WALL})
    edit(case / "0/U", "#includeEtc", "span { type empty; }\n#includeEtc")
    edit(case / "0/p", "#includeEtc", "span { type empty; }\n#includeEtc")


def laminar_duct(case: Path, viscosity: float = 0.05) -> None:
    skeleton(case, viscosity, None, 500)
    duct(case, (40, 20), (4, 0, 1), {**THROUGH, "floor": "wall", "roof": "wall"}, False)
    inlet = {"U": "fixedValue; value uniform (1 0 0)"}
    conditions(case, {"inlet": inlet, "outlet": OUTLET, "floor": WALL, "roof": WALL})


def thinning(case: Path) -> None:
    laminar_duct(case)
    model = "transportModel BirdCarreau; BirdCarreauCoeffs { nu0 0.3; nuInf 0.01; k 2; n 0.4; }"
    write(case, "constant/transportProperties", model)


def filter_in_duct(case: Path) -> None:
    """Its axes are turned, and it fills half the height."""
    laminar_duct(case)
    cells = "{ name c; type cellSet; action new; source boxToCell; box (1.5 0 -1) (2.5 0.5 1); }"
    zone = "{ name z; type cellZoneSet; action new; source setToCellZone; set c; }"
    write(case, "system/topoSetDict", f"actions ({cells} {zone});")
    foam(case, "topoSet")
    axes = "coordinateSystem { origin (0 0 0); e1 (1 1 0); e2 (-1 1 0); }"
    law = f"selectionMode cellZone; cellZone z; type DarcyForchheimer; d (20 -5 -5); f (2 2 2); {axes}"
    write(case, "constant/fvOptions", f"f {{ type explicitPorositySource; explicitPorositySourceCoeffs {{ {law} }} }}")


def fan_in_duct(case: Path) -> None:
    laminar_duct(case)
    faces = "{ name f; type faceSet; action new; source boxToFace; box (1.99 0 -1) (2.01 1 1); }"
    zone = "{ name f; type faceZoneSet; action new; source setToFaceZone; faceSet f; }"
    write(case, "system/topoSetDict", f"actions ({faces} {zone});")
    jump = "type fan; patchType cyclic; uniformJump on; jumpTable polynomial ((3 0) (-1 1)); jump uniform 0"
    pair = f"patchPairs {{ type cyclic; patchFields {{ p {{ {jump}; value uniform 0; }} }} }}"
    baffles = f"internalFacesOnly true; baffles {{ fan {{ type faceZone; zoneName f; {pair} }} }}"
    write(case, "system/createBafflesDict", baffles)
    foam(case, "topoSet")
    foam(case, "createBaffles", "-overwrite")


def turning_zone(case: Path) -> None:
    """The annulus, in a zone that carries its shaft. `wall` is the name of a patch, and also of the shaft's group."""
    annulus(case)
    edit(case / "0/U", r"rotatingWallVelocity[^}]*", "noSlip; ")
    write(
        case,
        "system/topoSetDict",
        "actions ({ name z; type cellZoneSet; action new; source boxToCell; box (-9 -9 -9) (9 9 9); });",
    )
    foam(case, "topoSet")
    zone = "cellZone z; nonRotatingPatches (inlet outlet wall); origin (0 0 0); axis (1 0 0); omega 1;"
    write(case, "constant/MRFProperties", f"all {{ {zone} }}")


def without_zone(case: Path) -> None:
    """On a wedge, simpleFoam's zone gives less than half the swirl of Couette's exact flow at the middle radius."""
    (case / "constant/MRFProperties").unlink()
    edit(case / "0/U", r"(shaft \{[^}]*)noSlip", r"\1rotatingWallVelocity; origin (0 0 0); axis (1 0 0); omega 1")


def heated_cavity(case: Path) -> None:
    skeleton(case, 0.01, None, 1500)
    duct(case, (30, 30), (1, 0, 1), dict.fromkeys(["hot", "cold", "floor", "roof"], "wall"), False)
    conditions(case, dict.fromkeys(["hot", "cold", "floor", "roof"], WALL))
    edit(case / "system/controlDict", "simpleFoam", "buoyantBoussinesqSimpleFoam")
    edit(case / "system/fvSolution", r"\{ p \{", "{ p_rgh {")
    edit(case / "system/fvSolution", r"\(U\|", "(U|T|")
    edit(case / "system/fvSolution", r'equations \{ ".\*" 0.9;', "fields { p_rgh 0.7; } equations { U 0.3; T 0.9;")
    edit(case / "constant/transportProperties", "nu ", "beta 0.01; TRef 300; Pr 0.7; Prt 1; nu ")
    write(case, "constant/g", "dimensions [0 1 -2 0 0 0 0]; value (0 -9.81 0);", "uniformDimensionedVectorField")
    sides = "hot { type fixedValue; value uniform 305; } cold { type fixedValue; value uniform 295; }"
    for name, dimensions, start, walls in [
        ("T", "0 0 0 1", 300, f"wall {{ type zeroGradient; }} {sides}"),
        ("p_rgh", "0 2 -2 0", 0, "wall { type fixedFluxPressure; value uniform 0; }"),
        ("alphat", "0 2 -1 0", 0, "wall { type calculated; value uniform 0; }"),
    ]:
        text = f"dimensions [{dimensions} 0 0 0]; internalField uniform {start}; boundaryField {{ {walls} }}"
        write(case, f"0/{name}", text, "volScalarField")


def pulsing(case: Path) -> None:
    """From rest, with a table for the pressure at the inlet."""
    laminar_duct(case)
    inlet = {"p": "uniformFixedValue; uniformValue table ((0 0) (0.5 8) (0.8 2))"}
    conditions(case, {"inlet": inlet, "outlet": {"p": "fixedValue"}, "floor": WALL, "roof": WALL})
    write(
        case,
        "system/controlDict",
        "application icoFoam; startFrom startTime; startTime 0; endTime 1; deltaT 0.005; writeInterval 200;",
    )
    edit(case / "system/fvSchemes", "steadyState", "backward")
    edit(case / "system/fvSchemes", "bounded ", "")
    edit(case / "system/fvSolution", r"\{ p \{(.*?)0.05;(.*)0.1;", r'{ "p.*" {\g<1>0;\g<2>0;')
    edit(case / "system/fvSolution", r"SIMPLE.*", "PISO { nCorrectors 2; }")


class Comparison(NamedTuple):
    make: Callable[[Path], None]
    # The largest root-mean-square difference of U and of p, as shares of the top speed and of the range of p.
    tolerance: float
    # Which of OpenFOAM's coordinates are our x, y and z.
    axes: tuple[int, int, int] = (0, 1, 2)
    solver: str = "simpleFoam"
    fields: tuple[str, ...] = ("U", "p")
    # The rate at which our frame turns about the axis.
    frame: float = 0
    # Restates the same flow for OpenFOAM, after the import.
    restate: Callable[[Path], None] = lambda _: None


COMPARISONS = {
    "pitzDaily": Comparison(pitz_daily, 0.012),
    "pitzDailyExptInlet": Comparison(lambda case: pitz_daily(case, "pitzDailyExptInlet"), 0.022),
    "pipe": Comparison(pipe, 0.008, (2, 0, 1)),
    "annulus": Comparison(annulus, 0.01),
    "periodic_channel": Comparison(periodic_channel, 0.002, (0, 2, 1)),
    "total_pressure": Comparison(total_pressure, 0.005),
    "gmsh_bend": Comparison(gmsh_bend, 0.01),
    "thinning": Comparison(thinning, 0.01),
    "filter": Comparison(filter_in_duct, 0.01),
    "fan": Comparison(fan_in_duct, 0.01),
    "turning_zone": Comparison(turning_zone, 0.01, frame=1, restate=without_zone),
    "heated_cavity": Comparison(heated_cavity, 0.002, solver="buoyantBoussinesqSimpleFoam", fields=("U", "T")),
    "pulsing": Comparison(pulsing, 0.002, solver="icoFoam"),
}


def compare(name: str, comparison: Comparison) -> bool:
    case, out = WORK / name, WORK / f"{name}.rans2d"
    comparison.make(case)
    rans2d("import", case, "--out", out)
    rans2d("run", out / "case.toml", "--out", out / "results")
    comparison.restate(case)
    foam(case, comparison.solver, "-noFunctionObjects")
    found = differences(case, out / "results", comparison.axes, comparison.fields, comparison.frame)
    print(f"{name}: {shown(found)}", flush=True)
    return max(found.values()) <= comparison.tolerance


def check_storage() -> None:
    """Binary and zipped copies of a case give the same case and the same mesh."""
    exports = []
    for name, form, zipped in [("ascii", "ascii", "off"), ("zipped", "ascii", "on"), ("binary", "binary", "off")]:
        case, out = WORK / name / "bend", WORK / name / "out"
        shutil.copytree(WORK / "gmsh_bend", case, ignore=shutil.ignore_patterns("300"))
        edit(case / "system/controlDict", "deltaT", f"writeFormat {form}; writeCompression {zipped}; deltaT")
        foam(case, "foamFormatConvert", "-constant")
        foam(case, "foamFormatConvert", "-time", "0")
        assert (case / "constant/polyMesh/faces.gz").exists() == (zipped == "on")
        assert zipped == "on" or (b"binary" in (case / "0/U").read_bytes()) == (form == "binary")
        rans2d("import", case, "--out", out)
        rans2d("mesh", out / "case.toml", "--out", out / "mesh")
        table = np.loadtxt(out / "inlet.csv", delimiter=",", skiprows=1)
        exports.append(np.append(table, np.array((out / "mesh/mesh.xyz").read_text().split(), dtype=float)))
    assert all(np.allclose(export, exports[0], rtol=0, atol=1e-8) for export in exports)


if __name__ == "__main__":
    agreements = [compare(name, comparison) for name, comparison in COMPARISONS.items()]
    check_storage()
    assert all(agreements), "rans2d and OpenFOAM differ by more than the tolerance"
