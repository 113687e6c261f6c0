"""The lines that networkx.write_edgelist writes by default: `a b {'weight': 2}`."""

import re

from mesoscale.formats.reading.delimiters import SPACE
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import EdgeRecord, Listing, NodeRecord, Records

_LINE = re.compile(r"([^{]+)([ \t,;|])(\{(?:'.*)?\})\s*")
# Not ast.literal_eval: NumPy's numbers are written as np.float64(2.0).
_ITEM = re.compile(r"'([^']*)':\s*(?:np\.\w+\(([^)]*)\)|'([^']*)'|([^,}]*))")


def has_attribute_dicts(document: Document) -> bool:
    first = re.search(r"^[^#\n].*", document.text, re.MULTILINE)
    return bool(first and _LINE.fullmatch(first[0]))


def read_attribute_dicts(document: Document) -> Listing:
    records = Records("a networkx edge list")
    nodes: dict[str, NodeRecord] = {}
    for number, line in enumerate(document.text.split("\n"), 1):
        if not line.strip() or line.startswith("#"):
            continue
        found = _LINE.fullmatch(line)
        ends = found[1].split(None if found[2] == SPACE else found[2]) if found else []
        if not found or len(ends) != 2:
            raise document.error(
                "expected two names and then {attributes}. Names with spaces need another "
                "separator, such as a tab.",
                number,
            )
        attributes = {name: "".join(value).strip() for name, *value in _ITEM.findall(found[3])}
        records.edges.append(EdgeRecord(number, ends[0], ends[1], attributes))
        for end in ends:
            nodes.setdefault(end, NodeRecord(number, end, "", {}))
    records.nodes = list(nodes.values())
    return records.listing(document)
