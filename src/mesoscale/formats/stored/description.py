"""The names, labels and positions of a user's nodes, and how the files were read."""

from dataclasses import dataclass, field

from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.facts import load_facts, save_facts


@dataclass(frozen=True)
class Description:
    """All that a network's files say besides its links. The scan depends on none of it."""

    nodes: list[str]
    reading: list[str]
    truth: list[str | None] | None
    xy: list[list[float]] | None
    geographic: bool
    warnings: list[str] = field(default_factory=list)
    """The guesses that were made in reading, for the user to check."""
    correlations: bool = False
    """Whether the input was a correlation matrix, whose entries are not independent."""


def save_description(path: PathLike, description: Description) -> None:
    # Not asdict, which copies every name.
    save_facts(path, "description", vars(description), {})


def load_description(path: PathLike) -> Description:
    return Description(**load_facts(path, "description")[0])
