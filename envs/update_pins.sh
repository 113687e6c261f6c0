#!/bin/sh
# Rewrites the pins and the conda environment from pyproject.toml. Needs uv; --upgrade goes to it.
set -eu
cd "$(dirname "$0")/.."

compile() {
    "${UV:-uv}" pip compile pyproject.toml --quiet --universal --python-version 3.11 \
        --no-header --no-annotate --extra cluster --extra extensions --extra formats "$@"
}
compile "$@" --output-file envs/requirements.txt
compile "$@" --extra test --constraint envs/requirements.txt --output-file envs/requirements-test.txt

{
    cat <<'HEAD'
# Written by update_pins.sh. The pins are spelt out because Snakemake copies this file alone.
name: mesoscale
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
HEAD
    sed 's/^/      - /' envs/requirements.txt
} >envs/mesoscale.yaml
