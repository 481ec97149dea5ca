#!/usr/bin/env bash
# Solves NASA's bump and NACA 0012 on NASA's grids, and holds the drag against that of fine grids.
set -euo pipefail

"$PYTHON" .ci/checks/external_flows.py "$RANS2D" "$SHARED"
