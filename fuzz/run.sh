#!/usr/bin/env bash
# Fuzzes the parsers one after another: fuzz/run.sh [SECONDS [TARGET...]]. By default, each for ten minutes.
# Needs nightly Rust and `cargo install cargo-fuzz`. An input that fails is left in fuzz/artifacts/.
# With SHARED set to the folder that holds data/, the published files seed the target that reads them.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(cargo fuzz list --fuzz-dir fuzz/.package)

seeds() {
    case $1 in
    case) echo fuzz/seeds/case/* src/cli/templates/*.toml tests/data/small_step.toml ;;
    checkpoint) echo tests/data/checkpoint_format_*.rans2d ;;
    dxf | svg | su2) echo tests/data/outlines/*."$1" ;;
    points) echo tests/data/outlines/*.csv fuzz/seeds/aerofoil/* ;;
    gmsh) echo tests/data/meshes/*.msh ;;
    vtk) echo tests/data/meshes/*.vt? fuzz/seeds/vtk/* ;;
    plot3d) echo fuzz/seeds/plot3d/* tests/data/meshes/wedge.xyz ;;
    openfoam)
        mkdir -p fuzz/corpus/cases
        (cd tests/data/foam_channel && find -- * -type f -exec tail -n +1 {} +) >fuzz/corpus/cases/channel
        (cd tests/data/meshes/binary_wedge && tail -n +1 -- *) | sed 's|^==> |&constant/polyMesh/|' |
            cat fuzz/corpus/cases/channel - >fuzz/corpus/cases/wedge
        for seed in variants transient; do
            cat fuzz/corpus/cases/channel "fuzz/seeds/openfoam/$seed" >"fuzz/corpus/cases/$seed"
        done
        for seed in snapped converted; do
            (cd tests/data/foam_channel && find -- * -name polyMesh -prune -o -type f -exec tail -n +1 {} +) |
                cat - "fuzz/seeds/openfoam/$seed" >"fuzz/corpus/cases/$seed"
        done
        echo fuzz/corpus/cases/*
        ;;
    measurements)
        echo fuzz/seeds/table/*
        [[ -z ${SHARED:-} ]] || echo "$SHARED"/data/*/{tavou.dat,penven.dat,f0370.txt}
        ;;
    *) echo fuzz/seeds/"$1"/* ;;
    esac
}

for target in "${targets[@]}"; do
    mkdir -p "fuzz/corpus/$target" "fuzz/artifacts/$target"
    seeds "$target" | xargs cp --force --target-directory "fuzz/corpus/$target"
    # The parsers have no unsafe code for a sanitizer to watch. Overflow checks and debug assertions are on.
    cargo +nightly fuzz run --fuzz-dir fuzz/.package --sanitizer none --codegen-units 16 "$target" "fuzz/corpus/$target" \
        -- -max_total_time="$seconds" -timeout=20 -artifact_prefix="fuzz/artifacts/$target/"
done
