#!/usr/bin/env bash
# Flows and meshes that are hard to converge keep to their work.
set -euo pipefail

"$PYTHON" .ci/checks/slow.py "$RANS2D" "$SHARED"
