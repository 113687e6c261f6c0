"""XML as a tree with line numbers and no namespaces, since writers disagree on those."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from mesoscale.formats.reading.document import Document


@dataclass
class Element:
    line: int
    tag: str
    attributes: dict[str, str]
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")

    def below(self, *path: str) -> list["Element"]:
        """The elements reached by following these tags, one level each."""
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def anywhere(self, tag: str) -> Iterator["Element"]:
        waiting = [self]
        while waiting:
            element = waiting.pop()
            if element.tag == tag:
                yield element
            waiting.extend(reversed(element.children))


class _Builder:
    def __init__(self) -> None:
        self.open = [Element(0, "", {})]
        self.parser = DefusedXMLParser(target=self)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(self.parser.parser.CurrentLineNumber, tag.split("}")[-1], attributes)
        self.open[-1].children.append(element)
        self.open.append(element)

    def end(self, tag: str) -> None:
        self.open.pop()

    def data(self, text: str) -> None:
        if not self.open[-1].children:
            self.open[-1].text += text

    def close(self) -> Element:
        return self.open[0].children[0]


def parse_graph_xml(document: Document, root_tag: str) -> tuple[Element, Element]:
    """The root element and its one `<graph>`."""
    # The text is decoded already, and a declaration is an error anywhere but at the very start.
    text = re.sub(r"\A(\s*)<\?xml\s[^>]*>", r"\1", document.text)
    parser = _Builder().parser
    try:
        parser.feed(text)
        root = parser.close()
    except DefusedXmlException:
        raise document.error(
            "it declares XML entities, which are never expanded. Remove its DOCTYPE."
        ) from None
    except ParseError as error:
        reason = ErrorString(error.code)
        raise document.error(
            f"the XML is damaged or cut short ({reason}).", error.position[0]
        ) from None
    if root.tag != root_tag:
        raise document.error(f"expected <{root_tag}>, and found <{root.tag}>.", root.line)
    graphs = root.below("graph")
    if len(graphs) != 1:
        raise document.error(f"expected one <graph>, and found {len(graphs)}.")
    return root, graphs[0]


def typed(text: str, kind: str) -> Any:
    """An attribute as its declared type, or as text if it is not of that type."""
    try:
        if kind in ("int", "integer", "long", "short", "byte"):
            return int(text)
        if kind in ("float", "double"):
            return float(text)
    except ValueError:
        return text
    if kind == "boolean":
        return {"true": True, "1": True, "false": False, "0": False}.get(text.lower(), text)
    return text
