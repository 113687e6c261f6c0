wildcard_constraints:
    labelled="[^/]+",


rule read_labelled:
    """The largest component of a labelled network, undirected."""
    output:
        graph=graph_file(LABELLED_GRAPH),
    log:
        "logs/labelled/{labelled}/read.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        files=labelled_files("edges"),
        checksums=labelled_checksums("edges"),
        code=code("labelled/read_labelled"),
    script:
        "../../scripts/labelled/read_labelled.py"


rule read_groups:
    """Its known groups: changing these reruns no sweep."""
    output:
        groups=f"{LABELLED_PARTS}/groups.csv",
    log:
        "logs/labelled/{labelled}/groups.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        files=labelled_files("edges", "labels"),
        checksums=labelled_checksums("edges", "labels"),
        code=code("labelled/read_groups"),
    script:
        "../../scripts/labelled/read_groups.py"


rule score_ours:
    """Our answers, from all methods and from each pool, against the known groups."""
    input:
        graph=rules.read_labelled.output.graph,
        groups=rules.read_groups.output.groups,
        partitions=labelled_shards,
    output:
        scores=f"{LABELLED_PARTS}/ours.csv",
    log:
        "logs/labelled/{labelled}/ours.log",
    conda:
        ENVIRONMENT
    threads: labelled_threads
    resources:
        mem_mb=labelled_memory,
        runtime=labelled_minutes,
    params:
        methods=LABELLED.methods,
        settings=settings_that_matter(LABELLED.settings, LABELLED.methods),
        code=code("labelled/score_ours"),
    script:
        "../../scripts/labelled/score_ours.py"


rule score_rivals:
    """The same for Leiden, Infomap and spectral clustering."""
    input:
        graph=rules.read_labelled.output.graph,
        groups=rules.read_groups.output.groups,
    output:
        scores=f"{LABELLED_PARTS}/rivals.csv",
    log:
        "logs/labelled/{labelled}/rivals.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=rival_memory,
        runtime=labelled_minutes,
    params:
        seed=LABELLED.settings.seed,
        trials=LABELLED.settings.restarts,
        code=code("labelled/score_rivals"),
    script:
        "../../scripts/labelled/score_rivals.py"


rule score_pygenstability:
    """The same for the scales that PyGenStability selects, if the network is small enough."""
    input:
        graph=rules.read_labelled.output.graph,
        groups=rules.read_groups.output.groups,
    output:
        scores=f"{LABELLED_PARTS}/pygenstability.csv",
    log:
        "logs/labelled/{labelled}/pygenstability.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=rival_memory,
        runtime=labelled_minutes,
    params:
        most_nodes=SETTINGS["labelled"]["pygenstability_nodes"],
        code=code("labelled/score_pygenstability"),
    script:
        "../../scripts/labelled/score_pygenstability.py"


rule tabulate_labelled:
    """A row a network, and their mean."""
    input:
        scores=labelled_scores,
    output:
        table="results/tables/labelled.csv",
    log:
        "logs/labelled/table.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("labelled/tabulate_labelled"),
    script:
        "../../scripts/labelled/tabulate_labelled.py"


rule plot_labelled:
    """The table as a figure."""
    input:
        table=rules.tabulate_labelled.output.table,
    output:
        files=figure_files("labelled", "Labelled networks"),
        preview=preview_file("labelled"),
    log:
        "logs/labelled/plot.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        notes=lambda wildcards: labelled_listing().notes,
        dpi=SETTINGS["figures"]["dpi"],
        code=code("labelled/plot_labelled"),
    script:
        "../../scripts/labelled/plot_labelled.py"


rule labelled:
    """The comparison with other tools on the networks in `labelled.folder`."""
    input:
        PROVENANCE,
        rules.tabulate_labelled.output.table,
        rules.plot_labelled.output.files,
    localrule: True
