report: "../report/workflow.rst"


EVIDENCE = {
    "paper": PUBLISHED / "paper.yaml",
    "paper_toy": PUBLISHED / "toy.csv",
    "paper_values": PUBLISHED / "method_comparison.csv",
    "toy": "results/tables/toy.csv",
    "ring": "results/tables/ring.csv",
    "comparison": rules.compare_methods.output.table,
    "curves": rules.tabulate_stability.output.curves,
    "similarity": rules.tabulate_stability.output.similarity,
    "gains": rules.tabulate_inertia.output.table,
    "flights": flights_files(
        rules.build_flights.output.graph,
        rules.score_flights.output.table,
        rules.tabulate_flights.output.clusters,
    ),
}


rule check_claims:
    """Each claim of the paper beside our value, with a verdict."""
    input:
        **EVIDENCE,
    output:
        table=captioned("results/tables/reproduction.csv", "Reproduction"),
    log:
        "logs/check_claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=JUDGED_SETTINGS,
        code=code("paper/check_claims"),
    script:
        "../../scripts/paper/check_claims.py"


rule study_report:
    """One self-contained page: verdicts, figures, settings and versions."""
    input:
        **EVIDENCE,
        verdicts=rules.check_claims.output.table,
        previews=[preview_file(name) for name in OFFLINE_FIGURES],
        flights_previews=flights_files(*map(preview_file, FIGURES["flights"])),
        captions=[caption_file(name) for name in OFFLINE_FIGURES + FIGURES["flights"]],
        provenance=rules.provenance.output.record,
        config=rules.provenance.output.settings,
    output:
        page=captioned("results/report.html", "Reproduction"),
    log:
        "logs/study_report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=JUDGED_SETTINGS,
        flights_notice=lambda wildcards: flights_notice(),
        code=code("paper/study_report"),
    script:
        "../../scripts/paper/study_report.py"
