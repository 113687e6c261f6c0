# The files and parameters of graphs, matrices and shards.

import re
from dataclasses import asdict

from mesoscale.dynamics.builtin import DYNAMICS
from mesoscale.core.settings import GRID_SIZE
from mesoscale.dynamics.names import parse_method
from mesoscale.pipeline import names
from mesoscale.pipeline.shards import NAME_PATTERN, Shard, plan_shards, plan_tens


def graph_file(graph):
    return f"results/graphs/{graph}.npz"


TEN_GRAPHS = [graph_file(f"{{graph}}{digit}") for digit in range(10)]
TEN_GRAPHS_LOG = "logs/graphs/{graph}0-9.log"


def stems_drawn_by_tens(family):
    """A pattern. Only the main process plans: a job on a cluster is told which rule it runs."""
    if not compat.is_main_process(workflow):
        return rf"{family}_n[^/]+_r\d*"
    wanted = [graph for experiment in EXPERIMENTS.values() for graph in experiment.graphs]
    stems = plan_tens(Path(graph_file("any")).parent, wanted)
    return "|".join(re.escape(stem) for stem in stems if stem.startswith(family)) or "(?!)"


def graph_files(experiment):
    return lambda wildcards: [graph_file(name) for name in EXPERIMENTS[experiment].graphs]


def shard_files(experiment):
    return lambda wildcards: planned_shards(experiment)


@cache
def planned_shards(name):
    """Cached, since the plan looks at the disk and must not change while jobs write to it."""
    experiment, folder = EXPERIMENTS[name], Path("results/partitions", name)
    return [
        str(path)
        for graph_set in experiment.graph_sets
        for path in plan_shards(folder, graph_set, experiment.methods)
    ]


def shard_of(wildcards):
    return Shard.parse(wildcards.graph_set, wildcards.shard)


def shard_graphs(wildcards):
    return [graph_file(graph) for graph in shard_of(wildcards).graphs]


def shard_matrices(wildcards):
    experiment, shard = EXPERIMENTS[wildcards.experiment], shard_of(wildcards)
    methods = [parse_method(name) for name in shard.methods]
    return [
        names.r_path(graph, method, index, experiment.settings).replace(".npy", suffix)
        for graph in shard.graphs
        for method in methods
        if method.name in experiment.stored_r
        for index in shard.scales(experiment.settings.scale_count(method))
        for suffix in (".npy", ".json")
    ]


def shard_settings(wildcards):
    return settings_that_matter(
        EXPERIMENTS[wildcards.experiment].settings, shard_of(wildcards).methods
    )


def shard_required(wildcards):
    required = EXPERIMENTS[wildcards.experiment].required
    return [name for name in shard_of(wildcards).methods if name in required]


def settings_that_matter(all_settings, method_names):
    """Only those that the methods depend on."""
    settings, methods = asdict(all_settings), list(map(parse_method, method_names))
    if not any(method.dynamics.discrete for method in methods):
        del settings["steps"]
    if all(method.baseline for method in methods):
        del settings["null_model"], settings["linearised"]
    if settings["engine"] == "dense":
        del settings["engine"]  # the default, which stored partitions of the study do not name
    return settings


def shard_code(wildcards):
    """The study is dense, so a change to the sparse engine does not rerun it."""
    dense = EXPERIMENTS[wildcards.experiment].settings.engine == "dense"
    return script_digest("sweep/optimise", *(["engines/sparse", "optimise"] if dense else []))


def matrix_steps(wildcards):
    if not names.parse_r_dynamics(wildcards.dynamics)[0].discrete:
        return []
    network = EXPERIMENTS.get(wildcards.graph)
    return list(network.settings.steps) if network else SETTINGS["steps"]
