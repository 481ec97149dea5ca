#!/usr/bin/env bash
# Reads the VTK files back with VTK's own readers, and holds them against the run's other files.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$RANS2D" run tests/data/small_step.toml --model shih-zhu-lumley --refine 3 --out "$work/turbulent" >/dev/null
"$RANS2D" run tests/data/small_step.toml --model laminar --set parameters.nu=0.02 --out "$work/laminar" >/dev/null
for folder in turbulent laminar; do
    "$RANS2D" mesh tests/data/small_step.toml --out "$work/$folder" >/dev/null
done
"$PYTHON" .ci/checks/read_vtu.py "$work/turbulent" "$work/laminar"
