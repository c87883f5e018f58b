#!/usr/bin/env bash
# Searches one shard of "do K states suffice?" as a task of a Slurm job array.
#
#   sbatch --array=1-64 scripts/shards.sbatch SAMPLE K 64 FOLDER
#   mcpdfa combine FOLDER/*.json
#
# If combine names shards to rerun, submit just those, with the same 64:
#
#   sbatch --array=7,31 scripts/shards.sbatch SAMPLE K 64 FOLDER
#
# Slurm's array indices end at 1,000 by default. A last argument is added to each:
#
#   sbatch --array=1-500 scripts/shards.sbatch SAMPLE K 1500 FOLDER 1000
#
# With CERTIFY=1 in the environment, each shard also writes its part of a certificate.
#
#SBATCH --job-name=mcpdfa
#SBATCH --cpus-per-task=1
set -euo pipefail
shopt -s extglob nullglob
usage='usage: sbatch --array=1-N shards.sbatch SAMPLE K N FOLDER [OFFSET]'
sample=${1:?$usage} k=${2:?$usage} shards=${3:?$usage} folder=${4:?$usage}
shard=$((${SLURM_ARRAY_TASK_ID:?$usage} + 10#${5:-0}))
mkdir -p "$folder"

# Records of another search must not be combined as this one's, so they are moved to a
# subfolder. Several tasks may do that at once; none moves a record that has just been made.
old=("$folder"/+([0-9]).@(json|part.gz))
search="$(cksum < "$sample" || true) $k $shards"
if [ "$(cat "$folder/.search" 2> /dev/null)" != "$search" ]; then
  if [ "${#old[@]}" -gt 0 ]; then
    aside=$folder/before-${SLURM_ARRAY_JOB_ID:-$$}
    echo "moving the records of another search to $aside" >&2
    mkdir -p "$aside"
    printf '%s\0' "${old[@]}" | xargs -0 sh -c 'mv -n "$@" "$0"' "$aside" 2> /dev/null || true
  fi
  echo "$search" > "$folder/.search.$shard" && mv "$folder/.search.$shard" "$folder/.search"
fi

record=$folder/$shard.json code=0
flags=(-k "$k" --shard "$shard/$shards" --jobs "${SLURM_CPUS_PER_TASK:-1}" -o "$record")
if [ "${CERTIFY:-0}" != 0 ]; then flags+=(--certificate "$folder/$shard.part.gz"); fi
rm -f "$record"
"${MCPDFA:-mcpdfa}" solve "${flags[@]}" "$sample" || code=$?
# Finding no model is an answer, not a failed task. A contradictory sample has the same exit code, but no record.
if [ "$code" -eq 1 ] && [ -f "$record" ]; then code=0; fi
exit "$code"
