rule tabulate_small_graphs:
    """Each node's clusters in the toy graphs or the ring, and EC between scales."""
    input:
        graphs=lambda wildcards: graph_files(wildcards.experiment)(wildcards),
        partitions=lambda wildcards: planned_shards(wildcards.experiment),
    output:
        clusters="results/tables/{experiment}_clusters.csv",
        similarity="results/tables/{experiment}_similarity.csv",
    log:
        "logs/tabulate_{experiment}.log",
    wildcard_constraints:
        experiment="toy|ring",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        methods=lambda wildcards: EXPERIMENTS[wildcards.experiment].methods,
        code=code("paper/tabulate_small_graphs"),
    script:
        "../../scripts/paper/tabulate_small_graphs.py"


rule tabulate_stability:
    """At the least inertia: EC between scales, and against the planted partition at each scale."""
    input:
        scores=rules.score_benchmarks.output.table,
        partitions=shard_files("benchmarks"),
    output:
        similarity="results/tables/stability_similarity.csv",
        curves="results/tables/stability_curves.csv",
    log:
        "logs/tabulate_stability.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=table_memory,
        runtime=table_minutes,
    params:
        method=next(filter(is_energy_method, EXPERIMENTS["benchmarks"].methods)),
        code=code("paper/tabulate_stability"),
    script:
        "../../scripts/paper/tabulate_stability.py"


rule tabulate_inertia:
    """The relative gain in best EC from each inertia."""
    input:
        comparison=rules.compare_methods.output.table,
    output:
        table="results/tables/inertia_gain.csv",
    log:
        "logs/tabulate_inertia.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("paper/tabulate_inertia"),
    script:
        "../../scripts/paper/tabulate_inertia.py"


rule tabulate_flights:
    """The methods by silhouette, and each airport's cluster in every partition."""
    input:
        scores=rules.score_flights.output.table,
        partitions=shard_files("flights"),
        airports=rules.build_flights.output.airports,
    output:
        ranking="results/tables/flights_ranking.csv",
        clusters="results/tables/flights_clusters.csv",
    log:
        "logs/tabulate_flights.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("paper/tabulate_flights"),
    script:
        "../../scripts/paper/tabulate_flights.py"
