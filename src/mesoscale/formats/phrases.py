"""Small pieces of the notes and messages."""

from collections.abc import Iterable


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(texts: Iterable[str], most: int = 8) -> str:
    items = list(texts)
    shown = ", ".join(map(quoted, items[:most])) or "none"
    return shown + (", ..." if len(items) > most else "")
