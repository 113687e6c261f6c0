"""Draws the pictures of the README and the tutorial. It needs Chromium and its driver.

Its argument is the SocioPatterns primary school network: the first day, weighted by seconds.
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image

import mesoscale

ROOT = Path(__file__).resolve().parents[2]
PICTURES = ROOT / "docs/img"
sys.path.append(str(ROOT / "tests/views"))

from offline_browser import open_page, start_browser, wait_for_drawing  # noqa: E402

WINDOW = (1280, 3600)  # holds a whole page
MARGIN = 10  # pixels around a part of it
BOX = "return document.querySelector(arguments[0]).closest(arguments[1]).getBoundingClientRect()"


def photograph(browser: Any, name: str, first: str, last: str) -> None:
    """The page from the part that holds `first` to the one that holds `last`."""
    wait_for_drawing(browser)
    across, start, end = (
        browser.execute_script(BOX, part, "section, header") for part in ("#scan", first, last)
    )
    left, top = across["left"] - MARGIN, start["top"] - MARGIN
    box = (left, top, across["right"] + MARGIN, end["bottom"] + MARGIN)
    page = Image.open(io.BytesIO(browser.get_screenshot_as_png()))
    page.crop(box).convert("RGB").save(PICTURES / name, optimize=True)


def draw(school: str, folder: Path) -> None:
    subprocess.run([sys.executable, "-m", "mesoscale.cli", "example"], cwd=folder, check=True)
    example = mesoscale.scan(folder / "results/example.csv")
    example.plot().savefig(PICTURES / "tutorial_scan.png", dpi=130)
    browser = start_browser(folder / "profile")
    try:
        browser.set_window_size(*WINDOW)
        open_page(browser, example.report(folder / "example.html"))
        photograph(browser, "tutorial_layout.png", "#network", "#network")
        photograph(browser, "tutorial_merging.png", "#alluvial", "#alluvial")
        title = "Contacts in a primary school"
        open_page(browser, mesoscale.scan(school).report(folder / "school.html", title=title))
        photograph(browser, "report.png", "h1", "#network")
    finally:
        browser.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        draw(sys.argv[1], Path(scratch))
