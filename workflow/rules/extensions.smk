rule score_extension:
    """EC and connectedness of every partition of one of the extensions' experiments."""
    input:
        graphs=lambda wildcards: [*map(graph_file, extension_of(wildcards).graphs)],
        partitions=lambda wildcards: planned_shards(f"{EXTENSION_PREFIX}{wildcards.extension}"),
    output:
        table=extension_table("scores/{extension}"),
    log:
        "logs/extensions/score_{extension}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=table_memory,
        runtime=table_minutes,
    params:
        methods=lambda wildcards: extension_of(wildcards).methods,
        null_model=lambda wildcards: extension_of(wildcards).settings.null_model,
        code=code("extensions/score_extension"),
    script:
        "../../scripts/extensions/score_extension.py"


rule run_peers:
    """Infomap and Leiden, with as many trials as we have restarts."""
    input:
        graphs=graphs_of_set,
    output:
        partitions="results/peers/{graph_set}.npz",
    log:
        "logs/extensions/peers/{graph_set}.log",
    wildcard_constraints:
        graph_set="|".join(map(re.escape, [*DEFAULT_SETS, "flights"])),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=table_memory,
        runtime=table_minutes,
    params:
        seed=EXPERIMENTS[DEFAULT_EXTENSION].settings.seed,
        trials=EXPERIMENTS[DEFAULT_EXTENSION].settings.restarts,
        code=code("extensions/run_peers"),
    script:
        "../../scripts/extensions/run_peers.py"


rule choose_on_benchmarks:
    """What each method, our default and the peers choose with no labels, scored afterwards."""
    input:
        graphs=graphs_of_set,
        partitions=default_shards_of_set,
        peers=rules.run_peers.output.partitions,
    output:
        table=extension_table("parts/choices/{graph_set}"),
    log:
        "logs/extensions/choices/{graph_set}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=table_memory,
        runtime=table_minutes,
    params:
        seed=EXPERIMENTS[DEFAULT_EXTENSION].settings.seed,
        methods=EXPERIMENTS[DEFAULT_EXTENSION].methods,
        code=code("extensions/choose_on_benchmarks"),
    script:
        "../../scripts/extensions/choose_on_benchmarks.py"


rule choose_on_flights:
    """The same choices on flights, and its silhouettes with and without the small components."""
    input:
        graph=rules.build_flights.output.graph,
        airports=rules.build_flights.output.airports,
        partitions=shard_files(EXTENSION_FLIGHTS),
        peers="results/peers/flights.npz",
    output:
        choices=extension_table("label_free_flights"),
        silhouettes=extension_table("silhouettes"),
    log:
        "logs/extensions/choices/flights.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=table_memory,
        runtime=table_minutes,
    params:
        seed=EXPERIMENTS[DEFAULT_EXTENSION].settings.seed,
        methods=EXPERIMENTS[DEFAULT_EXTENSION].methods,
        code=code("extensions/choose_on_flights"),
    script:
        "../../scripts/extensions/choose_on_flights.py"


rule measure_linearisation:
    """How far the linearised R is from the exact one."""
    input:
        graphs=linearisation_graphs,
    output:
        table=extension_table("linearisation"),
    log:
        "logs/extensions/linearisation.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=table_memory,
        runtime=table_minutes,
    params:
        code=code("extensions/measure_linearisation"),
    script:
        "../../scripts/extensions/measure_linearisation.py"


rule measure_thermodynamics:
    """Z, the internal energy, ΔE and each cluster's leakage, for the random walk on one graph."""
    input:
        graph=graph_file("{graph}"),
        partitions=lambda wildcards: planned_shards(thermodynamic_experiment(wildcards)),
    output:
        scales=extension_table("parts/scales/{graph}"),
        clusters=extension_table("parts/clusters/{graph}"),
    log:
        "logs/extensions/thermodynamics/{graph}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=matrix_memory,
        runtime=matrix_minutes,
    params:
        null_model=lambda wildcards: EXPERIMENTS[
            thermodynamic_experiment(wildcards)
        ].settings.null_model,
        code=code("extensions/measure_thermodynamics"),
    script:
        "../../scripts/extensions/measure_thermodynamics.py"


rule summarise_extensions:
    """The extensions' tables."""
    input:
        scores=expand(extension_table("scores/{name}"), name=EXTENSIONS),
        choices=expand(extension_table("parts/choices/{name}"), name=DEFAULT_SETS),
        scales=thermodynamic_parts("scales"),
        clusters=thermodynamic_parts("clusters"),
        published=PUBLISHED / "method_comparison.csv",
    output:
        **{
            name: extension_table(name)
            for name in [*SUMMARIES, "thermodynamics", "cluster_leakage"]
        },
    log:
        "logs/extensions/summarise.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        experiments=EXTENSIONS,
        code=code("extensions/summarise_extensions"),
    script:
        "../../scripts/extensions/summarise_extensions.py"


rule plot_extensions:
    """The extensions' figures."""
    input:
        **EXTENSION_TABLES,
    output:
        files=[path for name in EXTENSION_FIGURES for path in figure_files(name, "Extensions")],
        previews=[preview_file(name) for name in EXTENSION_FIGURES],
    log:
        "logs/extensions/plot.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        code=code("extensions/plot_extensions"),
    script:
        "../../scripts/extensions/plot_extensions.py"


rule extensions_report:
    """One self-contained page, with a section an extension."""
    input:
        **EXTENSION_TABLES,
        previews=rules.plot_extensions.output.previews,
        captions=[caption_file(name) for name in EXTENSION_FIGURES],
        provenance=rules.provenance.output.record,
        config=rules.provenance.output.settings,
    output:
        page="results/extensions.html",
    log:
        "logs/extensions/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        flights_notice=lambda wildcards: flights_notice(),
        code=code("extensions/extensions_report"),
    script:
        "../../scripts/extensions/extensions_report.py"


rule extensions:
    """Beyond the paper; not part of the default run."""
    input:
        rules.extensions_report.output.page,
        rules.plot_extensions.output.files,
    localrule: True
