# What each job asks of the scheduler.

from mesoscale.pipeline import resources as sizing

FLIGHTS_NODES = 3214


def graph_nodes(graph):
    """For a user's network this is known once it has been read; Snakemake then asks again."""
    if names.is_benchmark(graph):
        return names.BenchmarkName.parse(graph).nodes
    if graph == "ring":
        return SETTINGS["ring"]["cliques"] * SETTINGS["ring"]["clique_size"]
    if graph.startswith(names.NETWORK_PREFIX):
        from mesoscale.formats.stored.graphs import load_graph

        try:
            return load_graph(graph_file(graph)).nodes
        except (OSError, MesoscaleError):
            return 1000  # not there yet; or damaged, which the job will report
    return FLIGHTS_NODES if graph == "flights" else 90


def graph_threads(wildcards):
    return sizing.threads(graph_nodes(wildcards.get("graph") or wildcards.graph_set))


def shard_priority(wildcards):
    """The longest jobs first, so that none is left running alone at the end."""
    return 50 if wildcards.graph_set == "flights" else 0


def shard_group(wildcards):
    """On a cluster, the small graphs are optimised in the submission that stores their R."""
    return "small_graphs" if wildcards.experiment in ("toy", "ring") else None


def generator_memory(wildcards, attempt):
    return sizing.generator_memory_mb(graph_nodes(wildcards.graph), attempt)


def generator_minutes(wildcards, attempt):
    return sizing.generator_minutes(graph_nodes(wildcards.graph), attempt)


def matrix_memory(wildcards, attempt):
    return sizing.memory_mb(graph_nodes(wildcards.graph), attempt)


def matrix_minutes(wildcards, attempt):
    return sizing.minutes(graph_nodes(wildcards.graph), attempt)


def shard_memory(wildcards, attempt):
    shard = shard_of(wildcards)
    partitions = len(shard.graphs) * len(shard.methods) * GRID_SIZE
    return sizing.memory_mb(graph_nodes(shard.graph_set), attempt, partitions)


def shard_minutes(wildcards, attempt):
    shard, settings = shard_of(wildcards), EXPERIMENTS[wildcards.experiment].settings
    methods = [parse_method(name) for name in shard.methods]
    # A move to any cluster looks at about ten times as many.
    runs = sum(
        len(shard.scales(settings.scale_count(method)))
        * settings.restarts
        * (10 if settings.moves_anywhere(method) else 1)
        for method in methods
    )
    graphs, dynamics = len(shard.graphs), len({method.dynamics for method in methods})
    return sizing.minutes(graph_nodes(shard.graph_set), attempt, graphs * dynamics, graphs * runs)


def table_memory(wildcards, attempt):
    return attempt * 2000


def table_minutes(wildcards, attempt):
    return attempt * 20


def drop_idle_rate_limit():
    """Snakemake's default of 100 jobs a second is never reached here, but enforcing it leaves a
    timer ticking for every job that has run, until the scheduler takes most of a core."""
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None
