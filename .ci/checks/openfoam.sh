#!/usr/bin/env bash
# Imports OpenFOAM cases, and compares their nodes with blockMesh's and their answers with OpenFOAM's. Runs its tutorials.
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

mkdir "$work"/{blocks,answers,traps,tutorials}
"$PYTHON" .ci/checks/foam_blocks.py "$examples" "$work/blocks"
"$PYTHON" .ci/checks/openfoam.py "$examples" "$work/answers"
"$PYTHON" .ci/checks/foam_traps.py "$SHARED/cases/foam" "$work/traps"
"$PYTHON" .ci/checks/foam_tutorials.py "$examples" "$work/tutorials"
