"""A scanned network as tables: CSV files for spreadsheets, and a DataFrame."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from mesoscale.formats.files import PathLike
from mesoscale.formats.plain_text import spreadsheet_text
from mesoscale.views.graphml import write_graphml
from mesoscale.views.pieces import joined, number_pieces, pieces, row_blocks, write_blocks
from mesoscale.views.result import Result

LINE_END = "\r\n"
# Spreadsheets split on any of the three separators, by their locale.
NEEDS_QUOTES = re.compile(r'[,;\t"\r\n]|^\s*$')


def node_frame(result: Result) -> pd.DataFrame:
    """A row a node, in the graph's order: its community, its firmness, and a column a level."""
    columns = {
        "community": result.findings.recommended.labels.astype(np.int64),
        "firmness": result.firmness,
    }
    columns |= {shown.column: shown.level.labels.astype(np.int64) for shown in result.levels}
    # Names stay as they are: tuples make no MultiIndex, and 1 beside 2.5 does not become 1.0.
    mixed = object if len(set(map(type, result.network.nodes))) > 1 else None
    index = pd.Index(list(result.network.nodes), mixed, name="node", tupleize_cols=False)
    return pd.DataFrame(columns, index)


def write_tables(result: Result, folder: PathLike) -> None:
    """Write levels.csv, communities.csv, partitions.csv, scales.csv and communities.graphml."""
    folder, findings = Path(folder), result.findings
    names = pieces(_field(spreadsheet_text(name)) for name in result.names)
    # Excel needs a byte-order mark to show accents; some other readers trip on one.
    encoding = "utf-8" if all(map(str.isascii, names)) else "utf-8-sig"
    numbers = pieces(f",{label}" for label in range(len(names)))

    def write(file: str, header: Sequence[str], labels: np.ndarray, *last: np.ndarray) -> None:
        def blocks() -> Iterator[str]:
            yield ",".join(map(_field, ["node", *header])) + LINE_END
            for rows in row_blocks(len(names), len(header) + 2):
                cells = [names[rows], numbers[labels[:, rows].T], *(c[rows] for c in last)]
                yield joined(cells, LINE_END)

        write_blocks(folder / file, blocks(), encoding)

    levels = np.array([shown.level.labels for shown in result.levels], np.int32)
    write("levels.csv", [shown.column for shown in result.levels], levels.reshape(-1, len(names)))
    firmness = number_pieces(result.rounded_firmness, ",{}".format, missing=",")
    write("communities.csv", ["community", "firmness"], findings.recommended.labels[None], firmness)
    write("partitions.csv", result.partition_names, findings.labels)
    write_blocks(
        folder / "scales.csv", [result.scales.to_csv(index=False, lineterminator=LINE_END)]
    )
    write_graphml(result, folder / "communities.graphml")


def _field(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if NEEDS_QUOTES.search(text) else text
