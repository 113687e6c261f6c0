"""The libraries of the `formats` extra, and their many kinds of failure."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.phrases import listed
from mesoscale.formats.reading.document import Document


def library(document: Document, module: str, kind: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise document.error(
            f"this is {kind}, which needs {module.partition('.')[0]}. Install it with "
            "`pip install 'mesoscale[formats]'`, or save the network as CSV."
        ) from None


@contextmanager
def damage_reported(document: Document, kind: str) -> Iterator[None]:
    """These libraries raise almost anything on a damaged file."""
    try:
        yield
    except MesoscaleError:
        raise
    except Exception as error:
        raise document.error(
            f"this is {kind} that is damaged, cut short or of an unknown kind ({error})."
        ) from None


def choose_part(document: Document, what: str, names: list[str], *shortlists: list[str]) -> str:
    """The part that the user set, or the only one, or the only one on a shortlist."""
    if wanted := document.options.part:
        for spelling in (str, str.casefold, lambda name: name.rpartition("/")[2]):
            if len(found := [name for name in names if spelling(name) == spelling(wanted)]) == 1:
                return found[0]
        raise document.error(f"`part` is {wanted!r}, but its {what}s are {listed(names, 20)}.")
    if not names:
        raise document.error(f"it holds no {what} that could be a network.")
    for shortlist in (names, *shortlists):
        if len(shortlist) == 1:
            return shortlist[0]
    raise document.error(
        f"it holds several {what}s: {listed(names, 20)}. Keep only the one that is wanted.",
        option="Or set `part` to its name.",
    )
