#!/bin/bash
#SBATCH --nodes=16
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=04:00:00
#SBATCH --requeue

# One rank on each node, with all its cores. If the queue ends the job, submit it again and it resumes.
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" --kill-on-bad-exit=1 \
  smith-mpi form matrix.npy --list --output factors.txt \
  --threads "$SLURM_CPUS_PER_TASK" --checkpoint saved --stats
