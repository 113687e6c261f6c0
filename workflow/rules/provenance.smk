rule provenance:
    """The resolved config, package versions, code revision and input checksums of this run."""
    output:
        record="results/provenance.json",
        settings="results/config.yaml",
    log:
        "logs/provenance.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        record=run_description,
        settings=lambda wildcards: SETTINGS,
        code=code("sweep/provenance"),
    script:
        "../../scripts/sweep/provenance.py"
