#!/bin/bash
# The job that follows the array that `submit` starts: merge.sbatch SHARDS FOLDER
#SBATCH --job-name=vdmcheck-merge
set -euo pipefail

shards=$1 folder=$2
results=()
for ((shard = 1; shard <= shards; ++shard)); do results+=("$folder/shard-$shard.json"); done
exec vdmcheck report "${results[@]}" --json "$folder/merged.json" --junit "$folder/junit.xml" \
  --html "$folder/report.html"
