"""Names that look the same and are stored differently."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.phrases import listed

_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\u200b")


def appearance(name: str) -> str:
    """One form for an accent stored apart from its letter, as macOS does, and no-break spaces."""
    return unicodedata.normalize("NFC", name.translate(_INVISIBLE)).strip()


def unify_spellings(document: Document, names: Iterable[str]) -> dict[str, str]:
    """For each name, the first one that looks exactly like it."""
    first: dict[str, str] = {}
    unified = {name: first.setdefault(appearance(name), name) for name in dict.fromkeys(names)}
    if merged := [kept for name, kept in unified.items() if name != kept]:
        document.notes.append(
            f"Spellings that differ only invisibly count as one node: {listed(merged, 4)}."
        )
    cases = defaultdict(list)
    for look, name in first.items():
        cases[look.casefold()].append(name)
    if alike := [name for group in cases.values() if len(group) > 1 for name in group]:
        document.notes.append(
            f"Names that differ only in case are different nodes: {listed(alike, 4)}."
        )
    return unified
