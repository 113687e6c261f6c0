"""A zip archive with one network in it, perhaps beside notes and tables of nodes."""

import re
import zipfile
from dataclasses import replace

from mesoscale.formats.endings import NETWORK_ENDINGS, has_ending
from mesoscale.formats.reading.binary.libraries import choose_part
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.unpacking import decompress, read_member

_CLUTTER = re.compile(
    r"(^|/)(__MACOSX/|\.|thumbs\.db$|desktop\.ini$|(readme|licen[cs]e|citation|copying)[^/]*$)|/$",
    re.IGNORECASE,
)
_NOTES = "md|rst|pdf|html|png|jpg|jpeg|svg|bib|doc|docx"
_OF_EDGES = re.compile(r"(^|/)(out\.[^/]*|[^/]*(edge|link)[^/]*)$", re.IGNORECASE)


def network_in(document: Document, archive: zipfile.ZipFile) -> Document:
    names = archive.namelist()
    if "mimetype" in names or "[Content_Types].xml" in names:
        raise document.error("this is an office document. Save the table as .xlsx or CSV.")
    files = [name for name in names if not _CLUTTER.search(name) and not has_ending(name, _NOTES)]
    # With one file, `part` is left for the sheets or variables in that.
    passed_on = len(files) == 1 and document.options.part not in (None, files[0])
    name = (
        files[0]
        if passed_on
        else choose_part(
            document,
            "file",
            files,
            [name for name in files if has_ending(name, NETWORK_ENDINGS) or _OF_EDGES.search(name)],
        )
    )
    inner = replace(
        document,
        path=f"{document.path}/{name}",
        data=read_member(document, archive, name),
        options=document.options if passed_on else replace(document.options, part=None),
    )
    inner.notes.append(f"The file is {name!r} in a zip archive.")
    if len(files) > 1 and not document.options.part:
        inner.warnings.append(f"Of the archive's files, {name!r} was read. Set `part` for another.")
    decompress(inner, len(document.data))
    return inner
