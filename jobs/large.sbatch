#!/usr/bin/env bash
# A large study: configs/large.yaml, or the one that is given.
# usage: jobs/submit jobs/large.sbatch [STUDY.yaml [RESULT.h5 [GRAZE_RUN_OPTION...]]]
#SBATCH --job-name=graze-large
#SBATCH --ntasks=64
#SBATCH --time=00:30:00
#SBATCH --mem-per-cpu=1G
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=%x-%j.log

# SLURM runs a copy of this file, and knows where the original is.
original=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=\(.*\)\/[^/]*\.sbatch.*/\1/p')
exec "${SLURM_GRAZE_JOBS:-${GRAZE_JOBS:-$original}}/launch" large "$@"
