"""What a page is made of. All text is plain: the templates escape it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from mesoscale.formats.files import PathLike


@dataclass(frozen=True)
class Picture:
    png: PathLike
    title: str
    caption: str


@dataclass(frozen=True)
class Table:
    """A `verdict` column is drawn as badges, and the values of `group_by` as subheadings."""

    title: str
    rows: pd.DataFrame
    folded: bool = False
    group_by: str | None = None


@dataclass(frozen=True)
class Listing:
    title: str
    text: str


@dataclass(frozen=True)
class Section:
    title: str
    statements: Sequence[str] = ()
    figures: Sequence[Picture] = ()
    tables: Sequence[Table] = ()
    listings: Sequence[Listing] = ()

    @property
    def anchor(self) -> str:
        return re.sub(r"\W+", "-", self.title.lower()).strip("-")


@dataclass(frozen=True)
class Notice:
    """What a reader must know before trusting the page."""

    title: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Tile:
    """A headline number. `tone` is a verdict, and gives it that colour."""

    value: str
    label: str
    tone: str = ""


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    sections: Sequence[Section]
    notices: Sequence[Notice] = ()
    tiles: Sequence[Tile] = ()
