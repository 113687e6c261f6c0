"""Parts that every page of results has."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from mesoscale.formats.files import PathLike
from mesoscale.paper.report.model import Listing, Picture, Section, Table
from mesoscale.pipeline.provenance import provenance_rows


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
