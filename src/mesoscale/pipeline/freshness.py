"""No result passes for current while a file that it was made from is missing.

Snakemake deletes a job's output before it reruns the job, and does not miss an intermediate file.
After an interruption it would thus take the old table for the new one.
"""

from collections.abc import Callable

from snakemake.dag import DAG
from snakemake.io import is_flagged
from snakemake.jobs import Job

# They are large and may be deleted; a shard's own parameters cover all that they depend on.
DISPENSABLE = "results/r_matrices/"


def remaking_lost_files(base: type[DAG], is_ours: Callable[[Job], bool]) -> type[DAG]:
    class RemakingDag(base):
        async def update_needrun(self, *arguments: bool, **options: bool) -> None:
            # Snakemake does look for the outputs of a job that is a target.
            added = {job for job in self.jobs if is_ours(job) and _is_kept(job)} - self.targetjobs
            self.targetjobs |= added
            try:
                await super().update_needrun(*arguments, **options)
            finally:
                self.targetjobs -= added

    return RemakingDag


def _is_kept(job: Job) -> bool:
    return bool(job.output) and not any(
        is_flagged(file, "temp") or file.startswith(DISPENSABLE) for file in job.output
    )
