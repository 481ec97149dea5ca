#!/usr/bin/env bash
# The learned closure converges on the Closure Challenge's test flows, and their submission files are written.
set -euo pipefail

"$PYTHON" -B .ci/checks/learned.py "$RANS2D" "$(realpath "$SHARED")/data/closure_challenge"
