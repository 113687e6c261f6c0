"""What the top of a written page says, as lines for the screen."""

import html
import re
from pathlib import Path

NOTICE = re.compile(r'class="notice".*?<strong>(.*?)</strong>', re.DOTALL)
TILE = re.compile(r'class="tile".*?<strong>(.*?)</strong>(.*?)</div>', re.DOTALL)


def headline(page: Path) -> list[str]:
    """Read from the page, so that it is there too when a run had nothing to compute."""
    header = page.read_text(encoding="utf-8", errors="replace").partition("</header>")[0]
    lines = [f"{value:>9} {label}" for value, label in TILE.findall(header)]
    if notices := NOTICE.findall(header):
        lines.append(f"Note: {'; '.join(notices).lower()}. The report says more.")
    return [html.unescape(line) for line in lines]
