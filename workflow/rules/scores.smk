rule score_small_graphs:
    """Clusters, modularity and EC of every partition of the toy graphs or the ring."""
    input:
        graphs=lambda wildcards: graph_files(wildcards.experiment)(wildcards),
        partitions=lambda wildcards: planned_shards(wildcards.experiment),
    output:
        table="results/tables/{experiment}.csv",
    log:
        "logs/score_{experiment}.log",
    wildcard_constraints:
        experiment="toy|ring",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        methods=lambda wildcards: EXPERIMENTS[wildcards.experiment].methods,
        code=code("paper/score_small_graphs"),
    script:
        "../../scripts/paper/score_small_graphs.py"


rule score_benchmarks:
    """EC of every partition of the benchmark graphs."""
    input:
        graphs=graph_files("benchmarks"),
        partitions=shard_files("benchmarks"),
    output:
        table="results/tables/scores.csv",
    log:
        "logs/score_benchmarks.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=table_memory,
        runtime=table_minutes,
    params:
        methods=EXPERIMENTS["benchmarks"].methods,
        code=code("paper/score_benchmarks"),
    script:
        "../../scripts/paper/score_benchmarks.py"


rule score_flights:
    """Haversine silhouette of every partition of the flights network."""
    input:
        partitions=shard_files("flights"),
        airports=rules.build_flights.output.airports,
    output:
        table="results/tables/flights.csv",
    log:
        "logs/score_flights.log",
    priority: 50
    conda:
        ENVIRONMENT
    resources:
        mem_mb=table_memory,
        runtime=table_minutes,
    params:
        methods=EXPERIMENTS["flights"].methods,
        code=code("paper/score_flights"),
    script:
        "../../scripts/paper/score_flights.py"


rule compare_methods:
    """Each method's best EC in each setting, beside the paper's."""
    input:
        scores=rules.score_benchmarks.output.table,
        published=PUBLISHED / "method_comparison.csv",
    output:
        table="results/tables/method_comparison.csv",
    log:
        "logs/compare_methods.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("paper/compare_methods"),
    script:
        "../../scripts/paper/compare_methods.py"
