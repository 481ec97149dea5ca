#!/usr/bin/env bash
# Holds the main closures against other codes, and their work against that of SST.
set -euo pipefail

"$PYTHON" .ci/checks/closures.py "$RANS2D" "$(realpath "$SHARED")"
