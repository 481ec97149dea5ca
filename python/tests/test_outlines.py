"""A case whose mesh is made from an outline."""

from pathlib import Path

import pytest

import rans2d

CHANNEL = """
fluid.viscosity = 0.1
turbulence.model = "laminar"
parameters.height = 1
mesh.cells = 1500
boundary.inlet = { type = "inlet", profile = "fully developed", speed = 1 }
boundary.outlet = { type = "outlet" }
boundary.wall = { type = "wall" }

[[mesh.outline]]
name = "wall"
start = [0, 0]
path = [
    { to = [4, 0] },
    { to = [4, "height"], name = "outlet" },
    { to = [0, "height"] },
    { to = [0, 0], name = "inlet" },
]
"""


@pytest.mark.parametrize("height", [1, 2])
def test_a_channel_loses_the_pressure_of_poiseuille_flow(tmp_path: Path, height: int) -> None:
    path = tmp_path / "channel.toml"
    path.write_text(CHANNEL)
    results = rans2d.Case(path).changed(set={"parameters.height": height}).solve()
    assert results.status == "converged"
    assert results.quantity("pressure_loss") == pytest.approx(12 * 0.1 * 4 / height**2, rel=0.01)
