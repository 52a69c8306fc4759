#!/usr/bin/env bash
# The smoothing analysis.
# usage: jobs/submit jobs/smoothing.sbatch [STUDY.yaml [RESULT.h5 [GRAZE_RUN_OPTION...]]]
#SBATCH --job-name=graze-smoothing
#SBATCH --ntasks=8
#SBATCH --time=00:30:00
#SBATCH --mem-per-cpu=1G
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=%x-%j.log

# SLURM runs a copy of this file, and knows where the original is.
original=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=\(.*\)\/[^/]*\.sbatch.*/\1/p')
exec "${SLURM_GRAZE_JOBS:-${GRAZE_JOBS:-$original}}/launch" smoothing "$@"
