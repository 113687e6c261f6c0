# The files and parameters of the comparison on labelled networks.

from importlib.util import find_spec

from mesoscale.paper.labelled.folder import list_networks
from mesoscale.pipeline.shards import GraphSet

LABELLED = EXPERIMENTS["labelled"]
LABELLED_GRAPH = f"{names.LABELLED_PREFIX}{{labelled}}"
LABELLED_PARTS = "results/tables/labelled/{labelled}"


@cache
def labelled_listing():
    """Only a run that needs the folder looks at it."""
    try:
        listing = list_networks(SETTINGS["labelled"].get("folder"))
    except MesoscaleError as error:
        sys.exit(str(error))
    for note in listing.notes:
        print(note, file=sys.stderr)
    return listing


def labelled_files(*kinds):
    return lambda wildcards: {
        kind: labelled_listing().networks[wildcards.labelled][kind] for kind in kinds
    }


def labelled_checksums(*kinds):
    return lambda wildcards: [*map(file_checksum, labelled_files(*kinds)(wildcards).values())]


@cache
def planned_labelled_shards(graph):
    folder = Path("results/partitions/labelled")
    return [str(path) for path in plan_shards(folder, GraphSet(graph), LABELLED.methods)]


def labelled_shards(wildcards):
    return planned_labelled_shards(LABELLED_GRAPH.format(**wildcards))


def labelled_scores(wildcards):
    tools = ["ours", "rivals", *["pygenstability"] * bool(find_spec("pygenstability"))]
    return expand(
        f"{LABELLED_PARTS}/{{tool}}.csv", labelled=labelled_listing().networks, tool=tools
    )


def labelled_size(wildcards):
    return graph_size(LABELLED_GRAPH.format(**wildcards))


def labelled_threads(wildcards):
    return sizing.sparse_threads(labelled_size(wildcards))


def labelled_memory(wildcards, attempt, threads):
    partitions = sum(LABELLED.settings.scale_count(parse_method(m)) for m in LABELLED.methods)
    return sizing.choice_memory_mb(labelled_size(wildcards), partitions, threads, attempt)


def rival_memory(wildcards, attempt):
    """Spectral clustering's factors of the Laplacian, or its eigenvectors, are the most of it."""
    return attempt * (2000 + labelled_size(wildcards).nodes // 50)


def labelled_minutes(wildcards, attempt):
    """Five choices are made; the other tools take about as long."""
    return 5 * sizing.choice_minutes(labelled_size(wildcards), attempt)
