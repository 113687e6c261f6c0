"""The lines that networkx.write_edgelist writes by default: `a b {'weight': 2}`."""

import re

from mesoscale.core.network import Network
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import EdgeRecord, Records
from mesoscale.formats.reading.tables.delimiters import SPACE

_LINE = re.compile(r"([^{]+)([ \t,;|])(\{(?:'.*)?\})\s*")
# Not ast.literal_eval: NumPy's numbers are written as np.float64(2.0).
_ITEM = re.compile(r"'([^']*)':\s*(?:np\.\w+\(([^)]*)\)|'([^']*)'|([^,}]*))")


def has_attribute_dicts(document: Document) -> bool:
    first = re.search(r"^[^#\n].*", document.head, re.MULTILINE)
    return bool(first and _LINE.fullmatch(first[0]))


def read_attribute_dicts(document: Document) -> Network:
    records = Records("a networkx edge list")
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
    records.declare_ends()
    return records.network(document)
