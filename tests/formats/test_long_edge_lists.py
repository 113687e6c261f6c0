"""The compiled parser against the reader of rows, which shares none of its splitting."""

import gzip
import io
import random
import zipfile

import numpy as np
import pytest
from reading_support import refused, with_file

from mesoscale.formats.account import account
from mesoscale.formats.inputs import read_entry
from mesoscale.formats.reading import readers, unpacking
from mesoscale.formats.reading.tables import long_lists, scanner

ROWS = 4500
NAMES = {
    "integers": str,
    "padded": "{:05}".format,
    "long": "an-identifier-of-many-bytes-{}".format,
    "accents": "Łódź{}".format,
}


def rows(name=str, weight=lambda rng: str(rng.randint(1, 9) / 4), count=ROWS):
    rng = random.Random(0)
    return [[name(rng.randrange(700)), name(rng.randrange(700)), weight(rng)] for _ in range(count)]


def text(table, delimiter=",", header="source,target,weight\n", end="\n"):
    return header.replace(",", delimiter) + end.join(map(delimiter.join, table))


def with_line(line, content=None):
    lines = (content or text(rows())).split("\n")
    return "\n".join([*lines[:3000], line, *lines[3000:]])


def read(content, monkeypatch, compiled, **options):
    with monkeypatch.context() as patch:
        patch.setattr(long_lists, "FEWEST_LINES", 0 if compiled else 10**9)
        if compiled == "only":
            patch.setattr(readers, "read_cells", lambda *_: pytest.fail("not compiled"))
        return with_file(content, lambda path: read_entry({"file": path, "read": options}))


SAVED = {
    **{kind: text(rows(name)) for kind, name in NAMES.items()},
    "no header": text(rows(), " ", ""),
    "snap": "# Directed\n# FromNodeId\tToNodeId\n" + text([r[:2] for r in rows()], "\t", ""),
    "windows": text(rows(), end="\r\n") + "\r\n,,\r\n",
    "aligned": text(rows(), " \t  ", "", end=" \n  "),
    "padded cells": text(rows(NAMES["accents"]), " , "),
    "quoted": text(rows('"Lee, ""{}"""'.format)),
    "decimal comma": text(rows(), ";").replace(".", ","),
    "thousands": text(rows(weight=lambda rng: f"{rng.randint(1, 9999) / 2:,}"), "\t"),
    "exponents": text(rows(weight=lambda rng: f"{rng.randint(1, 999) * 1e-7:.18e}")),
    "titles and margins": "Ties in 2024\n\n,from,to,weight,\n"
    + text([["", *r, ""] for r in rows()], header=""),
    "other columns": text(
        [[str(i), w, '"a\nb"' if i == 2500 else "x", u, v] for i, (u, v, w) in enumerate(rows())],
        header=",weight,note,to,from\n",
    ),
    "row names": text([[f'"{2 * i}"', *r] for i, r in enumerate(rows())], " ", '"a","b","w"\n'),
    "comments": with_line("# more\n\n% and more"),
    "joined files": with_line("\ufeffsource,target,weight"),
    "float ids": text([[u, f"{v}.0", w] for u, v, w in rows()]),
    "missing ends": with_line("NA,3,1"),
    "two kinds": text(rows(), header="user_id,item_id,rating\n"),
}
# The compiled parser may leave these to the reader of rows.
IRREGULAR = {
    "007 beside 7": with_line("007,7,1"),
    "hexadecimal": with_line("0x10,16,1"),
    "signed ids": with_line("+7,-0,1"),
    "doubled returns": text(rows(), end="\r\r\n"),
    "blank lines": text(rows(), end="\n\n"),
    "padded quotes": text(rows('"Lee {}"'.format), ", "),
    "aligned quotes": text(rows('"Lee  {}"'.format), "   "),
    "stray quotes": with_line('"a"b 5" 1', text(rows(), " ")),
    "a comment like a row": with_line("% 1 2", text(rows(), " ")),
    "a comment after a row": with_line("1 2 3 # more", text(rows(), " ")),
    "spaces among tabs": with_line("1 2 3", text(rows(), "\t")),
    "hashtags": text(rows("#tag{}".format)),
    "ragged": text([r + ["x"] * (r[0] < "3") for r in rows()], header="from,to,weight,note\n"),
    "a bare return": with_line("a b 1\rc d 1", text(rows(), " ")),
}


@pytest.mark.parametrize("name", SAVED | IRREGULAR)
def test_both_readers_agree(name, monkeypatch):
    content, first = (SAVED | IRREGULAR)[name], name in IRREGULAR or "only"
    fast, slow = (read(content, monkeypatch, compiled) for compiled in (first, False))
    assert fast.nodes == slow.nodes
    assert np.array_equal(fast.edges().pairs, slow.edges().pairs)
    np.testing.assert_allclose(
        fast.edges().weights, slow.edges().weights, 5e-16 * (name == "exponents")
    )
    assert sorted(account(fast)) == sorted(account(slow))
    assert fast.about.warnings == slow.about.warnings


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1,2,heavy", "'heavy' is not a number"),
        ("1,2,", "missing"),
        ("1,2,1e999", "too large"),
        ("1,2,-1", "negative"),
        ("1", "two nodes"),
        ("1,2,3,4", "4 columns"),
        ('1,"2,3', "never closed"),
        ("1,\x002,3", "control character"),
    ],
)
def test_a_faulty_row_is_found(line, message, monkeypatch):
    with refused(f"line 3001: .*{message}"):
        read(with_line(line), monkeypatch, True)


def test_a_line_of_counts_is_noticed_in_a_sample(monkeypatch):
    content = f"20000 {10 * ROWS}\n" + "".join(
        f"{i % 19997} {i % 19001}\n" for i in range(10 * ROWS)
    )
    with refused("numbers of nodes and edges"):
        read(content, monkeypatch, "only")
    assert "20000" not in read(content, monkeypatch, "only", header=True).nodes


def test_the_table_of_names_grows():
    names = [f"n{number}" for number in range(150_000)]
    data = "".join(f"{name},{names[number // 2]}\n" for number, name in enumerate(names)).encode()
    scanned = scanner.scan(data, 0, 1, len(names), scanner.Layout(ord(","), 2, [0, 1]), "")
    assert scanned.names == names
    assert scanned.ends.tolist() == [[number, number // 2] for number in range(len(names))]


def test_an_archive_that_unpacks_past_the_limit_is_not_unpacked(monkeypatch):
    monkeypatch.setattr(unpacking, "MAX_BYTES", 10_000)
    monkeypatch.setattr(zipfile.ZipFile, "read", lambda *_: pytest.fail("unpacked"))
    content, packed = b"1 2\n" * 100_000, io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("edges.txt", content)
    for data in (packed.getvalue(), gzip.compress(content)):
        with refused("limit"):
            read(data, monkeypatch, False)
