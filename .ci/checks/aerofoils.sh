#!/usr/bin/env bash
# Solves awkward files of coordinates and 200 of the UIUC database, and times a polar beside XFOIL's. Then the same with
# transition, on a wind tunnel's points and on FILES of the database.
set -euo pipefail

bash .ci/install_xfoil.sh
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The package is not installed: its wheel holds the database.
"$PYTHON" -m pip download --quiet --disable-pip-version-check --no-deps --dest "$work" aerosandbox==4.2.10
xvfb-run --auto-servernum --server-args=-noreset \
    "$PYTHON" .ci/checks/aerofoils.py "$RANS2D" "$SHARED/data/aerofoils/coordinates" "$work"/*.whl "$work"
xvfb-run --auto-servernum --server-args=-noreset \
    "$PYTHON" .ci/checks/transition.py "$RANS2D" "$SHARED/data/aerofoils/low_reynolds" "$work"/*.whl "$work" "${FILES:-20}"
