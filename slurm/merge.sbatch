#!/usr/bin/env bash
# Adds up the shards in a folder; see `submit`. If one is missing or unfinished, the log names it.
#SBATCH --job-name=tait-merge
#SBATCH --time=00:10:00
#SBATCH --kill-on-invalid-dep=yes
exec "${TAIT:-tait}" merge "$1"/*.tait --output "$1/result.tsv"
