"""Long edge lists, split by pyarrow, against the reader of rows."""

import gzip
import io
import random
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from reading_support import refused, with_file

from mesoscale.formats.account import account
from mesoscale.formats.inputs import read_entry
from mesoscale.formats.reading import readers, unpacking
from mesoscale.formats.reading.tables import long_lists

ROWS = 4500
NAMES = {
    "integers": str,
    "padded": "{:05}".format,
    "long": "an-identifier-of-many-bytes-{}".format,
    "accents": "Łódź{}".format,
    "far apart": lambda number: str(number * 6 * 10**6),
    "beyond 32 bits": lambda number: str(number * 10**7),
}


def rows(name=str, weight=lambda rng: str(rng.randint(1, 9) / 4), count=ROWS):
    rng = random.Random(0)
    return [[name(rng.randrange(700)), name(rng.randrange(700)), weight(rng)] for _ in range(count)]


def text(table, delimiter=",", header="source,target,weight\n", end="\n"):
    return header.replace(",", delimiter) + end.join(map(delimiter.join, table))


def with_line(line, content=None):
    lines = (content or text(rows())).split("\n")
    return "\n".join([*lines[:3000], line, *lines[3000:]])


def read(content, monkeypatch, long, **options):
    with monkeypatch.context() as patch:
        patch.setattr(long_lists, "FEWEST_LINES", 0 if long else 10**9)
        if long == "only":
            patch.setattr(readers, "read_cells", lambda *_: pytest.fail("read as rows"))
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
    "two kinds": text(rows(), header="user_id,item_id,rating\n"),
}


@pytest.mark.parametrize("name", SAVED)
def test_both_readers_agree(name, monkeypatch):
    fast, slow = (read(SAVED[name], monkeypatch, long) for long in ("only", False))
    assert fast.nodes == slow.nodes
    assert np.array_equal(fast.edges().pairs, slow.edges().pairs)
    assert np.array_equal(fast.edges().weights, slow.edges().weights)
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


def test_a_bare_return_ends_a_line(monkeypatch):
    content = with_line("a b 1\rc d 1", text(rows(count=9000), " "))
    assert {"a", "b", "c", "d"} < set(read(content, monkeypatch, True).nodes)


def test_a_line_of_counts_is_noticed_in_a_sample(monkeypatch):
    content = f"20000 {10 * ROWS}\n" + "".join(
        f"{i % 19997} {i % 19001}\n" for i in range(10 * ROWS)
    )
    with refused("numbers of nodes and edges"):
        read(content, monkeypatch, "only")
    assert "20000" not in read(content, monkeypatch, "only", header=True).nodes


@pytest.mark.parametrize(
    "name", [*NAMES, "snap", "windows", "aligned", "padded cells", "quoted", "decimal comma"]
)
def test_plain_lines_are_not_read_as_rows(name, monkeypatch):
    monkeypatch.setattr(long_lists, "_next_rows", lambda *_: pytest.fail("read as rows"))
    content = SAVED[name].removesuffix(",,\r\n").rstrip()
    assert read(content, monkeypatch, "only").size == 700


def test_lines_are_counted_past_comments_and_cells_of_several_lines(monkeypatch):
    table = [[*row, '"a\nb"' if index == 10 else "x"] for index, row in enumerate(rows())]
    table[4000][2] = "-1"
    content = with_line("# more\n", text(table, header="source,target,weight,note\n"))
    line = content[: content.index(",-1,")].count("\n") + 1
    with refused(f"line {line}: .*negative"):
        read(content, monkeypatch, "only")


def test_a_long_list_needs_neither_pandas_nor_numba_and_a_short_one_no_pyarrow(tmp_path):
    (tmp_path / "short.csv").write_text(SAVED["accents"])
    (tmp_path / "long.csv").write_text(with_line("# more", text(rows(count=100_001))))
    program = """
import sys
from mesoscale.formats.inputs import read_entry
for file in ("short.csv", "long.csv"):
    read_entry({"file": file})
    print(*sorted({"numba", "pandas", "pyarrow"} & set(sys.modules)), end=";")
"""
    command = [sys.executable, "-c", program]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == ";pyarrow;"


def test_an_archive_that_unpacks_past_the_limit_is_not_unpacked(monkeypatch):
    monkeypatch.setattr(unpacking, "MAX_BYTES", 10_000)
    monkeypatch.setattr(zipfile.ZipFile, "read", lambda *_: pytest.fail("unpacked"))
    content, packed = b"1 2\n" * 100_000, io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("edges.txt", content)
    for data in (packed.getvalue(), gzip.compress(content)):
        with refused("limit"):
            read(data, monkeypatch, False)
