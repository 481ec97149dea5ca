#!/usr/bin/env bash
# A porous flow against simpleFoam, and a conjugate one against chtMultiRegionSimpleFoam.
set -euo pipefail

if ! hash chtMultiRegionSimpleFoam 2>/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends openfoam >/dev/null
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$PYTHON" .ci/checks/zones.py "$RANS2D" "$work"
