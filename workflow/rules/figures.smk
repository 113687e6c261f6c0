rule plot_toy:
    """Figure 1: the toy graphs across scales."""
    input:
        graphs=graph_files("toy"),
        scores="results/tables/toy.csv",
        similarity="results/tables/toy_similarity.csv",
        clusters="results/tables/toy_clusters.csv",
        published=PUBLISHED / "toy.csv",
    output:
        files=figure_files("fig1_toy"),
        preview=preview_file("fig1_toy"),
    log:
        "logs/plot_toy.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        code=code("paper/plot_toy"),
    script:
        "../../scripts/paper/plot_toy.py"


rule plot_stability:
    """Figure 2: the random walk's partitions across scales."""
    input:
        similarity=rules.tabulate_stability.output.similarity,
        curves=rules.tabulate_stability.output.curves,
    output:
        files=figure_files("fig2_stability"),
        preview=preview_file("fig2_stability"),
    log:
        "logs/plot_stability.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        code=code("paper/plot_stability"),
    script:
        "../../scripts/paper/plot_stability.py"


rule plot_inertia:
    """Figure 3: what inertia adds."""
    input:
        gains=rules.tabulate_inertia.output.table,
    output:
        files=figure_files("fig3_inertia"),
        preview=preview_file("fig3_inertia"),
    log:
        "logs/plot_inertia.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        code=code("paper/plot_inertia"),
    script:
        "../../scripts/paper/plot_inertia.py"


rule plot_comparison:
    """Figure 4: every method in every benchmark setting."""
    input:
        comparison=rules.compare_methods.output.table,
    output:
        files=figure_files("fig4_comparison"),
        preview=preview_file("fig4_comparison"),
    log:
        "logs/plot_comparison.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        code=code("paper/plot_comparison"),
    script:
        "../../scripts/paper/plot_comparison.py"


rule plot_ring:
    """Figure 5: the ring of cliques without and with inertia."""
    input:
        graph=rules.build_ring.output.graph,
        scores="results/tables/ring.csv",
        clusters="results/tables/ring_clusters.csv",
    output:
        files=figure_files("fig5_ring"),
        preview=preview_file("fig5_ring"),
    log:
        "logs/plot_ring.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        code=code("paper/plot_ring"),
    script:
        "../../scripts/paper/plot_ring.py"


rule plot_silhouette:
    """Figure 6: the best methods on the flights network."""
    input:
        ranking=rules.tabulate_flights.output.ranking,
    output:
        files=figure_files("fig6_silhouette"),
        preview=preview_file("fig6_silhouette"),
    log:
        "logs/plot_silhouette.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        code=code("paper/plot_silhouette"),
    script:
        "../../scripts/paper/plot_silhouette.py"


rule plot_map:
    """Figure 7: airports by cluster."""
    input:
        clusters=rules.tabulate_flights.output.clusters,
        scores=rules.score_flights.output.table,
    output:
        files=figure_files("fig7_map"),
        preview=preview_file("fig7_map"),
    log:
        "logs/plot_map.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        partition=SETTINGS["figures"]["map"],
        code=code("paper/plot_map"),
    script:
        "../../scripts/paper/plot_map.py"


rule plot_agreement:
    """Our EC values against the published ones."""
    input:
        comparison=rules.compare_methods.output.table,
        published=PUBLISHED / "method_comparison.csv",
    output:
        files=figure_files("agreement"),
        preview=preview_file("agreement"),
    log:
        "logs/plot_agreement.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        dpi=SETTINGS["figures"]["dpi"],
        realizations=SETTINGS["benchmarks"]["realizations"],
        within=SETTINGS["reproduction"]["value_error"],
        code=code("paper/plot_agreement"),
    script:
        "../../scripts/paper/plot_agreement.py"
