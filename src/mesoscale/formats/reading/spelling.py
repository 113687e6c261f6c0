"""Names that look the same and are stored differently, and names of one series."""

import re
import unicodedata

_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\u200b")


def appearance(name: str) -> str:
    """One form for an accent stored apart from its letter, as macOS does, and no-break spaces."""
    if name.isascii():
        return name.strip()
    return unicodedata.normalize("NFC", name.translate(_INVISIBLE)).strip()


def shape(name: str) -> str:
    """What serial names have in common: `n1` with `n27`, and `a` with `b`."""
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)
