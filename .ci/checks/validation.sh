#!/usr/bin/env bash
# Runs the whole validation suite with the measurements and XFOIL's polars, from an empty folder.
set -euo pipefail

bash .ci/install_xfoil.sh
program=$(realpath "$(command -v "$RANS2D")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
data=$work/data
cp -Rs --no-preserve=mode "$(realpath "$SHARED/data")" "$data"
xvfb-run --auto-servernum --server-args=-noreset "$PYTHON" .ci/checks/xfoil.py "$data"
cd "$work"

"$program" validate --data "$data" 2>progress.log || { cat progress.log >&2; exit 1; }
# A file that is not found only warns, but here every one must have been read. The shared data lack only the DU 00-W-212.
"$PYTHON" -c 'import json, sys; assert all("du00w212.dat" in path for path in json.load(sys.stdin)["missing_data"])' \
    <results/validation/validation.json
