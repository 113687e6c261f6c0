"""From bytes to text in UTF-8, and the refusal of what is not text."""

import codecs
import re

from mesoscale.formats.phrases import quoted
from mesoscale.formats.reading.document import Document

_BINARY_KINDS = [
    (rb"PK\x03\x04|\xd0\xcf\x11\xe0", "a workbook or a zip archive. Save the table as CSV"),
    (rb"(?s).{257}ustar[\x00 ]", "a tar archive. Unpack it and name the file inside"),
    (rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "a 7z, RAR or Zstandard archive. Unpack it"),
    (rb"\x80[\x02-\x05]", "a Python pickle, which is never loaded. Save the edges as CSV"),
    (rb"RD[XA]\d\n|X\n\x00\x00", "an R data file. Save the edges with write.csv"),
    (rb"ARROW1\x00", "a Feather file. Save the table as Parquet or CSV"),
    (rb"SQLite format 3", "an SQLite database. Save the table of edges as CSV"),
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


def decode(document: Document) -> None:
    """Turn the document's data into UTF-8."""
    for signature, kind in _BINARY_KINDS:
        if re.match(signature, document.data):
            raise document.error(f"this is {kind}.")
    document.data = _as_utf8(document, document.data).removeprefix(codecs.BOM_UTF8)
    if b"\n" not in document.data:
        document.data = document.data.replace(b"\r", b"\n")
    if fence := re.match(rb"\s*```\w*", document.data):  # As pasted from a page.
        document.data = document.data[fence.end() :].rstrip().removesuffix(b"```")
    if not document.head.strip() and not document.text.strip():
        raise document.error("the file is empty.")


def _as_utf8(document: Document, data: bytes) -> bytes:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = marked or document.options.encoding or _unmarked_utf16(data)
    if known in (None, "UTF-8") and _is_utf8(data):
        document.notes.append("The encoding is UTF-8.")
        return data
    # UTF-8 goes before an XML declaration, which editors leave as it was when they convert.
    for encoding in [known] if known else _declared_encoding(data):
        try:
            converted = data.decode(encoding).encode()
        except (UnicodeError, LookupError) as error:
            if known:
                raise document.error(
                    f"the text is not valid {known}. Save it as UTF-8.",
                    data.count(b"\n", 0, getattr(error, "start", 0)) + 1,
                    "" if marked else "Or set `encoding` to the one it has.",
                ) from None
        else:
            document.notes.append(f"The encoding is {encoding}.")
            return converted
    return _decode_western(document, data).encode()


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    # In blocks, since the whole text may take four times the memory of the file.
    decoder, block = codecs.getincrementaldecoder("utf-8")(), 2**20
    try:
        for start in range(0, len(data), block):
            decoder.decode(data[start : start + block], final=start + block >= len(data))
    except UnicodeError:
        return False
    return True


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
    accent = next(re.finditer(r"[^\x00-\x7f]", text)).start()
    document.notes.append("The encoding is Windows-1252.")
    document.warnings.append(
        f"The text is not UTF-8 and was read as Windows-1252, giving {_word_at(text, accent)}. "
        "If that is misspelt, set `encoding`."
    )
    return text


def _word_at(text: str, index: int) -> str:
    separators = r'[,;\t\r\n"<>]'
    before = re.split(separators, text[max(index - 20, 0) : index])[-1]
    return quoted(before + re.split(separators, text[index : index + 20])[0])
