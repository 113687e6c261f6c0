"""Experiments: which methods run on which graphs, with which settings."""

from dataclasses import dataclass
from itertools import product
from typing import Any

from mesoscale.core.methods import Method, number_text
from mesoscale.core.settings import Request, SweepSettings
from mesoscale.dynamics.builtin import DYNAMICS
from mesoscale.dynamics.names import ordered_methods
from mesoscale.pipeline.names import NETWORK_PREFIX, TOY_GRAPHS, BenchmarkName
from mesoscale.pipeline.shards import GraphSet

Config = dict[str, Any]
SWEEP_KEYS = ("restarts", "seed", "null_model", "linearised", "optimiser", "moves", "steps")
EXTENSION_PREFIX, EXTENSION_FLIGHTS = "extension-", "extensions_flights"
FLIGHTS = GraphSet("flights", parts=4)
# Ten graphs of 1,000 nodes keep a job busy for far longer than it takes to start.
ENTRIES_PER_SHARD = 10 * 1000**2


@dataclass(frozen=True)
class Experiment:
    graph_sets: list[GraphSet]
    methods: list[str]
    settings: SweepSettings
    stored_r: list[str]  # the methods whose R matrices are files
    required: list[str]  # those that were named, and must be refused if they do not suit

    @property
    def graphs(self) -> list[str]:
        return [graph for graph_set in self.graph_sets for graph in graph_set.graphs]


def experiments(config: Config) -> dict[str, Experiment]:
    """Every experiment by name. Its partitions lie under results/partitions/{name}."""

    def define(name: str, sets: list[GraphSet], methods: list[str], own: Config) -> None:
        stored = name in config["store_r"] or (own.get("group") in config["store_r"])
        # The study is dense, and so is whatever keeps its R.
        free = own.get("group") in ("networks", "labelled") and not stored
        engine = (config | own)["engine"] if free else "dense"
        settings = SweepSettings(**{key: (config | own)[key] for key in SWEEP_KEYS}, engine=engine)
        # Only reading shows whether a weight is negative, and so whether these suit the network.
        signs, parsed = own.get("read", {}).get("negative") == "signed", ordered_methods(methods)
        doubtful = [m.name for m in parsed if signs and not m.has_signed_form]
        with_r = [m.name for m in parsed if stored and m.has_stored_r and m.name not in doubtful]
        required = doubtful if "methods" in own else []
        found[name] = Experiment(sets, [m.name for m in parsed], settings, with_r, required)

    found: dict[str, Experiment] = {}
    baselines = config["baselines"]
    study_methods = baselines + random_walks(config["inertia"])
    define("toy", [GraphSet(name) for name in TOY_GRAPHS], ["RW"], {})
    define("ring", [GraphSet("ring")], baselines + random_walks(config["ring"]["inertia"]), {})
    define("benchmarks", benchmark_sets(config["benchmarks"]), study_methods, {})
    define("flights", [FLIGHTS], study_methods, {})
    for name, network in config["networks"].items():
        graph = NETWORK_PREFIX + name
        methods = network.get("methods", config["network_methods"])
        define(graph, [GraphSet(graph)], methods, {**network, "group": "networks"})
    # Its graphs are listed only when they are needed, since a cluster job may not see their folder.
    define("labelled", [], config["network_methods"], {"group": "labelled"})
    extensions = config["extensions"]
    for name, entry in extensions["experiments"].items():
        grid = config["benchmarks"] | {"realizations": extensions["realizations"]}
        sets = benchmark_sets(grid | entry.get("benchmarks", {}))
        methods, own = _extension_methods(entry, config), {**entry, "group": "extensions"}
        define(EXTENSION_PREFIX + name, sets, methods, own)
        if name == "default":
            # The thermodynamics are those of the plain random walk.
            define(EXTENSION_FLIGHTS, [FLIGHTS], [*methods, "RW"], own)
    return found


def network_request(config: Config, name: str, defined: dict[str, Experiment]) -> Request:
    """`defined` are the experiments of `config`."""
    experiment, entry = defined[NETWORK_PREFIX + name], config["networks"][name]
    own, named = config | entry, "methods" in entry
    choice = own["choose"], own.get("clusters")
    return Request(experiment.methods, named, experiment.settings, *choice)


def _extension_methods(entry: Config, config: Config) -> list[str]:
    every = [
        Method(dynamics, inertia).name
        for dynamics, inertia in product(DYNAMICS.values(), entry.get("every_dynamics_at", []))
    ]
    return every + entry.get("methods", []) or config["network_methods"]


def random_walks(inertias: list[float]) -> list[str]:
    return [f"RW-{number_text(inertia)}" for inertia in inertias]


def benchmark_sets(grid: Config) -> list[GraphSet]:
    nodes = grid["nodes"]
    return [
        GraphSet(
            BenchmarkName(family, nodes, degree, mu, grid["block_size"]).graph_set,
            tuple(range(grid["realizations"])),
            min(max(ENTRIES_PER_SHARD // nodes**2, 1), 10),
        )
        for family, degree, mu in product(grid["families"], grid["avg_degrees"], grid["mus"])
    ]
