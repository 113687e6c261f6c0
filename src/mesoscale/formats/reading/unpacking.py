"""From a path to bytes: compression, zip archives and the limit on their size."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.endings import NETWORK_ENDINGS, has_ending
from mesoscale.formats.files import PathLike
from mesoscale.formats.reading.binary.libraries import choose_part
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.options import Options

MAX_BYTES = 2 * 2**30
# Networks shrink about tenfold, so what grows a hundredfold is stopped early.
_MOST_GROWTH = 100
_BLOCK = 2**22
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_COMPRESSIONS: list[tuple[bytes, str, Callable[..., Any]]] = [
    (rb"\x1f\x8b", "gzip", gzip.open),
    (rb"BZh\d1AY&SY", "bzip2", bz2.open),
    (rb"\xfd7zXZ\x00", "xz", lzma.open),
]
HDF5 = rb"\x89HDF\r\n|MATLAB 7\.3 MAT"
_CLUTTER = re.compile(
    r"(^|/)(__MACOSX/|\.|thumbs\.db$|desktop\.ini$|(readme|licen[cs]e|citation|copying)[^/]*$)|/$",
    re.IGNORECASE,
)
_NOTES = "md|rst|pdf|html|png|jpg|jpeg|svg|bib|doc|docx"
_OF_EDGES = re.compile(r"(^|/)(out\.[^/]*|[^/]*(edge|link)[^/]*)$", re.IGNORECASE)


def load(path: PathLike, options: Options | None = None) -> Document:
    """A file's content, decompressed. Without `options`, messages suggest no settings."""
    if not isinstance(path, str | os.PathLike):
        raise MesoscaleError(f"Expected the path of a file, not a {type(path).__name__}.")
    document = Document(str(path), options or Options(), takes_options=options is not None)
    try:
        file = Path(path).expanduser()
        if file.is_dir():
            raise document.error("this is a folder. Name a file.")
        size = file.stat().st_size
        with file.open("rb") as stream:
            # Most of an HDF5 file is not the network, and its library reads only what is.
            document.on_disk = bool(size and re.match(HDF5, stream.peek(16)))
            if document.on_disk:
                document.data = stream.read(16)
            elif size > MAX_BYTES:
                raise _too_large(document, MAX_BYTES)
            else:
                document.data = stream.read(size) if size else _read(document, stream, MAX_BYTES)
    except MesoscaleError:
        raise
    except FileNotFoundError:
        raise document.error("there is no such file.") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise document.error(f"the file cannot be opened ({error}).") from None
    _decompress(document, size)
    return document


def _decompress(document: Document, packed: int) -> None:
    """`packed` is the size on disk."""
    # Some servers compress a .gz file again.
    for _ in range(2):
        for signature, name, opener in _COMPRESSIONS:
            if re.match(signature, document.data):
                try:
                    with opener(io.BytesIO(document.data)) as stream:
                        document.data = _read(document, stream, _limit(packed))
                except _DAMAGE:
                    raise document.error(f"the {name} data is cut short or damaged.") from None
                document.notes.append(f"The file is compressed with {name}.")


def open_zip(document: Document) -> zipfile.ZipFile:
    """zipfile reads no further than the declared sizes, so they can be trusted."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(document.data))
    except (*_DAMAGE, ValueError, NotImplementedError):
        raise document.error(
            "this zip archive, Excel workbook or .npz file is cut short or damaged."
        ) from None
    check_size(document, sum(member.file_size for member in archive.infolist()))
    return archive


def network_in(document: Document) -> Document:
    """The one network in a zip archive, perhaps beside notes and tables of nodes."""
    archive = open_zip(document)
    names = archive.namelist()
    if "mimetype" in names or "[Content_Types].xml" in names:
        raise document.error("this is an office document. Save the table as .xlsx or CSV.")
    files = [name for name in names if not _CLUTTER.search(name) and not has_ending(name, _NOTES)]
    # With one file, `part` is left for the sheets or variables in that.
    passed_on = len(files) == 1 and document.options.part not in (None, files[0])
    likely = [name for name in files if has_ending(name, NETWORK_ENDINGS) or _OF_EDGES.search(name)]
    name = files[0] if passed_on else choose_part(document, "file", files, likely)
    inner = replace(
        document,
        path=f"{document.path}/{name}",
        data=_read_member(document, archive, name),
        options=document.options if passed_on else replace(document.options, part=None),
    )
    inner.notes.append(f"The file is {name!r} in a zip archive.")
    if len(files) > 1 and not document.options.part:
        inner.warnings.append(f"Of the archive's files, {name!r} was read. Set `part` for another.")
    _decompress(inner, len(document.data))
    return inner


def _read_member(document: Document, archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        with archive.open(name) as stream:
            return _read(document, stream, MAX_BYTES)
    except (*_DAMAGE, RuntimeError) as error:
        raise document.error(f"it cannot be unpacked ({error}). Unpack it yourself.") from None


def check_size(document: Document, unpacked: float, packed: int | None = None) -> None:
    if unpacked > (limit := _limit(packed or len(document.data))):
        raise _too_large(document, limit)


def _limit(packed: int) -> int:
    return min(MAX_BYTES, max(MAX_BYTES // 4, _MOST_GROWTH * packed))


def _read(document: Document, stream: IO[bytes], limit: int) -> bytes:
    content = io.BytesIO()
    while block := stream.read(_BLOCK):
        content.write(block)
        if content.tell() > limit:
            raise _too_large(document, limit)
    return content.getvalue()


def _too_large(document: Document, limit: int) -> MesoscaleError:
    advice = " Unpacked beforehand, it may be larger." if limit < MAX_BYTES else ""
    return document.error(f"it holds more than {limit >> 20:,} MiB, which is the limit.{advice}")
