"""Keeping a user's names as plain text in spreadsheets and markup."""

import re

# Leading apostrophes count too, so that the guard can be undone and two names never merge.
FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@＝＋－＠])")
NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
CONTROL_PICTURES = 0x2400


def spreadsheet_text(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would evaluate."""
    return f"'{name}" if FORMULA.match(name) and not NUMBER.fullmatch(name) else name


def printable(text: str) -> str:
    """Replace what XML cannot hold: a control character by its symbol (␀), anything else by �."""
    return NOT_XML.sub(
        lambda found: chr(CONTROL_PICTURES + ord(found[0])) if found[0] < " " else "\ufffd", text
    )
