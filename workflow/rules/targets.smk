rule toy:
    """The three toy graphs: figure 1."""
    input:
        part_outputs("toy"),
    localrule: True


rule ring:
    """The ring of cliques: figure 5."""
    input:
        part_outputs("ring"),
    localrule: True


rule benchmarks:
    """The LFR and SBM graphs: figures 2 to 4, and the agreement with the paper."""
    input:
        part_outputs("benchmarks"),
    localrule: True


rule flights:
    """The flights network, if its data can be had: figures 6 and 7."""
    input:
        part_outputs("flights"),
    localrule: True


rule study:
    """All four parts, the verdicts and the report."""
    input:
        study_outputs(),
    localrule: True
