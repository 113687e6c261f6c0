"""The formats and reading options that the manual of release 1.1.0 (commit 6b8c231) added.

Frozen: if a change breaks it, mend the change.
"""

import bz2
import lzma
import zipfile

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

from mesoscale import MesoscaleError, read_network

PATH = {("1", "2"): 1, ("2", "3"): 1, ("3", "4"): 1}
WEIGHTED = PATH | {("1", "2"): 2.5}
TABLE = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 4], "weight": [2.5, 1, 1]})
MATRIX = np.diag([2.5, 1, 1], 1) + np.diag([2.5, 1, 1], -1)
TEXTS = {
    "adjacencylist": ("1: 2\n2: 1 3\n3: 2 4\n4: 3\n", PATH),
    "sif": ("2 pp 1 3\n3 pp 4\n", PATH),
    "json": (
        '{"nodes": [{"id": "1"}, {"id": "2"}, {"id": "3"}, {"id": "4"}], "links": ['
        '{"source": "1", "target": "2", "weight": 2.5}, '
        '{"source": "2", "target": "3", "weight": 1}, '
        '{"source": "3", "target": "4", "weight": 1}]}',
        WEIGHTED,
    ),
    "dot": ("graph { edge [weight=1]; 1 -- 2 [weight=2.5]; 2 -- 3 -- 4 }", WEIGHTED),
    "gdf": (
        "nodedef>name VARCHAR\n1\n2\n3\n4\n"
        "edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE\n1,2,2.5\n2,3,1\n3,4,1\n",
        WEIGHTED,
    ),
    "tgf": ("1\n2\n3\n4\n#\n1 2\n2 3\n3 4\n", PATH),
    "lgl": ("# 1\n2 2.5\n# 2\n3\n# 3\n4\n", WEIGHTED),
    "metis": ("4 3\n2\n1 3\n2 4\n3\n", PATH),
    "dimacs": ("p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n", PATH),
    "bipartite": (
        "student,course\n1,1\n2,1\n",
        {("course 1", "student 1"): 1, ("course 1", "student 2"): 1},
    ),
    "incidence": (",x,y,z\na,1,0,2\nb,0,1,0\n", {("a", "x"): 1, ("a", "z"): 2, ("b", "y"): 1}),
}


def edges(path, **options):
    graph = read_network(path, **options)
    return {tuple(sorted(ends)): weight for *ends, weight in graph.edges(data="weight")}


def write_zip(path, **tables):
    with zipfile.ZipFile(path, "w") as archive:
        for name, table in tables.items():
            archive.writestr(f"{name}.csv", table.to_csv(index=False))


def write_h5ad(path):
    with h5py.File(path, "w") as file:
        file.attrs["encoding-type"] = "anndata"
        for axis, names in (("obs", list("1234")), ("var", ["gene"])):
            file[f"{axis}/_index"] = names
            file[axis].attrs["_index"] = "_index"
        for part in ("data", "indices", "indptr"):
            file[f"obsp/connectivities/{part}"] = getattr(sparse.csr_array(MATRIX), part)
        file["obsp/connectivities"].attrs.update({"encoding-type": "csr_matrix", "shape": (4, 4)})


WRITERS = {
    "xlsx": lambda path: TABLE.to_excel(path, index=False),
    "parquet": TABLE.to_parquet,
    "npy": lambda path: np.save(path, MATRIX),
    "npz": lambda path: sparse.save_npz(path, sparse.csr_array(MATRIX)),
    "mat": lambda path: io.savemat(path, {"ties": MATRIX}),
    "h5ad": write_h5ad,
    "zip": lambda path: write_zip(path, ties=TABLE),
    "bz2": lambda path: path.write_bytes(bz2.compress(TABLE.to_csv(index=False).encode())),
    "xz": lambda path: path.write_bytes(lzma.compress(TABLE.to_csv(index=False).encode())),
}


@pytest.mark.parametrize("name", TEXTS)
def test_each_new_text_format(name, tmp_path):
    text, expected = TEXTS[name]
    (path := tmp_path / "network").write_text(text)
    assert edges(path, format=name) == expected


@pytest.mark.parametrize("name", ["json", "dot", "gdf", "tgf", "lgl", "dimacs"])
def test_a_format_that_declares_itself_needs_no_name(name, tmp_path):
    text, expected = TEXTS[name]
    (path := tmp_path / f"network.{name}").write_text(text)
    assert edges(path) == expected


@pytest.mark.parametrize("ending", WRITERS)
def test_each_binary_file(ending, tmp_path):
    WRITERS[ending](path := tmp_path / f"network.{ending}")
    graph = read_network(path)
    assert len(graph) == 4
    # The manual does not say from where the rows of a binary matrix are counted.
    nodes = dict(zip(graph, "1234", strict=True))
    assert {(nodes[a], nodes[b]): w for a, b, w in graph.edges(data="weight")} == WEIGHTED


def test_part_names_a_file_a_sheet_or_a_variable(tmp_path):
    other = TABLE.assign(weight=7)
    write_zip(tmp_path / "both.zip", first=other, second=TABLE)
    assert edges(tmp_path / "both.zip", part="second.csv") == WEIGHTED
    with pd.ExcelWriter(tmp_path / "both.xlsx") as book:
        other.to_excel(book, sheet_name="first", index=False)
        TABLE.to_excel(book, sheet_name="second", index=False)
    assert edges(tmp_path / "both.xlsx", part="second") == WEIGHTED
    np.savez(tmp_path / "both.npz", first=7 * MATRIX, second=MATRIX)
    assert sorted(edges(tmp_path / "both.npz", part="second").values()) == [1, 1, 2.5]


def test_a_frame_takes_the_reading_options():
    calls = pd.DataFrame({"x": ["a", "b"], "y": ["b", "a"], "calls": [2, 1], "minutes": [30, 10]})
    assert edges(calls, source="x", target="y", weight="minutes", repeated="max") == {
        ("a", "b"): 30
    }


def test_negative_weights_need_a_meaning(tmp_path):
    (path := tmp_path / "ties.csv").write_text("source,target,weight\na,b,2\nb,c,-3\n")
    with pytest.raises(MesoscaleError, match="negative"):
        read_network(path)
    assert edges(path, negative="signed") == {("a", "b"): 2, ("b", "c"): -3}
    assert edges(path, negative="absolute") == {("a", "b"): 2, ("b", "c"): 3}
    assert edges(path, negative="drop") == {("a", "b"): 2}


def test_a_correlation_matrix_loses_its_diagonal(tmp_path):
    (path := tmp_path / "corr.csv").write_text(",a,b,c\na,1,.5,-.2\nb,.5,1,.1\nc,-.2,.1,1\n")
    assert edges(path, negative="signed") == {("a", "b"): 0.5, ("a", "c"): -0.2, ("b", "c"): 0.1}


def test_a_guess_is_a_warning(tmp_path):
    TABLE.rename(columns={"weight": "apples"}).to_csv(path := tmp_path / "ties.csv", index=False)
    with pytest.warns(UserWarning, match="apples"):
        assert edges(path) == WEIGHTED
