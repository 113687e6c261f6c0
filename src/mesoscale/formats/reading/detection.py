"""Which format a text is in, told by its content. The file's ending only settles doubts."""

import re
from collections.abc import Callable

from mesoscale.formats.endings import has_ending
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs import line_formats

_DOT_COMMENTS = r"(?:\s+|//.*|#.*|/\*(?s:.*?)\*/)*+"
_SIGNATURES = {
    "matrixmarket": r"\A\s*%+ ?MatrixMarket",
    "graphml": r"\A\s*(?=<)(?s:.*?)<(\w+:)?graphml[\s>]",
    "gexf": r"\A\s*(?=<)(?s:.*?)<(\w+:)?gexf[\s>]",
    "pajek": r"^[ \t]*\* ?vertices[ \t]*(-?\d|$)",
    "dot": rf'\A{_DOT_COMMENTS}(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[\w.]+)?\s*\{{',
    "json": r'\A(?:\s|//.*)*+(\{\s*("|//)|\[\s*\{)',
    "gml": r'(^|["\d] )[ \t]*graph\s*\[',
    "gdf": r"^[ \t]*(node|edge)def>",
    "dimacs": r"\A(?:\s*c(?:[ \t].*)?\n)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s+[acen]\s",
}
_LAYOUTS: dict[str, Callable[[Document], bool]] = {
    "tgf": line_formats.is_tgf,
    "lgl": line_formats.is_lgl,
    "metis": line_formats.is_metis,
}
# Without its banner, the size line of a Matrix Market file would pass for an edge.
_ENDINGS = {"matrixmarket": "mtx", "tgf": "tgf", "lgl": "lgl", "metis": "metis"}
_UNSUPPORTED = {
    "a web page, perhaps saved in place of the file it links to": r"<(!doctype )?html",
    "XML, but neither GraphML nor GEXF": r"<\?xml",
    "a UCINET file": r"dl[\s,]+n[rc]?\s*=",
    "a LEDA file": r"(#.*\s+)*LEDA\.GRAPH",
    "a Tulip file": r"\(tlp\s",
    "a NetDraw file": r"\*(node|tie) data",
}


def text_format(document: Document) -> str | None:
    """None for delimited text."""
    options = document.options
    for format, signature in _SIGNATURES.items():
        if re.search(signature, document.head, re.IGNORECASE | re.MULTILINE):
            return format
    for description, signature in _UNSUPPORTED.items():
        if re.match(signature, document.head.lstrip(), re.IGNORECASE):
            raise document.error(
                f"this is {description}. Use an edge list, an adjacency matrix, GraphML, GEXF, "
                "GML or Pajek."
            )
    for format, ending in _ENDINGS.items():
        if has_ending(document.path, ending):
            return format
    if options.source or options.target or options.delimiter or options.header is not None:
        return None
    return next((format for format, fits in _LAYOUTS.items() if fits(document)), None)
