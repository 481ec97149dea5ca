#!/usr/bin/env bash
# Imports cases that OpenFOAM has meshed and solved, its own pitzDaily among them, and compares the answers.
set -euo pipefail

examples=/usr/share/doc/openfoam-examples/examples
if ! hash simpleFoam gmsh 2>/dev/null || [[ ! -d $examples ]]; then
    apt-get update -qq
    # Small images leave out /usr/share/doc, where the tutorials are.
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --reinstall --no-install-recommends \
        -o 'DPkg::Options::=--path-include=/usr/share/doc/openfoam-examples/*' openfoam openfoam-examples gmsh >/dev/null
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$PYTHON" .ci/checks/openfoam.py "$RANS2D" "$examples" "$work"
