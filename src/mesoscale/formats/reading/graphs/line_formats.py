"""Small formats with a line for each node or edge: GDF, TGF, LGL, METIS, DIMACS and networkx's.

Some of them look like edge lists, so each has a test of its own layout.
"""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from mesoscale.core.network import Network
from mesoscale.formats.phrases import listed
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import EdgeRecord, NodeRecord, Records
from mesoscale.formats.reading.graphs.xml_tree import typed
from mesoscale.formats.reading.numerals import is_number
from mesoscale.formats.reading.tables.delimiters import SPACE
from mesoscale.formats.reading.tables.table import Row

_TGF_DIVIDER = re.compile(rb"\n#[ \t\r]*(?:\n|$)")
_AS_SPACES = str.maketrans(",;", "  ")
_LGL_HEAD = re.compile(r"#\s*(\S+)")
_DICT_LINE = re.compile(r"([^{]+)([ \t,;|])(\{(?:'.*)?\})\s*")
# Not ast.literal_eval: NumPy's numbers are written as np.float64(2.0).
_DICT_ITEM = re.compile(r"'([^']*)':\s*(?:np\.\w+\(([^)]*)\)|'([^']*)'|([^,}]*))")


def rows_of(text: str, comments: str = "", first_line: int = 1) -> Iterator[Row]:
    for number, line in enumerate(text.split("\n"), first_line):
        if (cells := line.split()) and cells[0][0] not in comments:
            yield Row(number, cells)


def _numbered_nodes(size: int) -> list[NodeRecord]:
    return [NodeRecord(0, str(number + 1), "", {}) for number in range(size)]


def read_gdf(document: Document) -> Network:
    records = Records("GDF", default_weight="1")
    section, columns, delimiter = "", [("", "")], ","
    for number, line in enumerate(document.text.split("\n"), 1):
        if heading := re.match(r"\s*(node|edge)def>(.*)", line, re.IGNORECASE):
            section, delimiter = heading[1].lower(), max(",;\t", key=heading[2].count)
            declared = [[*part.lower().split(), "", ""] for part in heading[2].split(delimiter)]
            columns = [(words[0], words[1]) for words in declared]
        elif section and line.strip(" \t,;"):
            quote = "'" if re.search(rf"(^|{delimiter})\s*'", line) else '"'
            reader = csv.reader([line], delimiter=delimiter, quotechar=quote, skipinitialspace=True)
            try:
                cells = [cell.strip() for cell in next(reader)]
            except csv.Error:
                raise document.error("this line is too long for GDF.", number) from None
            filled = [pair for pair in zip(columns, cells, strict=False) if pair[1]]
            if any(cells[len(columns) :]):
                raise document.error(
                    f"this row has {len(cells)} values for {len(columns)} columns. Put quotes "
                    "around a value that holds the separator.",
                    number,
                )
            if section == "node":
                values = {name: typed(text, kind) for (name, kind), text in filled}
                label = next((text for (name, _), text in filled if name == "label"), "")
                records.nodes.append(NodeRecord(number, cells[0], label, values))
            else:
                texts = {name: text for (name, kind), text in filled if (name, kind) in columns[2:]}
                directed = {"true": True, "false": False}.get(texts.get("directed", "").lower())
                target = Row(number, cells).cell(1)
                records.edges.append(EdgeRecord(number, cells[0], target, texts, directed))
    records.declare_ends()
    return records.network(document)


def is_tgf(document: Document) -> bool:
    """Numbered nodes, a line with only #, and edges between those numbers."""
    if b"#" not in document.data or not (divider := _TGF_DIVIDER.search(document.data)):
        return False
    nodes = [row.cells for row in rows_of(document.clean(document.data[: divider.start()]), "#%")]
    ids = {cells[0] for cells in nodes}
    following = document.clean(document.data[divider.end() : divider.end() + 4096])
    edges = list(islice(rows_of(following.rpartition("\n")[0] or following, "#%"), 100))
    links_above = sum(len(c) > 1 and c[1] != c[0] and c[1] in ids for c in nodes)
    return (
        len(ids) == len(nodes) > 2 * links_above
        and bool(edges)
        and all(row.cells[0] in ids and row.cell(1) in ids for row in edges)
    )


def read_tgf(document: Document) -> Network:
    records, in_edges = Records("TGF"), False
    for line, cells in rows_of(document.text):
        if cells[0].startswith("#"):
            in_edges |= cells == ["#"] and bool(records.nodes)
        elif in_edges:
            texts = {"label": " ".join(cells[2:])} if cells[2:] else {}
            records.edges.append(EdgeRecord(line, cells[0], "".join(cells[1:2]), texts))
        else:
            label = " ".join(cells[1:])
            records.nodes.append(
                NodeRecord(line, cells[0], label, {"label": label} if label else {})
            )
    words = [node for node in records.nodes if not node.id.isdigit()]
    linked = {end for edge in records.edges for end in (edge.source, edge.target)}
    if words and words == records.nodes[:1] and words[0].id not in linked:
        document.notes.append(f"Line {records.nodes.pop(0).line} was skipped as a title.")
    return records.network(document)


def is_lgl(document: Document) -> bool:
    """`# node` above lines of `neighbour weight`, which are not comments above edges."""
    if not re.match(r"\s*(.*\s+)?#", document.head[:1000]):
        return False
    if sum(map(len, _lgl_names(document.head))) < 3:
        return False
    heads, neighbours = _lgl_names(document.text)
    return len(heads) > 1 and 4 * len(heads & neighbours) >= len(heads)


def _lgl_names(text: str) -> tuple[set[str], set[str]]:
    """The nodes that head a section and those listed in one; none if the layout does not fit."""
    heads: set[str] = set()
    neighbours: set[str] = set()
    section: set[str] = set()
    for _, cells in _lgl_rows(text):
        if found := _LGL_HEAD.fullmatch(" ".join(cells)):
            heads.add(found[1])
            section = set()
        elif len(cells) > 2 or not all(map(is_number, cells[1:])) or cells[0] in section:
            return set(), set()
        else:
            section.add(cells[0])
            neighbours.add(cells[0])
    # `# 1` above `1 2` is a comment on the edges of node 1.
    own = re.findall(r"^#\s*(\S+)\s*\n\1[ \t]+\S", text, re.MULTILINE)
    return (heads, neighbours) if 2 * len(own) < len(heads) else (set(), set())


def _lgl_rows(text: str) -> Iterator[Row]:
    """Without a title above the first section."""
    for index, row in enumerate(rows_of(text)):
        if index or _LGL_HEAD.fullmatch(" ".join(row.cells)):
            yield row


def read_lgl(document: Document) -> Network:
    records, head = Records("LGL", default_weight="1"), ""
    nodes: dict[str, NodeRecord] = {}
    for line, cells in _lgl_rows(document.text):
        name = cells[0]
        if found := _LGL_HEAD.fullmatch(" ".join(cells)):
            name = head = found[1]
        elif len(cells) > 2 or not head:
            raise document.error(
                f"expected `# node`, or a neighbour and its weight, and found {listed(cells)}.",
                line,
            )
        else:
            records.edges.append(
                EdgeRecord(line, head, name, dict(zip(["weight"], cells[1:], strict=False)))
            )
        nodes.setdefault(name, NodeRecord(line, name, "", {}))
    records.nodes = list(nodes.values())
    return records.network(document)


def is_metis(document: Document) -> bool:
    """The numbers of nodes and edges, then a line of neighbours for each node."""
    first = _metis_start(document.head)
    if not re.fullmatch(r"\d{1,9} \d{1,12}( [01]{1,3}( \d)?)?", " ".join(first.cells)):
        return False
    size, edges = map(int, first.cells[:2])
    if not edges or not size <= document.data.count(b"\n") <= 2 * size + first.line + 100:
        return False
    widths = {len(row.cells) for row in rows_of(document.head.translate(_AS_SPACES), "%#")}
    if size > 1000 and len(widths) == 1:
        return False  # An edge list, which need not be read twice to tell.
    try:
        records, _ = _metis_records(document)
    except ValueError:
        return False
    pairs = {(edge.source, edge.target) for edge in records.edges}
    mutual = all((target, source) in pairs for source, target in pairs)
    return mutual and (len(pairs) == 2 * edges or len(pairs) > 10)


def read_metis(document: Document) -> Network:
    records, declared = _metis_records(document)
    listings = len(records.edges)
    loops = sum(edge.source == edge.target for edge in records.edges)
    if 2 * declared not in (listings, listings + loops):
        raise document.error(
            f"as a METIS file it declares {declared:,} edges, and holds {listings / 2:,g}. "
            "Correct the number."
        )
    return records.network(document)


def _metis_start(text: str) -> Row:
    """The line of counts, below comments and perhaps a title."""
    rows = islice(rows_of(text.translate(_AS_SPACES), "%#"), 2)
    return next((row for row in rows if row.cells[0].isdigit()), Row(1, [""]))


def _metis_records(document: Document) -> tuple[Records, int]:
    """And the declared number of edges."""
    first = _metis_start(document.head)
    size = document.declared_nodes(first.cells[0], first.line)
    edges = document.whole_number(first.cell(1), "the number of edges", first.line)
    has_size, has_loads, has_weights = (digit == "1" for digit in first.cell(2).zfill(3)[-3:])
    loads = document.whole_number(first.cell(3) or "1", "the number of node weights", first.line)
    lines = enumerate(document.text.translate(_AS_SPACES).split("\n")[first.line :], first.line + 1)
    rows = [Row(number, line.split()) for number, line in lines if not line.startswith("%")]
    if sum(bool(row.cells) for row in rows) == size:  # No blank line is a node without edges.
        rows = [row for row in rows if row.cells]
    if any(row.cells for row in rows[size:]):
        raise document.error(f"it declares {size:,} nodes, and has lines for more.", first.line)
    records = Records("METIS", _numbered_nodes(size))
    for node, (line, cells) in zip(records.nodes, rows, strict=False):
        cells = cells[has_size + has_loads * loads :]
        for index in range(0, len(cells), 1 + has_weights):
            target = str(document.node_position(cells[index], size, line) + 1)
            texts = {"weight": Row(line, cells).cell(index + 1)} if has_weights else {}
            records.edges.append(EdgeRecord(line, node.id, target, texts))
    return records, edges


def read_dimacs(document: Document) -> Network:
    records, attribute, size = Records("DIMACS"), "weight", 0
    for row in rows_of(document.text, "cC%#"):
        tag = row.cells[0].lower()
        if tag == "p":
            size = document.declared_nodes(row.cell(2), row.line)
            records.nodes = _numbered_nodes(size)
            # The numbers of a shortest-path problem are lengths, and those of a flow are costs.
            attribute = {"sp": "length", "min": "cost"}.get(row.cell(1).lower(), "weight")
        elif tag in ("e", "a"):
            ends = (document.node_position(row.cell(side), size, row.line) for side in (1, 2))
            source, target = (str(end + 1) for end in ends)
            texts = {attribute: row.cells[-1]} if len(row.cells) > 3 else {}
            records.edges.append(EdgeRecord(row.line, source, target, texts, tag == "a"))
        elif tag not in ("n", "v", "d", "x"):
            raise document.error(f"a DIMACS line cannot begin with {listed([tag])}.", row.line)
    return records.network(document)


def has_attribute_dicts(document: Document) -> bool:
    """Whether its lines are as networkx.write_edgelist writes them: `a b {'weight': 2}`."""
    first = re.search(r"^[^#\n].*", document.head, re.MULTILINE)
    return bool(first and _DICT_LINE.fullmatch(first[0]))


def read_attribute_dicts(document: Document) -> Network:
    records = Records("a networkx edge list")
    for number, line in enumerate(document.text.split("\n"), 1):
        if not line.strip() or line.startswith("#"):
            continue
        found = _DICT_LINE.fullmatch(line)
        ends = found[1].split(None if found[2] == SPACE else found[2]) if found else []
        if not found or len(ends) != 2:
            raise document.error(
                "expected two names and then {attributes}. Names with spaces need another "
                "separator, such as a tab.",
                number,
            )
        attributes = {name: "".join(value).strip() for name, *value in _DICT_ITEM.findall(found[3])}
        records.edges.append(EdgeRecord(number, ends[0], ends[1], attributes))
    records.declare_ends()
    return records.network(document)
