checkpoint download_openflights:
    """Try to fetch the flights data. The output is empty, or says why that failed."""
    output:
        notice=DOWNLOAD_ATTEMPT,
    log:
        "logs/download_openflights.log",
    priority: 100
    localrule: True
    conda:
        ENVIRONMENT
    params:
        openflights=SETTINGS["openflights"],
        code=code("paper/download_openflights"),
    script:
        "../../scripts/paper/download_openflights.py"


rule build_flights:
    """The flights network, and its airports in node order."""
    input:
        data=flights_data,
    output:
        graph=graph_file("flights"),
        airports="results/graphs/flights_airports.csv",
    log:
        "logs/build_flights.log",
    priority: 100
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("paper/build_flights"),
    script:
        "../../scripts/paper/build_flights.py"


rule build_toy:
    """One of the paper's three toy graphs."""
    output:
        graph="results/graphs/{graph}.npz",
    log:
        "logs/graphs/{graph}.log",
    wildcard_constraints:
        graph="|".join(names.TOY_GRAPHS),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("paper/build_toy"),
    script:
        "../../scripts/paper/build_toy.py"


rule build_ring:
    """The ring of cliques."""
    output:
        graph=graph_file("ring"),
    log:
        "logs/graphs/ring.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        cliques=SETTINGS["ring"]["cliques"],
        clique_size=SETTINGS["ring"]["clique_size"],
        code=code("paper/build_ring"),
    script:
        "../../scripts/paper/build_ring.py"


rule build_lfr:
    """One LFR graph, with the size, degree and μ in its name."""
    output:
        graphs=[graph_file("{graph}")],
    log:
        "logs/graphs/{graph}.log",
    wildcard_constraints:
        graph=names.LFR_PATTERN,
    group:
        "graphs"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=generator_memory,
        runtime=generator_minutes,
    params:
        seed=SETTINGS["seed"],
        lfr=SETTINGS["benchmarks"]["lfr"],
        code=code("paper/build_lfr"),
    script:
        "../../scripts/paper/build_lfr.py"


rule build_sbm:
    """One SBM graph, with the size, degree, μ and block size in its name."""
    output:
        graphs=[graph_file("{graph}")],
    log:
        "logs/graphs/{graph}.log",
    wildcard_constraints:
        graph=names.SBM_PATTERN,
    group:
        "graphs"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=generator_memory,
        runtime=generator_minutes,
    params:
        seed=SETTINGS["seed"],
        code=code("paper/build_sbm"),
    script:
        "../../scripts/paper/build_sbm.py"


# An interpreter takes longer to start than ten graphs take to draw. In these two rules, `graph`
# lacks the last digit of the realization.
use rule build_lfr as build_ten_lfr with:
    output:
        graphs=TEN_GRAPHS,
    log:
        TEN_GRAPHS_LOG,
    wildcard_constraints:
        graph=stems_drawn_by_tens("lfr"),


use rule build_sbm as build_ten_sbm with:
    output:
        graphs=TEN_GRAPHS,
    log:
        TEN_GRAPHS_LOG,
    wildcard_constraints:
        graph=stems_drawn_by_tens("sbm"),


ruleorder: build_ten_lfr > build_lfr
ruleorder: build_ten_sbm > build_sbm
