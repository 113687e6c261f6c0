# What each job asks of the scheduler.

from mesoscale.pipeline import resources as sizing

FLIGHTS_NODES = 3214


def graph_size(graph):
    """For a user's network this is known once it has been read; Snakemake then asks again."""
    if not names.is_from_file(graph):
        return sizing.Size(graph_nodes(graph))
    from mesoscale.formats.stored.archive import stored_size

    try:
        nodes, edges = stored_size(graph_file(graph))
    except (OSError, MesoscaleError):
        return sizing.Size(1000)  # not there yet; or damaged, which the job will report
    return sizing.Size(nodes, 2 * edges)


def graph_nodes(graph):
    if names.is_benchmark(graph):
        return names.BenchmarkName.parse(graph).nodes
    if graph == "ring":
        return SETTINGS["ring"]["cliques"] * SETTINGS["ring"]["clique_size"]
    if names.is_from_file(graph):
        return graph_size(graph).nodes
    return FLIGHTS_NODES if graph == "flights" else 90


def graph_threads(wildcards):
    return sizing.threads(graph_nodes(wildcards.graph))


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


def shard_work(wildcards):
    shard = shard_of(wildcards)
    return sizing.Work(
        shard, EXPERIMENTS[wildcards.experiment].settings, graph_size(shard.graph_set)
    )


def shard_threads(wildcards):
    return shard_work(wildcards).threads


def shard_memory(wildcards, attempt, threads):
    return shard_work(wildcards).memory_mb(threads, attempt)


def shard_minutes(wildcards, attempt):
    return shard_work(wildcards).minutes(attempt)


def table_memory(wildcards, attempt):
    return attempt * 2000


def table_minutes(wildcards, attempt):
    return attempt * 20
