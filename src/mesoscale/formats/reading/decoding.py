"""From a path to text: compression, encoding and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.files import PathLike
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.options import Options
from mesoscale.formats.reading.phrases import quoted

MAX_BYTES = 512 * 2**20

_COMPRESSIONS: list[tuple[bytes, str, Callable[..., Any]]] = [
    (rb"\x1f\x8b", "gzip", gzip.open),
    (rb"BZh\d1AY&SY", "bzip2", bz2.open),
    (rb"\xfd7zXZ\x00", "xz", lzma.open),
]
_BINARY_KINDS = [
    (rb"PK\x03\x04", "an Excel workbook or a zip archive. Save the sheet as CSV, or unpack it"),
    (rb"\xd0\xcf\x11\xe0", "an Excel workbook. Save the sheet as CSV"),
    (rb"(?s).{257}ustar[\x00 ]", "a tar archive. Unpack it and name the file inside"),
    (rb"\x93NUMPY", "a NumPy array. Save it as text, with numpy.savetxt"),
    (rb"MATLAB \d\.\d MAT", "a MATLAB file. Save the matrix as CSV"),
    (rb"%PDF-", "a PDF document. Save the data as CSV"),
    (rb"\{\\rtf", "a rich text document. Save it as plain text"),
    (rb"version https://git-lfs", "a Git LFS pointer. Fetch the file itself with `git lfs pull`"),
]
# UTF-32 first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
]
# What other code pages, and stretches of UTF-8, look like when read as Windows-1252.
_GARBLED = re.compile(
    r"\ufffd|[À-ÿ]{4}|[ÂÃ][^\x00-\x7fÀ-ÿ]|[^\x00-\x7fÀ-ÿ\xa0]{3}"
    r"|[ƒ†‡ˆ‰‹›˜¤¦¨¬¯¸]|[‚„£¥¢§±³¹¼½¾][^\W\d]|[a-z][ŽŠŒŸ¡¿‚„]"
)


def open_document(path: PathLike, options: Options | None = None) -> Document:
    """Load a text file. Without `options`, messages suggest no settings."""
    if not isinstance(path, str | os.PathLike):
        raise MesoscaleError(f"Expected the path of a file, not a {type(path).__name__}.")
    document = Document(str(path), options or Options(), takes_options=options is not None)
    data = _load(document)
    for signature, kind in _BINARY_KINDS:
        if re.match(signature, data):
            raise document.error(f"this is {kind}.")
    # Joining files leaves byte-order marks inside; DOS programs end a file with Ctrl-Z.
    text = _decode(document, data).replace("\ufeff", "").rstrip("\x1a")
    if control := re.search(r"[\x00-\x08\x0e-\x1b]", text):
        raise document.error(
            f"the control character {control[0]!r} marks this as a binary or damaged file. "
            "Save it as plain text.",
            text.count("\n", 0, control.start()) + 1,
        )
    if not text.strip():
        raise document.error("the file is empty.")
    document.text = re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text
    return document


def _load(document: Document) -> bytes:
    path = Path(document.path).expanduser()
    if path.is_dir():
        raise document.error("this is a folder. Name a file.")
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise document.error("there is no such file.") from None
    except (OSError, ValueError) as error:
        raise document.error(f"the file cannot be opened ({error}).") from None
    # Some servers compress a .gz file again.
    for _ in range(2):
        for signature, name, opener in _COMPRESSIONS:
            if len(data) <= MAX_BYTES and re.match(signature, data):
                try:
                    with opener(io.BytesIO(data)) as stream:
                        data = stream.read(MAX_BYTES + 1)
                except (OSError, EOFError, zlib.error, lzma.LZMAError):
                    raise document.error(f"the {name} data is cut short or damaged.") from None
                document.notes.append(f"The file is compressed with {name}.")
    if len(data) > MAX_BYTES:
        raise document.error(f"it holds more than {MAX_BYTES >> 20} MiB, which is the limit.")
    return data


def _decode(document: Document, data: bytes) -> str:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = marked or document.options.encoding or _unmarked_utf16(data)
    # UTF-8 goes before an XML declaration, which editors leave as it was when they convert.
    for encoding in [known] if known else ["UTF-8", *_declared_encoding(data)]:
        try:
            text = data.decode(encoding)
        except (UnicodeError, LookupError) as error:
            if known:
                raise document.error(
                    f"the text is not valid {known}. Save it as UTF-8.",
                    data.count(b"\n", 0, getattr(error, "start", 0)) + 1,
                    "" if marked else "Or set `encoding` to the one it has.",
                ) from None
        else:
            document.notes.append(f"The encoding is {encoding}.")
            return text
    return _decode_western(document, data)


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) / 10 or min(even, odd) > max(even, odd) / 4:
        return None
    return "UTF-16LE" if odd > even else "UTF-16BE"


def _declared_encoding(data: bytes) -> list[str]:
    found = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!(?i:utf))([\w-]+)""", data)
    return [found[1].decode()] if found else []


def _decode_western(document: Document, data: bytes) -> str:
    text = data.decode("cp1252", errors="replace")
    if "\x00" in text:
        return text  # Refused as binary by the caller.
    if garbled := _GARBLED.search(text):
        raise document.error(
            "the text is not UTF-8, and as Windows-1252 it reads "
            f"{_word_at(text, garbled.start())}. Save it as UTF-8.",
            text.count("\n", 0, garbled.start()) + 1,
            "Or set `encoding`, for example to cp1250, cp1251, mac_roman or shift_jis.",
        )
    accent = next(index for index, letter in enumerate(text) if not letter.isascii())
    document.notes.append(
        f"The text is not UTF-8 and was read as Windows-1252, giving {_word_at(text, accent)}. "
        "If that is misspelt, set `encoding`."
    )
    return text


def _word_at(text: str, index: int) -> str:
    separators = r'[,;\t\r\n"<>]'
    before = re.split(separators, text[max(index - 20, 0) : index])[-1]
    return quoted(before + re.split(separators, text[index : index + 20])[0])
