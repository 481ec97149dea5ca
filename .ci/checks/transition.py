"""Polars with transition, beside XFOIL's and a wind tunnel's. It needs a display.

Usage: transition.py RANS2D LOW_REYNOLDS WHEEL WORK [FILES]. The manual's figure is for 200 FILES of the database.
"""

import csv
import json
import os
import random
import resource
import statistics
import subprocess
import sys
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import xfoil

Result = TypeVar("Result")
Point = dict[str, Any]

PROGRAM, TUNNEL, WHEEL, WORK = sys.argv[1], *map(Path, sys.argv[2:5])
FILES = int(sys.argv[5]) if len(sys.argv) > 5 else 20
SEED, ANGLES, REYNOLDS = 31, "0,5", (2e5, 6e6)
LEAST_SHARE, LEAST_POINTS, MOST_TIME = 0.95, 19, 15
# Mack's for Ncrit = 9.
INTENSITY = 0.0007


def polar(shape: Path, reynolds: float, angles: str) -> list[Point]:
    """No points if the file is refused."""
    options = [f"--reynolds={reynolds}", f"--alpha={angles}", "--threads=1", f"--out={WORK / 'en' / shape.name}"]
    command = [PROGRAM, "polar", str(shape), "--transition", "--json", *options]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    return list(json.loads(run.stdout)["points"]) if run.stdout else []


def is_converged(point: Point) -> bool:
    return bool(point["status"] == "converged" and point["error"] < 0.01)


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """With the processor time of the programs that it runs."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    return work(), spent() - before


def holds_to_tunnel() -> bool:
    with (TUNNEL / "points.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    counts, times, errors = [0, 0], [0.0, 0.0], []
    for row in rows:
        shape, reynolds, alpha = TUNNEL / f"{row['aerofoil']}.dat", float(row["re"]), float(row["alpha"])
        (ours,), our_time = timed(partial(polar, shape, reynolds, row["alpha"]))
        lines, their_time = timed(partial(xfoil.sweep, shape, reynolds, (alpha, alpha, 1), INTENSITY))
        theirs = [float(word) for line in lines[xfoil.HEADING :] for word in line.split()]
        counts = [counts[0] + is_converged(ours), counts[1] + bool(theirs)]
        times = [times[0] + our_time, times[1] + their_time]
        if is_converged(ours) and theirs:
            drags = [abs(drag / float(row["cd"]) - 1) for drag in (ours["cd"], theirs[2])]
            errors.append([*drags, *(abs(lift - float(row["cl"])) for lift in (ours["cl"], theirs[1]))])
    means = [statistics.mean(column) for column in zip(*errors, strict=True)]
    for who, name in enumerate(["rans2d", "XFOIL"]):
        figures = f"mean errors {100 * means[who]:.1f} % in cd and {means[2 + who]:.3f} in cl"
        print(f"{name}: {counts[who]} of {len(rows)} points in {times[who]:.2f} s; on {len(errors)}, {figures}")
    print(f"rans2d takes {times[0] / times[1]:.1f} times as long, of at most {MOST_TIME}", flush=True)
    return counts[0] >= LEAST_POINTS and means[0] <= means[1] and times[0] <= MOST_TIME * times[1]


def converges_on_database() -> bool:
    """A file counts if both its angles converge. Its Reynolds number is drawn evenly in the logarithm."""
    draw = random.Random(SEED)
    with zipfile.ZipFile(WHEEL) as wheel:
        names = sorted(name for name in wheel.namelist() if "airfoil_database/" in name and name.endswith(".dat"))
        shapes = [Path(wheel.extract(name, WORK)) for name in draw.sample(names, 200)[:FILES]]
    numbers = [round(REYNOLDS[0] * (REYNOLDS[1] / REYNOLDS[0]) ** draw.random(), -3) for _ in shapes]
    files = points = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        polars = pool.map(partial(polar, angles=ANGLES), shapes, numbers)
        for shape, reynolds, found in zip(shapes, numbers, polars, strict=True):
            count = sum(map(is_converged, found))
            files, points = files + (count == 2), points + count
            if count < 2:
                statuses = [point["status"] for point in found] or "refused"
                print(f"  {shape.name} at Re = {reynolds:g}: {statuses}", flush=True)
    print(f"UIUC database with transition: {files} of {len(shapes)} files, {points} of {2 * len(shapes)} points")
    return files >= LEAST_SHARE * len(shapes)


if __name__ == "__main__":
    sys.exit(int(not all([holds_to_tunnel(), converges_on_database()])))
