"""Nodes and edges as an input lists them, before any are merged."""

import math
import re
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

import numpy as np

from mesoscale.core.attributes import Attributes
from mesoscale.formats.phrases import quoted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.numerals import decimal_mark, is_missing, is_number, to_number

IGNORE_WEIGHTS = "To ignore the weights, set `weight` to false."
Lines = Sequence[int] | np.ndarray


@dataclass
class Listing:
    format: str
    nodes: list[Any]
    ends: np.ndarray
    """A row for each edge, with the positions of its source and target."""
    weights: np.ndarray | None = None
    weights_from: str = ""
    """Where the weights were found, as in "column 3"."""
    lines: Lines | None = None
    attributes: Attributes = field(default_factory=dict)
    undirected: np.ndarray | None = None
    """Which edges run both ways, in a format that can say so for each."""
    directed: bool | np.ndarray = False
    """Whether the input declares a direction, from source to target: for all edges, or each."""
    sides: np.ndarray | None = None
    """Of a two-mode network: True for the nodes of the second side."""

    def take(self, rows: np.ndarray) -> None:
        """Keep these edges, given by position or by a mask."""
        self.ends = self.ends[rows]
        for name in ("weights", "lines", "undirected", "directed"):
            if not isinstance(values := getattr(self, name), bool | np.bool_ | None):
                setattr(self, name, np.asarray(values)[rows])

    def rename(self, names: Iterable[Hashable]) -> None:
        """Give every node a new name. Nodes that get the same name become one."""
        self.nodes, positions = number_names(names)
        self.ends = positions[self.ends]
        if (before := self.sides) is not None:
            sides = np.zeros(len(self.nodes), bool)
            sides[positions] = before
            self.sides = sides if (sides[positions] == before).all() else None

    def remove_nodes(self, unwanted: np.ndarray) -> None:
        """Take out the nodes of this mask, with their edges."""
        self.take(~unwanted[self.ends].any(axis=1))
        self.nodes = list(compress(self.nodes, ~unwanted))
        self.ends = (np.cumsum(~unwanted, dtype=np.int32) - 1)[self.ends]
        if self.sides is not None:
            self.sides = self.sides[~unwanted]

    def separate(self, sides: tuple[str, str]) -> None:
        """Make sources and targets different nodes, whatever their names."""
        codes = 2 * self.ends + np.array([0, 1], np.int32)
        used, _ = first_uses(codes.ravel())
        positions = np.empty(2 * len(self.nodes), np.int32)
        positions[used] = range(len(used))
        self.nodes = [f"{sides[code % 2]} {self.nodes[code // 2]}" for code in used.tolist()]
        self.ends = positions[codes]
        self.sides = used % 2 == 1

    def line_of(self, node: int) -> int | None:
        """Where a node is first named."""
        row = int((self.ends == node).any(axis=1).argmax())
        return None if self.lines is None else int(self.lines[row])


def first_uses(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The different values in order of appearance, and where each appears. They index a table."""
    places = np.full(int(values.max(initial=0)) + 1, len(values), np.int32)
    np.minimum.at(places, values, np.arange(len(values), dtype=np.int32))
    places = np.sort(places[places < len(values)])
    return values[places], places


def number_names(names: Iterable[Hashable]) -> tuple[list[Any], np.ndarray]:
    """The different names in order of appearance, and the position of each name among them."""
    seen: dict[Hashable, int] = {}
    positions = np.fromiter((seen.setdefault(name, len(seen)) for name in names), np.int32)
    return list(seen), positions


def from_pairs(
    format: str, pairs: Iterable[Sequence[Hashable]], nodes: Sequence[Hashable] = ()
) -> Listing:
    """`nodes` come first, whether they have edges or not."""
    names, positions = number_names([*nodes, *(end for pair in pairs for end in pair)])
    return Listing(format, names, positions[len(nodes) :].reshape(-1, 2))


def parse_weights(
    document: Document,
    texts: list[str],
    lines: Lines,
    delimiter: str = "",
    remedy: str = IGNORE_WEIGHTS,
) -> np.ndarray:
    """Finite numbers, of either sign."""
    point_is_decimal = (document.options.decimal or ("," if delimiter == ";" else ".")) == "."
    if point_is_decimal and not re.search(r"[^-+.0-9eE]", "".join(texts)):
        with suppress(ValueError):
            if np.isfinite(weights := np.array(texts, dtype=float)).all():
                return weights
    mark = decimal_mark(document, zip(texts, lines, strict=True), delimiter)
    values: dict[str, float] = {}
    for text, line in zip(texts, lines, strict=True):
        if text not in values:
            weight = to_number(text, mark)
            if weight is None or not math.isfinite(weight):
                raise document.error(_weight_problem(text, weight, mark), int(line), remedy)
            values[text] = weight
    return np.array([values[text] for text in texts], dtype=float)


def _weight_problem(text: str, weight: float | None, mark: str) -> str:
    if is_missing(text):
        return f"the weight is missing{f' ({text})' if text else ''}."
    if weight is not None:
        return f"the weight {quoted(text)} is too large."
    reason = f" with the decimal mark {mark!r}" if is_number(text) else ""
    return f"the weight {quoted(text)} is not a number{reason}."
