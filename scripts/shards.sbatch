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
#SBATCH --job-name=mcpdfa
#SBATCH --cpus-per-task=1
set -euo pipefail
usage='usage: sbatch --array=1-N shards.sbatch SAMPLE K N FOLDER'
sample=${1:?$usage} k=${2:?$usage} shards=${3:?$usage} folder=${4:?$usage} shard=${SLURM_ARRAY_TASK_ID:?$usage}
mkdir -p "$folder"
code=0
"${MCPDFA:-mcpdfa}" solve -k "$k" --shard "$shard/$shards" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  -o "$folder/$shard.json" "$sample" || code=$?
# Finding no model is an answer, not a failed task.
exit $((code == 1 ? 0 : code))
