"""Holds a porous and a conjugate flow against OpenFOAM on the same mesh. Usage: zones.py RANS2D WORK"""

import json
import os
import re
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

DATA = Path(__file__).resolve().parents[2] / "tests/data/zones"
MARGIN = 0.03
SIDES = {"south": (0, 1), "east": (1, 2), "north": (3, 2), "west": (0, 3)}
SCHEMES = """ddtSchemes {default steadyState;} gradSchemes {default Gauss linear;}
divSchemes {default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U);
    "div\\(phi,(k|epsilon|h|K)\\)" bounded Gauss limitedLinear 1;}
laplacianSchemes {default Gauss linear corrected;} interpolationSchemes {default linear;} snGradSchemes {default corrected;}"""
SOLVERS = """solvers {"p.*" {solver GAMG; smoother GaussSeidel; tolerance 1e-10; relTol 0.05;}
    "(U|k|epsilon)" {solver smoothSolver; smoother symGaussSeidel; tolerance 1e-12; relTol 0.1;}
    h {solver PBiCGStab; preconditioner %s; tolerance 1e-14; relTol 0.01;}}"""


def row(values: Iterable[Any]) -> str:
    return "(" + " ".join(map(str, values)) + ")"


def write(case: Path, name: str, text: str, kind: str = "dictionary") -> None:
    (case / name).parent.mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{version 2.0; format ascii; class {kind}; object {Path(name).name};}}\n"
    (case / name).write_text(header + text + "\n")


def write_field(case: Path, name: str, dimensions: str, value: str, conditions: dict[str, str]) -> None:
    entries = "".join(f"{patch} {{value uniform {value}; type {own};}}\n" for patch, own in conditions.items())
    text = f"dimensions [{dimensions} 0 0 0]; internalField uniform {value};\nboundaryField {{{entries} sides {{type empty;}}}}"
    write(case, name, text, "volVectorField" if value.startswith("(") else "volScalarField")


def foam(case: Path, *command: str) -> None:
    environment = {**os.environ, "WM_PROJECT_DIR": "/usr/share/openfoam"}
    run = subprocess.run(command, cwd=case, env=environment, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(run.stdout[-1500:] + run.stderr[-1500:])


def mesh(case: Path, text: str, iterations: int) -> None:
    """The blocks of one of our cases, whose cells must be equal in each. Those in no zone are the zone `fluid`."""
    ours = tomllib.loads(text)
    points: dict[tuple[float, ...], int] = {}
    blocks, sides = [], []
    patches: dict[str, list[str]] = {name: [] for name in ours["boundary"]}
    for block in ours["mesh"]["block"]:
        back, front = ([points.setdefault((*at, z), len(points)) for at in block["corners"]] for z in (0, 1))
        blocks.append(
            f"hex {row(back + front)} {block.get('zone', 'fluid')} {row([*block['cells'], 1])} simpleGrading (1 1 1)"
        )
        sides += [row(back[::-1]), row(front)]
        for side, (a, b) in SIDES.items():
            if side in block:
                patches[block[side]].append(row([back[a], back[b], front[b], front[a]]))
    kinds = {name: "wall" if own["type"] == "wall" else "patch" for name, own in ours["boundary"].items()}
    boundary = [f"{name} {{type {kinds[name]}; faces {row(faces)};}}" for name, faces in patches.items()]
    boundary.append(f"sides {{type empty; faces {row(sides)};}}")
    write(
        case,
        "system/blockMeshDict",
        f"vertices {row(map(row, points))}; blocks {row(blocks)}; boundary {row(boundary)};",
    )
    write(
        case,
        "system/controlDict",
        f"startTime 0; endTime {iterations}; deltaT 1; writeInterval {iterations}; writePrecision 12;",
    )
    write(case, "system/fvSchemes", SCHEMES)
    write(case, "system/fvSolution", "")
    foam(case, "blockMesh")


def numbers(field: Path, after: str) -> list[float]:
    """The first list that follows a word."""
    found = re.search(after + r".*?List<\w+>\s*\d+\s*\((.*?)\)\s*;", field.read_text(), re.DOTALL)
    assert found, field
    return [float(number) for number in re.findall(r"[-+.\de]+", found[1])]


def mean(values: list[float]) -> float:
    return sum(values) / len(values)


def solve(program: str, case: Path, text: str) -> Any:
    (case / "ours.toml").write_text(text)
    subprocess.run([program, "run", "ours.toml", "--out", "ours"], cwd=case, check=True, capture_output=True)
    return json.loads((case / "ours/summary.json").read_text())["quantities"]


def porous(program: str, case: Path) -> list[tuple[str, float, float]]:
    """Behind a step, a filter whose lower half is four times as tight as its upper one."""
    text = (
        (DATA / "filter.toml")
        .read_text()
        .replace('upper_loss = "loss"', "upper_loss = 5")
        .replace("loss = 100", "loss = 20")
    )
    text += '\n[quantities]\nbefore = "{first.pressure}"\nthrough = "{upper_half.flow_rate}"\n'
    text += "[[line]]\nname = 'first'\nfrom = [0.041666667, 1]\nto = [0.041666667, 2]\n"
    text += "[[line]]\nname = 'upper_half'\nfrom = [4.28125, 1]\nto = [4.28125, 2]\n"
    mesh(case, text, 500)
    walls = '"(floor|step|roof)"'
    k = 1.5 * 0.05**2
    for name, dimensions, value, conditions in [
        ("U", "0 1 -1 0", "(1 0 0)", ["fixedValue", "zeroGradient", "noSlip"]),
        ("p", "0 2 -2 0", "0", ["zeroGradient", "fixedValue", "zeroGradient"]),
        ("k", "0 2 -2 0", str(k), ["fixedValue", "zeroGradient", "kqRWallFunction"]),
        ("epsilon", "0 2 -3 0", str(0.09**0.75 * k**1.5 / 0.07), ["fixedValue", "zeroGradient", "epsilonWallFunction"]),
        ("nut", "0 2 -1 0", "0", ["calculated", "calculated", "nutkWallFunction"]),
    ]:
        write_field(
            case, f"0/{name}", dimensions, value, dict(zip(["inlet", "outlet", walls], conditions, strict=True))
        )
    write(case, "constant/transportProperties", "transportModel Newtonian; nu 2e-5;")
    write(case, "constant/turbulenceProperties", "simulationType RAS; RAS {RASModel kEpsilon; turbulence on;}")
    axes = "coordinateSystem {type cartesian; origin (0 0 0); rotation {type axes; e1 (1 0 0); e2 (0 1 0);}}"
    source = "%s {type explicitPorositySource; explicitPorositySourceCoeffs {selectionMode cellZone; cellZone %s; %s}}"
    laws = {
        zone: f"type DarcyForchheimer; d (0 0 0); f {row([f] * 3)}; {axes}"
        for zone, f in [("lower", 40), ("upper", 10)]
    }
    write(case, "constant/fvOptions", "\n".join(source % (zone, zone, law) for zone, law in laws.items()))
    write(
        case,
        "system/fvSolution",
        SOLVERS % "DILU" + 'SIMPLE {} relaxationFactors {fields {p 0.3;} equations {".*" 0.7;}}',
    )
    foam(case, "simpleFoam")
    # The upper blocks come after the lower ones, and each runs along x first.
    ours, upper = solve(program, case, text), 24 * 120
    first = numbers(case / "500/p", "internalField")[upper : upper + 48 * 24 : 48]
    through = numbers(case / "500/U", "internalField")[::3][upper + 48 * 24 + 4 :: 8][:24]
    return [
        ("pressure in the first cells", ours["before"], mean(first)),
        ("flow through the upper half", ours["through"], mean(through)),
    ]


def conjugate(program: str, case: Path) -> list[tuple[str, float, float]]:
    """A heated rib, ten times as conductive as the laminar stream. Its heat dwarfs the kinetic energy, which OpenFOAM counts."""
    text = (
        re.sub(r"spacing_i.*\n", "", (DATA / "rib.toml").read_text())
        .replace("[24, ", "[48, ")
        .replace("[56, ", "[120, ")
    )
    text = text.replace("ratio = 100", "ratio = 10").replace("power = 0.1", "power = 10")
    mesh(case, text, 1500)
    foam(case, "splitMeshRegions", "-cellZones", "-overwrite")
    write(case, "constant/regionProperties", "regions (fluid (fluid) solid (rib));")
    write(case, "constant/g", "dimensions [0 1 -2 0 0 0 0]; value (0 0 0);", "uniformDimensionedVectorField")
    capacity = 1e4
    for region, kind, law, transport in [
        ("fluid", "heRhoThermo", "const", "mu 0.02; Pr 0.7;"),
        ("rib", "heSolidThermo", "constIso", f"kappa {capacity * 10 / 35};"),
    ]:
        thermo = f"""thermoType {{type {kind}; mixture pureMixture; transport {law}; thermo hConst; equationOfState rhoConst;
            specie specie; energy sensibleEnthalpy;}}
            mixture {{specie {{molWeight 1;}} equationOfState {{rho 1;}} thermodynamics {{Cp {capacity}; Hf 0;}} transport {{{transport}}}}}"""
        write(case, f"constant/{region}/thermophysicalProperties", thermo)
        write(case, f"system/{region}/fvSchemes", SCHEMES)
        relaxed = "fields {p_rgh 0.3; rho 1;} equations {U 0.7; h 1;}"
        solvers = SOLVERS % ("DILU" if region == "fluid" else "DIC")
        write(case, f"system/{region}/fvSolution", solvers + f"SIMPLE {{}} relaxationFactors {{{relaxed}}}")
        coupled = f"compressible::turbulentTemperatureCoupledBaffleMixed; Tnbr T; kappaMethod {'fluid' if region == 'fluid' else 'solid'}Thermo"
        conditions = {'".*"': "zeroGradient", '".*_to_.*"': coupled, "inlet": "fixedValue"}
        write_field(case, f"0/{region}/T", "0 0 0 1", "300", conditions)
        write_field(case, f"0/{region}/p", "1 -1 -2 0", "0", {'".*"': "calculated"})
    write_field(case, "0/fluid/p_rgh", "1 -1 -2 0", "0", {'".*"': "zeroGradient", "outlet": "fixedValue"})
    write_field(
        case, "0/fluid/U", "0 1 -1 0", "(1 0 0)", {'".*"': "noSlip", "inlet": "fixedValue", "outlet": "zeroGradient"}
    )
    write(case, "constant/fluid/turbulenceProperties", "simulationType laminar;")
    rate = f"volumeMode absolute; injectionRateSuSp {{h ({10 * capacity} 0);}}"
    write(case, "constant/rib/fvOptions", f"heat {{type scalarSemiImplicitSource; selectionMode all; {rate}}}")
    foam(case, "chtMultiRegionSimpleFoam")
    ours, theirs = solve(program, case, text), numbers(case / "1500/rib/T", "internalField")
    return [
        ("greatest rise of T in the rib", ours["rib.T.max"], max(theirs) - 300),
        ("its mean", ours["rib.T.mean"], mean(theirs) - 300),
    ]


def main(program: str, work: Path) -> int:
    figures = porous(program, work / "porous") + conjugate(program, work / "conjugate")
    for name, ours, theirs in figures:
        print(f"{name:32}{ours:<10.5g}OpenFOAM {theirs:<10.5g}{100 * (ours / theirs - 1):+.2f} %")
    return int(not all(abs(ours / theirs - 1) <= MARGIN for _, ours, theirs in figures))


if __name__ == "__main__":
    sys.exit(main(str(Path(sys.argv[1]).resolve()), Path(sys.argv[2])))
