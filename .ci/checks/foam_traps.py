"""Each of the shared OpenFOAM cases gives simpleFoam's flow, or names why not. Usage: foam_traps.py CASES WORK"""

import json
import re
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from foam_answers import differences, rans2d, shown
from foam_cases import edit, foam, write

CASES, WORK = Path(sys.argv[1]), Path(sys.argv[2])
TOLERANCE = 0.03

# Words of the refusal that name its cause.
REFUSED = {
    "front_and_back_differ": "its front and its back differ",
    "org_coeffs_subdict": "BirdCarreau",
    "org_non_newtonian_with_model": "BirdCarreau",
    "out_of_plane_inflow": "out of the plane",
    "periodic_undriven": "nothing drives",
}
# Those of the warning, where the flow is another.
NOTED = {
    "c_mu_wall": "wall functions have `Cmu` = 0.09",
    "freestream": "where the stream grazes it",
    "inlet_outlet_farfield": "where the stream grazes it",
    "inlet_value": "`inletValue`",
    "lien_low_re": "low-Reynolds-number terms",
    "lrr_coupling_factor": "the stresses in the wall cells",
    "lrr_inlet_stress": "the stresses in the wall cells",
    "lrr_without_k": "the stresses in the wall cells",
    "rough_transitional": "Ks+",
    "ssg_constants": "the stresses in the wall cells",
    "static_pressure_turbulent": "refers to a speed that the pressures suggest",
    "rng_mixing": "the eddy viscosity of the inflow",
}


def with_model(case: Path) -> None:
    write(case, "constant/turbulenceProperties", "simulationType RAS; RAS { RASModel kEpsilon; turbulence on; }")


def with_made_mesh(case: Path) -> None:
    shutil.rmtree(case / "constant/polyMesh")


def without_inflow_viscosity(case: Path) -> None:
    edit(case / "0/nut", r"(inlet \{[^}]*)calculated", r"\1zeroGradient")


# What takes the cause that a warning names out of OpenFOAM's flow. The two must then agree.
WITHOUT_CAUSE = {"rng_mixing": without_inflow_viscosity}
# What v1912 needs to run a case that is written for another version.
ADAPTED: dict[str, Callable[[Path], object]] = {
    "old_layout": with_model,
    "old_layout_rasmodel": with_model,
    "org_print": with_model,
    "org_viscosity_model": with_model,
    "zero_org": lambda case: (case / "0.org").rename(case / "0"),
    "patches_out_of_order": with_made_mesh,
}


def driving_force(case: Path, results: Path, log: str) -> dict[str, float]:
    """That of a periodic flow, which shows the friction."""
    gradients = re.findall(r"pressure gradient = (\S+)", log)
    if not gradients:
        return {}
    ours = json.loads((results / "summary.json").read_text())["quantities"]["driving_force"]
    return {"the friction": abs(ours / float(gradients[-1]) - 1)}


def holds(name: str) -> bool:
    source, case, results = CASES / name, WORK / name, WORK / f"{name}.rans2d"
    if name in REFUSED:
        options = ["--model", "k-omega-sst"] if name.endswith("with_model") else []
        return REFUSED[name] in rans2d("run", source, "--out", results, *options, status=2) and not results.exists()
    printed = rans2d("run", source, "--out", results)
    if name in NOTED:
        warnings = json.loads((results / "summary.json").read_text())["warnings"]
        is_named = any(NOTED[name] in warning for warning in warnings)
        if not is_named or name not in WITHOUT_CAUSE:
            return is_named
    shutil.copytree(source, case)
    (ADAPTED | WITHOUT_CAUSE).get(name, lambda _: None)(case)
    # Some end after a few iterations.
    edit(case / "system/controlDict", r"(endTime|writeInterval) [1-5];", r"\1 600;")
    foam(case, "blockMesh")
    log = foam(case, "simpleFoam")
    is_turbulent = "laminar" not in printed.partition("cells")[0] and (case / "0/k").exists()
    found = differences(case, results, fields=("U", "p", "k") if is_turbulent else ("U", "p"))
    found |= driving_force(case, results, log)
    print(f"{name}: {shown(found)}", flush=True)
    return all(share <= TOLERANCE for share in found.values())


if __name__ == "__main__":
    names = sorted(path.name for path in CASES.iterdir())
    assert len(names) >= 39, "some of the cases are missing"
    failed = [name for name in names if not holds(name)]
    assert not failed, f"another flow than OpenFOAM's, without a word of the cause: {failed}"
