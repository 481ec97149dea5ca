#!/usr/bin/env bash
# Builds the Python package, installs it in a new environment, and runs its lints, its tests and its examples.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 -m venv "$work/environment"
export PATH=$work/environment/bin:$PATH MPLBACKEND=agg PIP_DISABLE_PIP_VERSION_CHECK=1

pip wheel --quiet --no-deps --wheel-dir "$work" ./python
pip install --quiet "$work"/rans2d-*-abi3-*.whl
(cd "$work" && rans2d new step && python -c 'import rans2d; assert rans2d.Case("step.toml").solve().status == "converged"')

pip install --quiet pytest ruff mypy scipy scipy-stubs jax safetensors matplotlib pandas pyvista
cargo fmt --check --manifest-path python/Cargo.toml
cargo clippy --locked --manifest-path python/Cargo.toml -- -D warnings
ruff check python
ruff format --check python
(cd python && mypy --strict rans2d tests examples)
pytest --quiet --import-mode=importlib -p no:cacheprovider python/tests

python .ci/checks/gradients.py "$SHARED"

sed -n '/^...python$/,/^...$/{//!p}' docs/python.md | python -
python python/examples/field_inversion.py "$SHARED/data/closure_challenge/training/PH_Breuer"
python python/examples/train_with_jax.py
python python/examples/diffuser_shape.py
python python/examples/aerofoil_shape.py
