#!/usr/bin/env bash
# Searches one shard of "do K states suffice?" as a task of a Slurm job array.
#
#   sbatch --array=1-64 scripts/shards.sbatch SAMPLE K 64 FOLDER [FLAG...]
#   mcpdfa combine FOLDER/*.json
#
# The flags, such as --runs log.csv, go to mcpdfa solve.
# If combine names shards to rerun, submit just those, with the same 64 and flags:
#
#   sbatch --array=7,31 scripts/shards.sbatch SAMPLE K 64 FOLDER
#
# Slurm's array indices end at 1,000 by default. A number after FOLDER is added to each:
#
#   sbatch --array=1-500 scripts/shards.sbatch SAMPLE K 1500 FOLDER 1000
#
# With CERTIFY=1 in the environment, each shard also writes its part of a certificate.
# Options of sbatch, such as --time=3-0 or --mem=8G, override the lines below.
#
#SBATCH --job-name=mcpdfa
#SBATCH --cpus-per-task=1
#SBATCH --mem=3G
#SBATCH --time=24:00:00
set -euo pipefail
shopt -s extglob nullglob
usage='usage: sbatch --array=1-N shards.sbatch SAMPLE K N FOLDER [OFFSET] [FLAG...]'
sample=${1:?$usage} k=${2:?$usage} shards=${3:?$usage} folder=${4:?$usage}
shard=${SLURM_ARRAY_TASK_ID:?$usage}
shift 4
if [[ ${1:-} =~ ^[0-9]+$ ]]; then
  shard=$((shard + 10#$1))
  shift
fi

# A search is known by its sample, K, N, the flags that may change the sample, and the files that those name.
search="$(cksum < "$sample" || true) $k $shards" limit=
for argument in "$@"; do
  case $argument in
    -[ko]* | --@(max-states|output|shard|certificate)?(=*))
      echo "shards.sbatch sets $argument itself; $usage" >&2
      exit 2
      ;;
    -j | --@(jobs|timeout|max-memory)) limit=$argument ;;
    -j* | --@(jobs|timeout|max-memory)=*) ;;
    *)
      if [ -z "$limit" ]; then search+=" $argument"; fi
      if [ -f "${argument#--*=}" ]; then search+=" $(cksum < "${argument#--*=}")"; fi
      limit=
      ;;
  esac
done
mkdir -p "$folder"

# Records of another search must not be combined as this one's, so they are moved to a
# subfolder. Several tasks may do that at once; none moves a record that has just been made.
old=("$folder"/+([0-9]).@(json|part.gz))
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
# Slurm gives the task's memory in MiB. A quarter is left for what mcpdfa does not count.
if [ "${SLURM_MEM_PER_NODE:-0}" -gt 0 ]; then flags+=(--max-memory "$((SLURM_MEM_PER_NODE * 3 / 4))MiB"); fi
if [ "${CERTIFY:-0}" != 0 ]; then flags+=(--certificate "$folder/$shard.part.gz"); fi
rm -f "$record"
"${MCPDFA:-mcpdfa}" solve "${flags[@]}" "$@" "$sample" || code=$?
# Finding no model is an answer, not a failed task. A contradictory sample has the same exit code, but no record.
if [ "$code" -eq 1 ] && [ -f "$record" ]; then code=0; fi
exit "$code"
