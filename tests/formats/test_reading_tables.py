"""Edge lists and matrices, as people save them."""

import bz2
import gzip
import lzma

import pytest
from reading_support import notes, read, refused, weights

from mesoscale.formats.reading import read_network

CLEAN = "Source,Target,Weight\nSão Paulo,NA,1.5\nNA,007,2\n007,São Paulo,0.25\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
    },
    **{module.__name__: module.compress(CLEAN.encode()) for module in [gzip, bz2, lzma]},
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "blank lines": "\n" + CLEAN.replace("\n", "\n\n") + ",,\n",
    "semicolons": SEMICOLONS,
    "excel hint": "sep=;\n" + SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "spaces": SEMICOLONS.replace(";", "  ").replace("São Paulo", '"São Paulo"'),
    "padded": CLEAN.replace(",", " , "),
    "header case": CLEAN.replace("Source,Target,Weight", "SOURCE,target, weight "),
    "commented header": "# flights\n# " + CLEAN,
    "no header": CLEAN.split("\n", 1)[1],
    "own header": CLEAN.replace("Source,Target,Weight", "city,partner,flights"),
    "title": "Flights from Brazil to anywhere\n\n" + CLEAN,
    "title with comma": "Flights, 2024\nExported;today\n" + SEMICOLONS,
    "empty margins": ",Flights,,,\n" + "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "code fence": f"```csv\n{CLEAN}```\n",
    "joined files": CLEAN.replace("NA,007", "\ufeffSource,Target,Weight\nNA,007"),
    "invisible difference": CLEAN.replace("007,São Paulo", "007,Sa\u0303o\xa0Paulo"),
    "gephi": "Id,Weight,Target,Type,Source\n0,1.5,NA,Directed,São Paulo\n"
    "1,2,007,Directed,NA\n2,.25,São Paulo,Directed,007\n",
    "r": '"a" "b" "w"\n"1" "São Paulo" "NA" 1.5\n"2" "NA" "007" 2\n"3" "007" "São Paulo" 0.25\n',
    "pandas": ",0,1,2\n0,São Paulo,NA,1.5\n1,NA,007,2\n2,007,São Paulo,0.25\n",
    "matrix": ",São Paulo,NA,007\nSão Paulo,0,1.5,.25\nNA,1.5,0,2\n007,.25,2,0\n",
    "matrix, title": "Ties, 2024\n;São Paulo;NA;007\nSão Paulo;0;1,5;,25\nNA;1,5;0;2\n007;,25;2;0",
    "matrix, reordered": "from/to,na,007,SÃO PAULO\nSão Paulo,1.5,.25,0\nNA,0,2,1.5\n007,2,0,.25\n",
    "matrix, triangle": ",São Paulo,NA,007\nSão Paulo,-,1.5,.25\nNA,,-,2\n007,,,-\n",
    "matrix, r": 'São.Paulo NA X007\n"São Paulo" 0 1.5 .25\nNA 1.5 0 2\n007 .25 2 0\n',
    "matrix, header only": "São Paulo,NA,007\n0,1.5,.25\n1.5,0,2\n.25,2,0\n",
}


@pytest.mark.parametrize("name", SAVED)
def test_every_way_of_saving_gives_the_same_graph(name):
    graph = read(SAVED[name])
    assert list(graph) == ["São Paulo", "NA", "007"]
    assert weights(graph) == {"NA-São Paulo": 1.5, "007-NA": 2, "007-São Paulo": 0.25}


PATH = {"1-2": 1, "2-3": 1}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\nb a\na b\n", {"a-b": 1}),
        ("a b 2\nb a 2\nb c 3\nc b 3\nc c 5\n", {"a-b": 2, "b-c": 3, "c-c": 5}),
        ("a b 2\nb a 2\nb b 5\nb b 5\n", {"a-b": 2, "b-b": 5}),
        ("a b 2\nb a 2\nb c 3\n", {"a-b": 4, "b-c": 3}),
        ("a b 2\nb a 1\na b 4\n", {"a-b": 7}),
        ("a b 0\nb c 1\n", {"b-c": 1}),
        ("a,b\nc,d\n", {"a-b": 1, "c-d": 1}),
        ("node1,node2\nnode3,node4\n", {"node1-node2": 1, "node3-node4": 1}),
        ("gene1,gene2\nTP53,MDM2\n", {"MDM2-TP53": 1}),
        ("my own little network\n1 2\n2 3\n2 1\n", PATH),
        ("#edges\n1 2 # first\n#5 6\n2\t3\n3 2\n", PATH),
        ("Source,Target,Year\n1,2,1999\n2,3,2001\n", PATH),
        ("1\t2\n" * 300 + "2 3\n", PATH),
        ("0 1\n1 2\n2 0\n", {"0-1": 1, "1-2": 1, "0-2": 1}),
        ("of,the\nthe,to\nfrom,to\nto,of\n", {"of-the": 1, "the-to": 1, "from-to": 1, "of-to": 1}),
        ("userId,movieId,rating\n1,1,4\n", {"movie 1-user 1": 4}),
        ("1 2 {}\n2 3 {}\n", PATH),
        ("1 2 {'weight': np.float64(2.5), 'kind': 'a, b'}\n", {"1-2": 2.5}),
        ("1 2\t3\t1200000000\n2 3\t1\t1200000001\n", {"1-2": 3, "2-3": 1}),
        ("% bip unweighted\n1 1\n1 2\n", {"left 1-right 1": 1, "left 1-right 2": 1}),
        ("#tag,#other\nann,#tag\n", {"#other-#tag": 1, "#tag-ann": 1}),
        ('from,to\n"Lee, A","O""Neil"\n', {'Lee, A-O"Neil': 1}),
        ("Lee, A;Ray, B\nRay, B;Fox, C\n", {"Lee, A-Ray, B": 1, "Fox, C-Ray, B": 1}),
        ("from,to,tags\n1,2,x;y\n2,3,y;z\n", PATH),
        ('from,to,note\n1,2,"two\n# lines"\n2,3,\n', PATH),
        ("a;b;1.234,5\nb;c;1,234\n", {"a-b": 1234.5, "b-c": 1.234}),
        ("0 1 0 0\n1 0 1 0\n0 0 0 0\n0 0 0 0\n", PATH),
        ("0 3 1 2\n3 0 0 0\n1 0 0 0\n2 0 0 0\n", {"1-2": 3, "1-3": 1, "1-4": 2}),
        (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", PATH),
        ("0,1,2,3\n0,0,0,0\n0,0,1,0\n0,1,0,1\n0,0,1,0\n", PATH),
        (",a,b,c\na,,2,\nb,3,,\nc,1,,4\n", {"a-b": 5, "a-c": 1, "c-c": 4}),
    ],
)
def test_read_without_options(text, expected):
    assert weights(read(text)) == expected


@pytest.mark.parametrize(
    ("content", "message", "options", "expected"),
    [
        ("0 1 1\n1 0 0\n1 0 0\n", "`format`", {"format": "matrix"}, {"1-2": 1, "1-3": 1}),
        ("1 2\n2 3\n", "`format`", {"format": "edgelist"}, PATH),
        ("person,friend\nann,bob\n", "line 1.*`header`", {"header": True}, {"ann-bob": 1}),
        ("ann,bob\ncy,dee\n", "`header`", {"header": False}, {"ann-bob": 1, "cy-dee": 1}),
        ("3 4\n1 2\n2 1\n2 3\n3 2\n", "nodes and edges", {"header": True}, PATH),
        ("1 2 1200000000\n2 3 1200000007\n", "times", {"weight": False}, PATH),
        ("a b 1 7\n", "`weight`", {"weight": 4}, {"a-b": 7}),
        ("from,to,km\n1,2,5\n2,3,6\n", "'km'.*`weight`", {"weight": False}, PATH),
        ("from,to,calls,texts\na,b,1,2\n", "`weight`", {"weight": "Texts"}, {"a-b": 2}),
        ("a b -1\n", "(?s)line 1.*negative.*`weight`", {"weight": False}, {"a-b": 1}),
        ("a\tb\t1,234\n", "line 1.*`decimal`", {"decimal": "."}, {"a-b": 1234}),
        ("a;b;1.234\n", "`decimal`", {"decimal": "."}, {"a-b": 1.234}),
        ("1:2\n2:3\n", "`delimiter`", {"delimiter": ":", "format": "edgelist"}, PATH),
        ("k,p,q\nx,a,b\ny,b,c\n", "`", {"source": "p", "target": "q"}, {"a-b": 1, "b-c": 1}),
        ("Иван,a,1".encode("cp1251"), "`encoding`", {"encoding": "cp1251"}, {"a-Иван": 1}),
        ("Michał,a,1\nWałcz,a,1".encode("cp1250"), "`encoding`", {"encoding": "cp1250"}, None),
    ],
)
def test_ambiguity_is_refused_and_the_option_settles_it(content, message, options, expected):
    with refused(message):
        read(content)
    graph = read(content, **options)
    assert expected is None or weights(graph) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("# nothing\n", "no data"),
        ("Source,Target\n", "no edges"),
        ("a a 1\n", "only self-loops"),
        ("a b 0\n", "no edges"),
        ("a,b,1\n\nb,c,\n", "line 3.*missing"),
        ("a,b\nb,c,1\nc,d,1\n", "line 1.*missing"),
        ("a,b,heavy\nb,c,1\n", "line 1.*not a number"),
        ("a,b,1\nb,c,inf\n", "line 2.*not a number"),
        ("a,b,1e999\n", "too large"),
        ("a;b;1.5\nb;c;2,5\n", "line 2.*decimal mark"),
        ("from,to\na,b\nc", "line 3.*two nodes"),
        ("from,to,weight\na,b,1,5\n", "line 2.*4 columns"),
        ('from,to\na,"b\nc,d\n', "line 2.*never closed"),
        ("from,to,weight,weight\na,b,1,2\n", "several columns"),
        ("Target,Type,Weight\na,Directed,1\n", "`source` and `target`"),
        ("ann,1.5\nbob,2\ncy,3\n", "`source` and `target`"),
        ("user,tag\n#a,x\nbob,x\n", "line 2.*comment"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "2 rows and 3 columns"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0", "line 4.*1 of its 3"),
        (",a,b,c\na,0,1,0\nb,1,0,\nc,0,1,0\n", "line 3.*missing"),
        (",a,b\nx,0,1\ny,1,0\n", "same nodes"),
        (",a,a\na,0,1\na,1,0\n", "used twice"),
        ("# Nodes: 4847571 Edges: 68993773\n0 1\n", "GB of memory"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut short"),
        (b"PK\x03\x04\x14\x00", "Excel"),
        (bytes(range(256)), "binary"),
        ("é,b,1\n".encode() + "é,c,1\n".encode("cp1252"), "not UTF-8"),
        ('{"nodes": []}', "JSON"),
        ("<!DOCTYPE html><html>", "web page"),
    ],
)
def test_faults_are_named(content, message):
    with refused(message):
        read(content)


@pytest.mark.parametrize(("rule", "weight"), [("sum", 6), ("mean", 3), ("max", 4)])
def test_repeated_overrides_the_merge(rule, weight):
    assert weights(read("a b 2\nb a 4\n", repeated=rule)) == {"a-b": weight}


def test_repeats_can_be_counted_in_an_unweighted_file():
    assert weights(read("a b\nb a\na b\n", repeated="sum")) == {"a-b": 3}


def test_notes_say_how_the_file_was_read():
    graph = read("Ties\nfrom,to,calls\né,b,1\nb,é,2\nb,b,1\nB,d,0\n".encode("cp1252"))
    for part in [
        "edge list separated by commas",
        "Windows-1252",
        "'Ties', was skipped",
        "differ only in case",
        "Weights come from column 'calls'",
        "1 edge of weight 0",
        "1 pair listed both ways: their weights are added up",
        "4 nodes, 1 edge between different nodes and 1 self-loop",
        "3 connected components",
    ]:
        assert part in notes(graph)


@pytest.mark.parametrize(
    "options",
    [
        {"format": "csv"},
        {"weight": 0},
        {"weight": 3.0},
        {"weight": "absent"},
        {"weight": "Source"},
        {"source": 9},
        {"header": "yes"},
        {"delimiter": ",,"},
        {"decimal": ";"},
        {"encoding": "hex"},
        {"repeated": ["sum"]},
    ],
    ids=str,
)
def test_wrong_options_are_named(options):
    with refused(f"`{next(iter(options))}`"):
        read(CLEAN, **options)


def test_paths_that_are_not_files(tmp_path):
    for path, message in [(tmp_path, "folder"), (tmp_path / "a", "no such file"), (3, "path")]:
        with refused(message):
            read_network(path)


def test_compressed_data_is_not_unpacked_beyond_the_limit(monkeypatch):
    monkeypatch.setattr("mesoscale.formats.reading.unpacking.MAX_BYTES", 1000)
    with refused("limit"):
        read(gzip.compress(b"1 2\n" * 1000))
