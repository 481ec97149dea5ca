"""Adds XFOIL's polars of the validation's aerofoils to a folder of data. It needs a display. Usage: xfoil.py DATA"""

import math
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

# Where Ladson's grit lay.
TRIP = 0.05
# The lines before the first point.
HEADING = 12


def in_seligs_order(text: str) -> str:
    """XFOIL does not read Lednicer's order, in which blank lines part the sides."""
    title, *sides = re.split(r"\n\s*\n", text.strip())
    if not sides:
        return text
    upper, lower = (side.strip().splitlines() for side in sides)
    return "\n".join([title.splitlines()[0], *reversed(upper), *lower[1:], ""])


def sweep(shape: str | Path, reynolds: float, angles: tuple[float, float, float], intensity: float | None) -> list[str]:
    """The lines of the polar's file. Without an intensity the layers are tripped; with one, N is Mack's."""
    transition = f"xtr {TRIP} {TRIP}" if intensity is None else f"n {-8.43 - 2.4 * math.log(intensity):.2f}"
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(shape, Path):
            Path(folder, "shape.dat").write_text(in_seligs_order(shape.read_text()))
        load = "load shape.dat\npane" if isinstance(shape, Path) else shape.replace("naca", "naca ")
        setup = f"{load}\noper\nvisc {reynolds}\nvpar\n{transition}\n\niter 100\npacc\npolar.txt\n\n"
        script = setup + "aseq {} {} {}\n\nquit\n".format(*angles)
        # Debian's build traps floating-point faults. The points up to such a stop are in the file.
        subprocess.run(["xfoil"], input=script, text=True, cwd=folder, capture_output=True, check=False, timeout=120)
        return Path(folder, "polar.txt").read_text().splitlines(keepends=True)


def main(data: Path) -> None:
    (data / "aerofoils/xfoil").mkdir()
    for each in tomllib.loads(Path("validation/aerofoils/polars.toml").read_text())["polar"]:
        shape = data / each["shape"] if "/" in each["shape"] else each["shape"]
        if isinstance(shape, str) or shape.exists():
            first, last = (float(each["alpha"].split(":")[place]) for place in (0, -2))
            up, down = (
                sweep(shape, each["reynolds"], way, each.get("intensity")) for way in [(0, last, 1), (-1, first, -1)]
            )
            lines = [*up[:HEADING], *reversed(down[HEADING:]), *up[HEADING:]]
            (data / f"aerofoils/xfoil/{each['name']}.txt").write_text("".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
