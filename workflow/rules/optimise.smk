rule optimise:
    """The best of the restarts, for each graph, method and τ index of a shard."""
    input:
        graphs=shard_graphs,
        matrices=shard_matrices,
    output:
        partitions="results/partitions/{experiment}/{graph_set}/{shard}.npz",
    log:
        "logs/optimise/{experiment}/{graph_set}/{shard}.log",
    wildcard_constraints:
        experiment="|".join(map(re.escape, EXPERIMENTS)),
        graph_set="[^/]+",
        shard=NAME_PATTERN,
    priority: shard_priority
    group:
        shard_group
    conda:
        ENVIRONMENT
    threads: shard_threads
    resources:
        mem_mb=shard_memory,
        runtime=shard_minutes,
    params:
        settings=shard_settings,
        required=shard_required,
        code=shard_code,
    script:
        "../../scripts/sweep/optimise.py"
