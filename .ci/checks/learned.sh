#!/usr/bin/env bash
# The learned closures keep their scores and their work on the Closure Challenge, and leave other flows as SST has them.
set -euo pipefail

"$PYTHON" -B .ci/checks/learned.py "$RANS2D" "$(realpath "$SHARED")/data/closure_challenge"
