#!/usr/bin/env bash
# Downloads the measurements from a server on this machine, and goes on without them when it does not answer.
set -euo pipefail

"$PYTHON" .ci/checks/fetch.py "$RANS2D" "$SHARED/data"
