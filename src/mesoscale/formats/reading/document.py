"""An input being read: its content, the notes taken on it, and errors that point into it."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.reading.options import Options

# Text is taken apart into Python objects, unless it is a clean edge list.
MAX_TEXT_BYTES = 512 * 2**20
_HEAD_BYTES = 65_536
_NODES_ANY_FILE_MAY_DECLARE = 1_000_000


@dataclass
class Document:
    path: str
    """What messages call the input."""
    options: Options = field(default_factory=Options)
    takes_options: bool = True
    data: bytes = b""
    """The content, unpacked. Text is turned into UTF-8 before it is read."""
    in_memory: bool = False
    """Whether this is a Python object."""
    on_disk: bool = False
    """Whether a library is to open the file itself, so that `data` is only its start."""
    unit: str = "line"
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @cached_property
    def text(self) -> str:
        if len(self.data) > MAX_TEXT_BYTES:
            raise self.error(
                f"it holds more than {MAX_TEXT_BYTES >> 20} MiB, which is the limit for text "
                "other than a clean edge list: one with the same columns on every line."
            )
        return self.clean(self.data)

    @cached_property
    def head(self) -> str:
        """The first lines, which are enough to tell most formats apart."""
        head = self.data[:_HEAD_BYTES]
        if len(head) < len(self.data):
            head = head[: head.rfind(b"\n") + 1] or head
        return self.clean(head)

    def clean(self, data: bytes) -> str:
        # Joining files leaves byte-order marks inside; DOS programs end a file with Ctrl-Z.
        text = data.decode(errors="ignore").replace("\ufeff", "").rstrip("\x1a")
        if control := re.search(r"[\x00-\x08\x0e-\x1b]", text):
            raise self.error(
                f"the control character {control[0]!r} marks this as a binary or damaged file. "
                "Save it as plain text.",
                text.count("\n", 0, control.start()) + 1,
            )
        return re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text

    def draft(self) -> "Document":
        """A copy for a reading that may be given up, whose notes must then be lost."""
        return replace(self, notes=list(self.notes), warnings=list(self.warnings))

    def error(self, message: str, line: int | None = None, option: str = "") -> MesoscaleError:
        """`option` is advice on a setting, left out for files that take none."""
        place = f"{self.path}, {self.unit} {line}" if line else self.path
        advice = f" {option}" if option and self.takes_options else ""
        text = f"{place}: {message}{advice}"
        if self.in_memory and re.search(r"`(source|format|header|repeated)`", text):
            text += " These are options of read_network, which also takes a DataFrame."
        return MesoscaleError(text)

    def refuse_options(self, kind: str, *names: str) -> None:
        for name in names:
            value = getattr(self.options, name)
            # Whatever has weights can do without them.
            if value is not None and not (name == "weight" and value is False):
                raise self.error(f"`{name}` does not apply to {kind}. Remove it.")

    def whole_number(self, text: str, meaning: str, line: int) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 30):
            raise self.error(f"{meaning} should be a whole number, not {text[:40]!r}.", line)
        return int(text)

    def declared_nodes(self, text: str, line: int = 0) -> int:
        """A node count from the file, checked before anything of that size is built."""
        nodes = self.whole_number(text, "the number of nodes", line)
        if nodes > max(_NODES_ANY_FILE_MAY_DECLARE, len(self.data)) and not self.on_disk:
            raise self.error(
                f"it declares {nodes:,} nodes, far more than a file of its size can join. They "
                f"would fill {nodes / 4e6:,.1f} GB of memory. Correct the number.",
                line,
            )
        return nodes

    def node_position(self, text: str, nodes: int, line: int, first: int = 1) -> int:
        """The position of a node in a format that numbers them from `first`."""
        number = self.whole_number(text, "a node", line)
        if not first <= number < first + nodes:
            raise self.error(
                f"node {number} is outside the declared range, {first} to {first + nodes - 1}.",
                line,
            )
        return number - first
