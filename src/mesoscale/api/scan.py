"""The result of a scan.

The views are imported on demand, because finding communities needs none of them.
"""

import numbers
import os
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from mesoscale.choosing.chooser import Chooser, check_choice
from mesoscale.core.errors import MesoscaleError, warn
from mesoscale.core.findings import Findings, Level, as_sets
from mesoscale.core.network import Network
from mesoscale.core.parallel import thread_count
from mesoscale.core.partition import Partition, engines_of, partition_rows
from mesoscale.core.settings import Request
from mesoscale.dynamics.names import ordered_methods, parse_method
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import Progress, Sweep
from mesoscale.formats.endings import network_name
from mesoscale.formats.reading.coordinates import read_coordinates
from mesoscale.formats.stored.findings import PartitionsOf
from mesoscale.formats.stored.scans import load_scan, save_scan

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from mesoscale.views.result import Result


class _Default(str):
    """Equal to the same text, and yet told from it."""


AS_STORED = _Default("auto")


class Scan:
    """The best partition of each method at each scale, and the levels that they show.

    `scan` makes one and `load` opens a saved one. In a notebook it shows itself as a table of its
    levels.

    If a scan was loaded from a folder that was written with `clusters` or `choose`, these are the
    defaults of its methods, and `choose="auto"` asks for the usual answer.

    Attributes:
        nodes: The graph's nodes, in the order of every array of labels.
        table: One row a partition: method, tau_index, tau, clusters and quality.
        engine: "dense" or "sparse"; both, joined by "and", if the methods differ in it.
        quality_error: For each row of `table`, 0 if its quality is exact. Otherwise the quality
            is an estimate and this bounds its error; it is infinite where no bound can be given.

    Examples:
        >>> import mesoscale, networkx as nx
        >>> mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"])
        <Scan of 24 nodes: RW-10>
    """

    def __init__(
        self,
        network: Network,
        request: Request,
        *,
        threads: int | None = None,
        stored: Iterable[Partition] | None = None,
        progress: Progress = lambda share: None,
        scratch: Path | None = None,
        lazy: bool = False,
    ) -> None:
        # A `lazy` scan optimises only the scales that its answer needs, and scores none of them.
        check_choice(network, request.choose, request.clusters)
        if not (methods := ordered_methods(request.methods)):
            raise MesoscaleError("methods is empty; name at least one, such as RW-10.")
        if not request.named:
            methods = [*filter(network.kind.suits, methods)] or methods  # then the sweep says why
        threads = thread_count(threads)
        job = Job(network, request.settings, threads=threads, scored=not lazy)
        self.nodes, self._network, self._request = network.nodes, network, request
        self._sweep = Sweep(job, methods, stored, progress, scratch)
        self._chooser = Chooser(self._sweep, request.named)
        self._findings: dict[tuple[str, int | None], Findings] = {}
        if stored is None and not lazy:
            self._sweep.partitions()

    @cached_property
    def table(self) -> pd.DataFrame:
        return partition_rows(self._sweep.partitions())

    @cached_property
    def engine(self) -> str:
        return engines_of(self._sweep.partitions())

    @cached_property
    def quality_error(self) -> np.ndarray:
        return np.array([partition.quality_error for partition in self._sweep.partitions()])

    def levels(self, *, choose: str = AS_STORED) -> list[Level]:
        """At most five partitions from fine to coarse, of which one is recommended.

        Args:
            choose: The rule that recommends a level: "auto" or "map_equation".

        Returns:
            The levels, each with `labels`, `clusters`, `communities()`, `support` and
            `recommended`. A network with no community structure has none.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> scan = mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"])
            >>> [level.clusters for level in scan.levels() if level.recommended]
            [4]
        """
        asked = self._asked(None, choose)
        known = self._findings.get(asked)
        return self._named(known.levels if known else self._chooser.levels(*asked))

    def communities(
        self, *, clusters: int | None = None, choose: str = AS_STORED
    ) -> list[set[Hashable]]:
        """The recommended partition, in the form that networkx's community functions take.

        Args:
            clusters: Ask for exactly this many communities.
            choose: The rule that recommends a level: "auto" or "map_equation".

        Returns:
            A set of nodes for each community, largest first. A network with no community
            structure comes back as its connected components.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> graph = nx.ring_of_cliques(4, 6)
            >>> groups = mesoscale.scan(graph, ["RW-10"]).communities()
            >>> round(nx.community.modularity(graph, groups), 2)
            0.69
        """
        asked = self._asked(clusters, choose)
        known = self._findings.get(asked)
        choice = known.recommended if known else self._chooser.recommended(*asked)
        return as_sets(choice.labels, self.nodes)

    def labels(self, method: str, tau_index: int) -> np.ndarray:
        """One partition of the scan, as the optimiser found it.

        Args:
            method: The method of a row of `table`, such as "RW-10".
            tau_index: The scale of that row, by its place in the method's grid.

        Returns:
            The cluster of each node, in the order of `nodes`.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> scan = mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"])
            >>> len(set(scan.labels("RW-10", 5)))
            4
        """
        name = parse_method(method).name
        scales = [partition for partition in self._sweep.partitions() if partition.method == name]
        if not scales:
            scanned = ", ".join(self.table["method"].unique())
            raise MesoscaleError(f"{method} was not scanned; this scan has {scanned}.")
        if not isinstance(tau_index, numbers.Integral) or not 0 <= tau_index < len(scales):
            raise MesoscaleError(f"tau_index is 0 to {len(scales) - 1}, not {tau_index!r}.")
        return scales[tau_index].labels.astype(np.int64)

    def findings(self, *, clusters: int | None = None, choose: str = AS_STORED) -> Findings:
        """The recommended partition, the levels and the evidence for them, from no labels.

        Args:
            clusters: Recommend a partition into exactly this many communities.
            choose: The rule that recommends a level: "auto" or "map_equation".

        Returns:
            A record with the `verdict` on whether the network is `structured`, the `levels`, the
            `recommended` partition and the `reason` for it, each node's `firmness`, the robust
            scales (`plateaus`) and the table of all `scales`.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"]).findings().structured
            True
        """
        if (asked := self._asked(clusters, choose)) not in self._findings:
            self._keep(asked, self._chooser.findings(*asked))
        return self._findings[asked]

    def to_frame(self, *, clusters: int | None = None, choose: str = AS_STORED) -> pd.DataFrame:
        """Each node's community at every level, as a table.

        The rows are in the graph's order and indexed by its nodes, so a column can be assigned to
        an igraph vertex attribute or an AnnData's `obs` as it is. For scanpy to colour it as
        groups, write `adata.obs["community"] = frame["community"].astype("category")`.

        Args:
            clusters: Recommend a partition into exactly this many communities.
            choose: The rule that recommends a level: "auto" or "map_equation".

        Returns:
            A row for each node. `community` is the recommended partition, numbered from 0 with
            the largest first, and `firmness` says from 0 to 1 how firmly the node belongs there.
            `level_1`, `level_2` and so on are the levels, finest first.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> graph = nx.ring_of_cliques(4, 6)
            >>> frame = mesoscale.scan(graph, ["RW-10"]).to_frame()
            >>> nx.set_node_attributes(graph, frame["community"].to_dict(), "community")
            >>> graph.nodes[23]
            {'community': 3}
        """
        from mesoscale.views.exports import node_frame

        return node_frame(self._result(clusters, choose))

    def plot(self, *, clusters: int | None = None, choose: str = AS_STORED) -> "Figure":
        """Draw the scan: what every method finds at every scale, with the levels marked.

        A notebook shows the figure by itself. In a script, call `matplotlib.pyplot.show()` or
        save it.

        Args:
            clusters: Recommend a partition into exactly this many communities.
            choose: The rule that recommends a level: "auto" or "map_equation".

        Returns:
            The Matplotlib figure.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> scan = mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"])
            >>> scan.plot().savefig("scan.png")
        """
        from mesoscale.views.plots import pyplot_figure

        return pyplot_figure(self._result(clusters, choose))

    def report(
        self,
        path: str | os.PathLike[str],
        *,
        title: str | None = None,
        clusters: int | None = None,
        choose: str = AS_STORED,
    ) -> Path:
        """Write the interactive page, as one HTML file that needs no connection.

        If the nodes have the attributes `lat` and `lon`, or `x` and `y`, the page draws them there.

        Args:
            path: The file to write. Missing folders are made, and an existing file is replaced.
            title: The page's heading. By default it is the file's name without its suffix.
            clusters: Recommend a partition into exactly this many communities.
            choose: The rule that recommends a level: "auto" or "map_equation".

        Returns:
            The path of the page.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> scan = mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"])
            >>> scan.report("ring.html", title="A ring of cliques").name
            'ring.html'
        """
        from mesoscale.views.page import write_page
        from mesoscale.views.result import Result

        with _writing(path) as file:
            findings = self.findings(clusters=clusters, choose=choose)
            write_page(Result(str(title or file.stem), self._placed, findings), file)
        return file

    def write(
        self,
        folder: str | os.PathLike[str],
        *,
        title: str | None = None,
        clusters: int | None = None,
        choose: str = AS_STORED,
    ) -> Path:
        """Write the files that the command writes: the page, the tables, the figure and GraphML.

        `load` opens the folder again, from `stored/`, which holds all that `save` would write.

        Args:
            folder: Where to write. It is made if it is missing. Files of the same names are
                replaced, once all the new ones are complete.
            title: The page's heading. By default it is the name of the network's file, or else
                that of the folder.
            clusters: Recommend a partition into exactly this many communities.
            choose: The rule that recommends a level: "auto" or "map_equation".

        Returns:
            The path of the folder.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> folder = mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"]).write("ring")
            >>> (folder / "communities.csv").read_text().split()[:2]
            ['node,community,firmness', '0,0,1.0']
        """
        from mesoscale.views.folder import write_folder
        from mesoscale.views.result import Result

        with _writing(folder, is_folder=True) as path:
            findings, network = self.findings(clusters=clusters, choose=choose), self._placed
            names = [*map(network_name, network.about.files), path.resolve().name]
            choose, clusters = self._asked(clusters, choose)
            request = replace(self._request, choose=choose, clusters=clusters)
            write_folder(Result(str(title or names[0]), network, findings), request, path)
        return path

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the network, every partition and the levels to one file that `load` opens.

        The file is a NumPy archive with a format version and no pickles, and later releases will
        open it. Nodes keep their names and types if they are text, numbers, booleans, NumPy
        scalars, bytes, dates, UUIDs, or tuples or frozen sets of these. Any other name is saved
        as text, with a warning. The nodes' attributes are saved too, so mind who gets the file.

        Args:
            path: The file to write, by custom ending in `.npz`. Missing folders are made, and an
                existing file is replaced.

        Returns:
            The path of the file.

        Examples:
            >>> import mesoscale, networkx as nx
            >>> mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"]).save("ring.npz").name
            'ring.npz'
        """
        with _writing(path) as file:
            save_scan(file, self._placed, self.findings(), self._request)
        return file

    def __repr__(self) -> str:
        return f"<Scan of {len(self.nodes)} nodes: {', '.join(self.table['method'].unique())}>"

    def _repr_html_(self) -> str:
        from mesoscale.views.summary import summary_html

        return summary_html(self._result())

    def _asked(self, clusters: int | None, choose: str) -> tuple[str, int | None]:
        if choose is AS_STORED:
            choose = self._request.choose
            clusters = self._request.clusters if clusters is None else clusters
        check_choice(self._network, choose, clusters)
        return choose, clusters

    def _named(self, levels: list[Level]) -> list[Level]:
        return [replace(level, nodes=self.nodes) for level in levels]

    def _keep(self, asked: tuple[str, int | None], findings: Findings) -> None:
        self._findings[asked] = replace(findings, levels=self._named(findings.levels))

    @cached_property
    def _placed(self) -> Network:
        """With the coordinates in its nodes' attributes, unless it has others."""
        network = replace(self._network, nodes=self.nodes)
        try:
            coordinates = network.about.coordinates or read_coordinates(network)
        except MesoscaleError as error:
            coordinates = None
            if network.about.files:  # in an object, `x` may well be anything
                warn(f"The nodes' coordinates are left out. {error}")
        return network.described(coordinates=coordinates)

    def _result(self, clusters: int | None = None, choose: str = AS_STORED) -> "Result":
        from mesoscale.views.result import Result

        findings = self.findings(clusters=clusters, choose=choose)
        return Result("Scan", replace(self._network, nodes=self.nodes), findings)


def load(path: str | os.PathLike[str], *, threads: int | None = None) -> Scan:
    """Open a stored scan. Nothing in it is run as code.

    Args:
        path: A file of `Scan.save`, or a network's folder as `Scan.write`, the command or the
            workflow writes it.
        threads: The number of threads for any further work, such as a search for a given number
            of clusters. By default it is that of the cores at hand.

    Returns:
        The scan, which does all that the original did. Its levels and its recommended partition
        are those that were saved, whichever release opens it.

    Examples:
        >>> import mesoscale, networkx as nx
        >>> scan = mesoscale.scan(nx.ring_of_cliques(4, 6), ["RW-10"])
        >>> mesoscale.load(scan.save("ring.npz")).communities() == scan.communities()
        True
    """
    network, findings, request = load_scan(_path(path))
    scan = Scan(network, request, threads=threads, stored=PartitionsOf(findings))
    scan._keep((request.choose, request.clusters), findings)
    return scan


def _path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise MesoscaleError(
            f"path must be the name of a file or folder, not a {type(path).__name__}."
        )
    return Path(path).expanduser()


@contextmanager
def _writing(path: object, is_folder: bool = False) -> Iterator[Path]:
    file = _path(path)
    try:
        if file.is_dir() and not is_folder:
            raise MesoscaleError(f"{file} is a folder. Name a file to write.")
        yield file
    except OSError as error:
        raise MesoscaleError(f"Cannot write {file}: {error.strerror or error}.") from None
