#!/usr/bin/env bash
# Every shared outline meshes and converges as it stands.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for case in "$SHARED"/cases/outlines/*.toml; do
    "$RANS2D" run "$case" --out "$work/results" >"$work/log" 2>&1 || { cat "$work/log" >&2; exit 1; }
done
