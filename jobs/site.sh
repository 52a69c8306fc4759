# shellcheck shell=bash
# Everything about your cluster, in one place. A variable that is set in the environment wins.

# Given to sbatch by jobs/submit. Empty means the cluster's default.
: "${GRAZE_ACCOUNT:=}"
: "${GRAZE_PARTITION:=}"

# Loaded at the start of every job, for example "gcc openmpi petsc hdf5 python".
: "${GRAZE_MODULES:=}"

# How ranks are started: "srun", "srun --mpi=pmix" or "mpirun", with any options.
: "${GRAZE_LAUNCHER:=srun --mpi=pmix}"

# The programs. Empty means: the ones built or installed with these scripts, or else those on PATH.
# GRAZE_REPORT=true skips the report.
: "${GRAZE_PROGRAM:=}"
: "${GRAZE_REPORT:=}"

# This many seconds before its time limit, a job is told to stop. Stopping takes a few seconds.
: "${GRAZE_WARNING_SECONDS:=180}"

# A job gives up after this many attempts in a row that saved no work.
: "${GRAZE_IDLE_ATTEMPTS:=3}"
