# Functional mesoscale organization of complex networks: the study, and your own networks.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/graphs.smk"
include: "workflow/rules/matrices.smk"
include: "workflow/rules/optimise.smk"
include: "workflow/rules/scores.smk"
include: "workflow/rules/provenance.smk"
include: "workflow/rules/networks.smk"
include: "workflow/rules/figure_tables.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/labelled.smk"
include: "workflow/rules/targets.smk"


rule all:
    """The configured networks if there are any, and otherwise the study."""
    input:
        network_outputs if SETTINGS["networks"] else study_outputs(),
    localrule: True


compat.offer_default_target(workflow, "all")
launch.attend_run(workflow, closing_notice=flights_notice)
