# The files and parameters of the extensions.

from mesoscale.pipeline.experiments import EXTENSION_FLIGHTS, EXTENSION_PREFIX

EXTENSIONS = SETTINGS["extensions"]["experiments"]
DEFAULT_EXTENSION = f"{EXTENSION_PREFIX}default"
DEFAULT_SETS = {entry.name: entry for entry in EXPERIMENTS[DEFAULT_EXTENSION].graph_sets}
EXTENSION_FIGURES = [
    "ext1_dynamics",
    "ext2_label_free",
    "ext3_open_choices",
    "ext4_thermodynamics",
    "ext5_default",
]
SUMMARIES = [
    *("dynamics", "dynamics_overall", "linearised_ec", "open_choices", "optimisers"),
    *("label_free", "label_free_overall", "leads", "communities", "origins"),
]


def extension_table(name):
    return f"results/tables/extensions/{name}.csv"


EXTENSION_TABLES = {
    "tables": [
        extension_table(name)
        for name in [*SUMMARIES, "linearisation", "thermodynamics", "cluster_leakage"]
    ],
    "flights_tables": flights_files(*map(extension_table, ["label_free_flights", "silhouettes"])),
}


def extension_of(wildcards):
    return EXPERIMENTS[f"{EXTENSION_PREFIX}{wildcards.extension}"]


def graphs_of_set(wildcards):
    graph_set = DEFAULT_SETS.get(wildcards.graph_set)
    return [graph_file(name) for name in (graph_set.graphs if graph_set else ["flights"])]


def default_shards_of_set(wildcards):
    shards = planned_shards(DEFAULT_EXTENSION)
    return [path for path in shards if Path(path).parent.name == wildcards.graph_set]


def linearisation_graphs(wildcards):
    """The toy graphs, and one graph from the middle of each family's grid."""
    chosen = list(names.TOY_GRAPHS)
    for family in ("lfr", "sbm"):
        sets = [entry for name, entry in DEFAULT_SETS.items() if name.startswith(family)]
        chosen += sets[len(sets) // 2].graphs[:1] if sets else []
    return [graph_file(name) for name in chosen]


def thermodynamic_experiment(wildcards):
    return EXTENSION_FLIGHTS if wildcards.graph == "flights" else "toy"


def thermodynamic_parts(kind):
    def path(graph):
        return extension_table(f"parts/{kind}/{graph}")

    of_flights = flights_files(path("flights"))
    return lambda wildcards: [*map(path, names.TOY_GRAPHS), *of_flights(wildcards)]
