"""From a page to one HTML file that needs nothing else, with the parts that every page has."""

import base64
from collections.abc import Iterable
from pathlib import Path

import jinja2
import pandas as pd
from PIL import Image

from mesoscale.formats.files import PathLike, write_text
from mesoscale.formats.stored.archive import unusable
from mesoscale.paper.report.model import Listing, Page, Picture, Section, Table
from mesoscale.pipeline.provenance import provenance_rows
from mesoscale.views.templating import strict_environment

TEMPLATES = Path(__file__).parent / "templates"
# A figure's 7-point text then comes out a little smaller than the page's.
SCREEN_PIXELS_PER_INCH = 135


def write_page(path: PathLike, page: Page) -> None:
    environment = strict_environment(jinja2.FileSystemLoader(TEMPLATES))
    environment.filters.update(embedded=_embedded, cell=_cell)
    write_text(path, environment.get_template("page.html").render(page=page))


def _embedded(png: PathLike) -> dict[str, str | int]:
    """The attributes of an image that carries its own data."""
    try:
        with Image.open(png) as image:
            zoom = SCREEN_PIXELS_PER_INCH / image.info.get("dpi", [SCREEN_PIXELS_PER_INCH])[0]
            width, height = (round(side * zoom) for side in image.size)
            image.verify()
    except (OSError, SyntaxError):
        raise unusable(png, "is truncated or not a picture") from None
    data = base64.b64encode(Path(png).read_bytes()).decode("ascii")
    return {"width": width, "height": height, "src": f"data:image/png;base64,{data}"}


def _cell(value: object) -> str:
    if pd.isna(value):
        return "–"
    return f"{round(value, 3) + 0.0:g}" if isinstance(value, float) else str(value)


def captioned_pictures(
    previews: Iterable[PathLike], captions: Iterable[PathLike]
) -> dict[str, Picture]:
    """By file name. A caption file is plain text, whose first paragraph is the title."""
    texts = {Path(path).stem: Path(path).read_text(encoding="utf-8") for path in captions}
    pictures = {}
    for png in map(Path, previews):
        title, _, caption = texts[png.stem].partition("\n\n")
        pictures[png.stem] = Picture(png, title.strip(), " ".join(caption.split()))
    return pictures


def provenance_section(record: PathLike, settings: PathLike) -> Section:
    rows = pd.DataFrame(provenance_rows(record).items(), columns=["item", "version or checksum"])
    config = Listing(
        "The resolved settings (config.yaml)", Path(settings).read_text(encoding="utf-8")
    )
    return Section(
        "Settings and versions",
        tables=[Table("Code, packages and inputs", rows)],
        listings=[config],
    )
