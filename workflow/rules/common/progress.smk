# What the command's logger needs in order to tell the time left.

from snakemake.logging import logger as snakemake_logger

from mesoscale.pipeline import plan


def expected_seconds(job):
    """Rough: the logger corrects it by the pace of the jobs that have run."""
    if job.rule.name != "optimise":
        return 1
    shard = shard_of(job.wildcards)
    size = graph_nodes(shard.graph_set) / 1000
    return 1 + len(shard.graphs) * (size**3 + len(shard.methods) * size**2 / 5) / shard.parts


if plan.LOGGER_NAME in workflow.output_settings.log_handler_settings:
    snakemake_logger.addFilter(plan.PlanFilter(workflow, expected_seconds))
