wildcard_constraints:
    network="[^/]+",


rule read_network:
    """A user's network as a graph."""
    output:
        graph=graph_file(NETWORK_GRAPH),
    log:
        "logs/networks/{network}/read.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        entry=network_entry("file", "read"),
        checksums=network_checksums("file"),
        code=code("network/read_network"),
    script:
        "../../scripts/network/read_network.py"


rule describe_network:
    """The same with its true labels and coordinates: changing these reruns no scan."""
    input:
        graph=graph_file(NETWORK_GRAPH),
        stamp=command_stamp,
    output:
        network=f"{NETWORK_FOLDER}/{folders.NETWORK}",
    log:
        "logs/networks/{network}/describe.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        entry=network_entry("file", "read", "labels", "coordinates"),
        checksums=network_checksums("file", "labels", "coordinates"),
        code=code("network/describe_network"),
    script:
        "../../scripts/network/describe_network.py"


rule choose_scale:
    """The recommended partition and the levels, from no labels."""
    input:
        graph=graph_file(NETWORK_GRAPH),
        partitions=network_shards,
        stamp=command_stamp,
    output:
        findings=f"{NETWORK_FOLDER}/{folders.FINDINGS}",
    log:
        "logs/networks/{network}/choose_scale.log",
    conda:
        ENVIRONMENT
    threads: network_threads
    resources:
        mem_mb=network_memory,
        runtime=network_minutes,
    params:
        request=network_choice,
        settings=network_settings,
        code=code("network/choose_scale", "views"),
    script:
        "../../scripts/network/choose_scale.py"


rule network_tables:
    """The levels, the communities, every partition, the scales, and a GraphML file for Gephi."""
    input:
        network=rules.describe_network.output.network,
        findings=rules.choose_scale.output.findings,
        stamp=command_stamp,
    output:
        levels=f"{NETWORK_FOLDER}/levels.csv",
        communities=f"{NETWORK_FOLDER}/communities.csv",
        partitions=f"{NETWORK_FOLDER}/partitions.csv",
        scales=f"{NETWORK_FOLDER}/scales.csv",
        graphml=f"{NETWORK_FOLDER}/communities.graphml",
    log:
        "logs/networks/{network}/tables.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("network/network_tables"),
    script:
        "../../scripts/network/network_tables.py"


rule network_report:
    """The interactive page, and the scan plot as a figure."""
    input:
        network=rules.describe_network.output.network,
        findings=rules.choose_scale.output.findings,
        stamp=command_stamp,
        tables=rules.network_tables.output,
        provenance=rules.provenance.output.record,
    output:
        page=f"{NETWORK_FOLDER}/report.html",
        figures=multiext(
            f"{NETWORK_FOLDER}/scan", *[f".{ending}" for ending in SETTINGS["figures"]["formats"]]
        ),
    log:
        "logs/networks/{network}/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        formats=SETTINGS["figures"]["formats"],
        dpi=SETTINGS["figures"]["dpi"],
        code=code("network/network_report"),
    script:
        "../../scripts/network/network_report.py"


rule networks:
    input:
        network_outputs,
    localrule: True


rule example:
    """A small two-level network to try the method on."""
    output:
        network="results/example.csv",
    log:
        "logs/example.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        seed=SETTINGS["seed"],
        code=code("network/example"),
    script:
        "../../scripts/network/example.py"
