"""Edges as Python prints them: `(1, 2)` on each line, or `[('a', 'b', 0.5), ...]`."""

import ast
import json
import re
from contextlib import suppress

from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.tables.table import Row, Table

_CELL = r"""'[^'\n]*+'|"[^"\n]*+"|np\.\w+\([^()]*+\)|[^\s,;'"()\[\]{}]++"""
_TUPLE = re.compile(rf"[(\[]\s*((?:{_CELL})(?:\s*[,;]\s*(?:{_CELL}))+)\s*[)\]]")


def read_tuples(document: Document) -> Table | None:
    start = re.match(r"(\s*[^\s(\[{].*\n)?\s*[\[{]?\s*[(\[]", document.head)
    if not start:
        return None
    title = start[1] or ""
    # Names may have brackets too, and a long list of those must not be taken apart here.
    if not re.match(
        r"\s*[\[{]?\s*T\s*(,\s*)?(T|[\]}]|$)", _TUPLE.sub("T", document.head[len(title) :])
    ):
        return None
    text = "\n" * title.count("\n") + document.text[len(title) :]
    around = _TUPLE.sub("T", text).strip()
    one_a_line = re.fullmatch(r"(?:T,?[ \t]*+\n\s*+)*+T,?", around)
    if not (one_a_line or re.fullmatch(r"[\[{](?:\s*+T\s*+,?)++\s*[\]}]", around)):
        return None
    rows, line, position = [], 1, 0
    for found in _TUPLE.finditer(text):
        line += text.count("\n", position, found.start())
        position = found.start()
        cells = [re.sub(r"^np\.\w+\((.*)\)$", r"\1", cell) for cell in re.findall(_CELL, found[1])]
        rows.append(Row(line, list(map(_unquoted, cells))))
    return Table(rows, "in brackets")


def _unquoted(cell: str) -> str:
    if cell[0] not in "'\"":
        return cell
    if "\\" in cell:
        with suppress(ValueError, SyntaxError):
            return (json.loads if cell[0] == '"' else ast.literal_eval)(cell)
    return cell[1:-1]
