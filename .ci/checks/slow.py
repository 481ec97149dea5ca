"""Hard cases converge within a budget of work units. Usage: slow.py RANS2D SHARED"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

# Each case with its options, and its budget.
CASES = [
    *((f"slow/ball_valve.toml --set parameters.lift={lift}", 500) for lift in (0.5, 1, 2, 3)),
    ("slow/wing_high_above_ground.toml", 250),
    *((f"slow/cascade.toml --set parameters.beta={angle}", 250) for angle in (30, 33, 35, 38)),
    ("slow/tube_bank.toml", 150),
    ("blocks/step.toml", 75),
    ("blocks/ball.toml", 90),
]


def main(program: str, shared: Path) -> int:
    missed = 0
    for run, budget in CASES:
        case, *options = run.split()
        with tempfile.TemporaryDirectory() as folder:
            command = [program, "run", str(shared / "cases" / case), *options, "--json", "--out", folder]
            summary = json.loads(subprocess.run(command, capture_output=True, text=True, check=False).stdout)
        is_met = summary["status"] == "converged" and summary["work_units"] <= budget
        print(
            f"{run:50}{summary['status']:16}{summary['work_units']:6.0f} of {budget}: {'met' if is_met else 'MISSED'}"
        )
        missed += not is_met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
