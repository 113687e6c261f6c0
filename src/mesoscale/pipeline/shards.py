"""Shards: the files, and so the jobs, into which the optimiser's work is cut.

A shard holds some methods on some realizations of one graph set, and its name says which. One
job does the linear algebra once for all its methods. Planning keeps the shards that exist and
adds new ones for what they lack, so one more inertia or realization computes only that.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from mesoscale.core.errors import MesoscaleError
from mesoscale.dynamics.names import parse_method
from mesoscale.formats.files import PathLike
from mesoscale.pipeline.names import is_benchmark

NAME_PATTERN = r"(?:r([\d.]+)~)?([A-Z][\w.+-]*)(?:~part(\d+)of(\d+))?"
# Leaves room for what loggers and schedulers add, within the 255 bytes of a file name.
LONGEST_METHOD_LIST = 140


@dataclass(frozen=True)
class GraphSet:
    name: str
    realizations: tuple[int, ...] = ()  # none: the set is the one graph `name`
    realizations_per_shard: int = 1
    parts: int = 1  # above 1, each dynamics and each range of τ indices is a job of its own

    @property
    def graphs(self) -> list[str]:
        return _graph_names(self.name, self.realizations)


@dataclass(frozen=True)
class Shard:
    graph_set: str
    realizations: tuple[int, ...]
    methods: tuple[str, ...]
    part: int = 1
    parts: int = 1

    @classmethod
    def parse(cls, graph_set: str, name: str) -> "Shard":
        match = re.fullmatch(NAME_PATTERN, name)
        if not match:
            raise MesoscaleError(f"{name} is not the name of a partition file.")
        realizations = tuple(map(int, match[1].split("."))) if match[1] else ()
        methods = tuple(parse_method(method).name for method in match[2].split("+"))
        return cls(graph_set, realizations, methods, int(match[3] or 1), int(match[4] or 1))

    @classmethod
    def from_path(cls, path: PathLike) -> "Shard":
        return cls.parse(Path(path).parent.name, Path(path).stem)

    @property
    def name(self) -> str:
        realizations = f"r{'.'.join(map(str, self.realizations))}~" if self.realizations else ""
        part = f"~part{self.part}of{self.parts}" if self.parts > 1 else ""
        return realizations + "+".join(self.methods) + part

    @property
    def graphs(self) -> list[str]:
        return _graph_names(self.graph_set, self.realizations)

    def scales(self, count: int) -> range:
        """This part's τ indices, out of `count`. With too few to go round, parts repeat one."""
        first = (self.part - 1) * count // self.parts
        return range(first, max(self.part * count // self.parts, first + 1))


def plan_shards(folder: Path, graph_set: GraphSet, methods: Sequence[str]) -> list[Path]:
    """The shard files under `folder` that together hold `methods` on all of `graph_set`."""
    missing = {graph: list(methods) for graph in graph_set.graphs}
    shards = []
    for shard in _existing(folder / graph_set.name):
        shared = [graph for graph in shard.graphs if graph in missing]
        if any(method in missing[graph] for graph in shared for method in shard.methods):
            shards.append(shard)
            for graph in shared:
                missing[graph] = [name for name in missing[graph] if name not in shard.methods]
    shards += _new(graph_set, missing)
    return sorted(
        folder / graph_set.name / f"{replace(shard, part=part).name}.npz"
        for shard in shards
        for part in range(1, shard.parts + 1)
    )


def plan_tens(folder: Path, graphs: Iterable[str]) -> list[str]:
    """The names, less their last digit, of the realizations that one job draws ten at a time.

    A job rewrites all its outputs. So all ten must be wanted, and all or none be in `folder`.
    """
    stored = {path.stem for path in folder.glob("*.npz")}
    alike = Counter((name[:-1], name in stored) for name in set(graphs) if is_benchmark(name))
    return sorted(stem for (stem, _), count in alike.items() if count == 10)


def _graph_names(graph_set: str, realizations: Sequence[int]) -> list[str]:
    return [f"{graph_set}_r{realization}" for realization in realizations] or [graph_set]


def _existing(folder: Path) -> Iterator[Shard]:
    for path in sorted(folder.glob("[!.]*.npz")):
        try:
            yield Shard.from_path(path)
        except ValueError:
            continue  # not ours


def _new(graph_set: GraphSet, missing: dict[str, list[str]]) -> Iterator[Shard]:
    lacking: dict[tuple[str, ...], list[int]] = {}
    for position, graph in enumerate(graph_set.graphs):
        realization = graph_set.realizations[position : position + 1]
        lacking.setdefault(tuple(missing[graph]), []).extend(realization)
    step = graph_set.realizations_per_shard
    for methods, realizations in lacking.items():
        for batch in _method_batches(methods, by_dynamics=graph_set.parts > 1):
            for start in range(0, max(len(realizations), 1), step):
                chunk = tuple(realizations[start : start + step])
                yield Shard(graph_set.name, chunk, batch, 1, graph_set.parts)


def _method_batches(methods: Sequence[str], by_dynamics: bool) -> Iterator[tuple[str, ...]]:
    groups: dict[str, list[list[str]]] = {}
    for name in methods:
        batches = groups.setdefault(parse_method(name).dynamics.name if by_dynamics else "", [[]])
        if len("+".join([*batches[-1], name])) > LONGEST_METHOD_LIST:
            batches.append([])
        batches[-1].append(name)
    return (tuple(batch) for batches in groups.values() for batch in batches)
