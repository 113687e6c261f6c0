"""A scanned network as tables for spreadsheets and as GraphML for Gephi."""

from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from mesoscale.formats.files import PathLike, atomic_path
from mesoscale.formats.plain_text import printable, spreadsheet_text
from mesoscale.views.result import NetworkResult


def write_tables(result: NetworkResult, folder: PathLike) -> None:
    """Write communities.csv, partitions.csv, scales.csv and communities.graphml."""
    folder = Path(folder)
    findings = result.findings
    node = {"node": [spreadsheet_text(name) for name in result.nodes]}
    communities = pd.DataFrame(node | {"community": findings.recommended.labels})
    _write_csv(communities, folder / "communities.csv")
    _write_csv(pd.DataFrame(node | _partitions(result)), folder / "partitions.csv")
    _write_csv(findings.scales, folder / "scales.csv")
    with atomic_path(folder / "communities.graphml") as partial:
        nx.write_graphml_xml(_annotated_graph(result), partial, named_key_ids=True)


def _column_name(method: str, tau_index: int) -> str:
    return f"{method}:tau{tau_index}"


def _partitions(result: NetworkResult) -> dict[str, np.ndarray]:
    scales = result.findings.scales
    names = map(_column_name, scales["method"], scales["tau_index"])
    return dict(zip(names, result.findings.labels, strict=True))


def _write_csv(table: pd.DataFrame, path: Path) -> None:
    # With CRLF as the line end, a lone CR or LF in a name is quoted.
    text = table.to_csv(index=False, lineterminator="\r\n")
    # Excel needs a byte-order mark to show accents; some other readers trip on one.
    encoding = "utf-8" if text.isascii() else "utf-8-sig"
    with atomic_path(path) as partial:
        partial.write_bytes(text.encode(encoding, errors="backslashreplace"))


def _node_attributes(result: NetworkResult) -> dict[str, list[Any]]:
    """One list an attribute, with None where a node has no value."""
    columns: dict[str, list[Any]] = {
        "label": [printable(name) for name in result.nodes],
        "community": result.findings.recommended.labels.tolist(),
    }
    partitions = _partitions(result)
    for plateau in result.findings.plateaus:
        name = _column_name(plateau.method, plateau.tau_index)
        columns[name] = partitions[name].tolist()
    if result.truth is not None:
        columns["true_label"] = [label and printable(label) for label in result.truth]
    if result.xy is not None:
        known = np.isfinite(result.xy).all(axis=1)
        x, y = (np.where(known, axis.astype(float), np.array(None)) for axis in result.xy.T)
        columns |= {"x": x.tolist(), "y": y.tolist()}
        if result.geographic:
            columns |= {"longitude": columns["x"], "latitude": columns["y"]}
    return columns


def _annotated_graph(result: NetworkResult) -> nx.Graph:
    columns = _node_attributes(result)
    ids = columns["label"]
    if not all(ids) or len(set(ids)) < len(ids):
        ids = [f"n{index}" for index in range(len(ids))]
    graph = nx.Graph()
    graph.add_nodes_from(
        (node, {key: values[row] for key, values in columns.items() if values[row] is not None})
        for row, node in enumerate(ids)
    )
    upper = sparse.triu(result.adjacency, format="coo")
    graph.add_weighted_edges_from(
        (ids[source], ids[target], float(weight))
        for source, target, weight in zip(upper.row, upper.col, upper.data, strict=True)
        if weight
    )
    return graph
