"""A file being read: its text, the notes taken on it, and errors that point into it."""

from dataclasses import dataclass, field

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.reading.options import Options

# One dense matrix of this size takes 320 GB, so nothing that could run is turned away.
MAX_DECLARED_NODES = 200_000


@dataclass
class Document:
    path: str
    options: Options = field(default_factory=Options)
    takes_options: bool = True
    text: str = ""
    notes: list[str] = field(default_factory=list)

    def error(self, message: str, line: int | None = None, option: str = "") -> MesoscaleError:
        """`option` is advice on a setting, left out for files that take none."""
        place = self.path if line is None else f"{self.path}, line {line}"
        advice = f" {option}" if option and self.takes_options else ""
        return MesoscaleError(f"{place}: {message}{advice}")

    def whole_number(self, text: str, meaning: str, line: int) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 30):
            raise self.error(f"{meaning} should be a whole number, not {text[:40]!r}.", line)
        return int(text)

    def declared_nodes(self, text: str, line: int) -> int:
        """A node count from the file, checked before anything of that size is built."""
        nodes = self.whole_number(text, "the number of nodes", line)
        if nodes > MAX_DECLARED_NODES:
            raise self.error(
                f"it declares {nodes:,} nodes. One {nodes:,} × {nodes:,} matrix would need "
                f"{8 * nodes**2 / 1e9:,.0f} GB of memory. Use a smaller part of the network.",
                line,
            )
        return nodes

    def node_number(self, text: str, nodes: int, line: int) -> str:
        """The id of a node in a format that numbers them from 1."""
        number = self.whole_number(text, "a node", line)
        if not 1 <= number <= nodes:
            raise self.error(f"node {number} is outside the declared range, 1 to {nodes}.", line)
        return str(number)
