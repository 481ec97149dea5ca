#!/usr/bin/env bash
# Reads one mesh as Gmsh and VTK write it in each of their forms, and meshes that must be refused.
set -euo pipefail

if ! hash gmsh 2>/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends gmsh >/dev/null
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$PYTHON" .ci/checks/mesh_formats.py "$RANS2D" "$work"
