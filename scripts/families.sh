#!/usr/bin/env bash
# Draws fresh samples of the hard families, to check that a gain in speed is general.
# Usage: scripts/families.sh FOLDER [FIRST_SEED [LAST_SEED]]
set -euo pipefail
folder=${1:?usage: families.sh FOLDER [FIRST_SEED [LAST_SEED]]}
mkdir -p "$folder"
for seed in $(seq "${2:-1}" "${3:-8}"); do
  draw() { "${MCPDFA:-mcpdfa}" generate --seed "$seed" --stop 0.07 "${@:2}" > "$folder/${1%.*}-$seed.${1#*.}"; }
  draw dense.txt --labelled --states 40 --words 2000 --max-length 13
  draw sparse.txt --labelled --states 12 --words 52 --max-length 12
  draw poset.pref --states 16 --ranks 6 --words 100 --comparisons 6 --max-length 12
  draw few.pref --states 10 --ranks 4 --words 40 --comparisons 1 --max-length 12
  draw strict.pref --states 8 --ranks 4 --words 100 --comparisons 3 --max-length 12 --strict-only
done
