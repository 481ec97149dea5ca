#!/usr/bin/env bash
# Installs from the checkout, from git and from the package, and uses each program in an empty folder.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

use() {
    local name=$1
    shift
    cargo install --quiet --locked --root "$work/$name" "$@"
    mkdir "$work/$name/empty"
    (
        cd "$work/$name/empty"
        export PATH=$work/$name/bin:$PATH
        rans2d new step
        rans2d run step.toml
        rans2d validate lid_driven_cavity
    ) >"$work/log" 2>&1 || { cat "$work/log" >&2; exit 1; }
}

use checkout --path .
# Only the files that are shipped are in question now, so build quickly, on the dependencies of the tests.
quickly=(--debug --config profile.dev.package.rans2d.opt-level=0)
git init --quiet --initial-branch=installed "$work/clone"
git --git-dir="$work/clone/.git" --work-tree=. add --all
git -C "$work/clone" -c user.name=rans2d -c user.email=rans2d@localhost commit --quiet --message "The checkout"
use git "${quickly[@]}" --git "file://$work/clone" --branch installed
cargo package --quiet --no-verify --allow-dirty
tar -xf target/package/rans2d-*.crate -C "$work"
use package "${quickly[@]}" --path "$work"/rans2d-*
