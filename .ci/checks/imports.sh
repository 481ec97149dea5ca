#!/usr/bin/env bash
# No file of src imports itself by way of others.
set -euo pipefail

"$PYTHON" .ci/checks/imports.py
