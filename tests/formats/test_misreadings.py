"""Tables that invite a wrong reading, and the advice that each message gives."""

import networkx as nx
import pytest
from reading_support import read, refused, weights

RING = nx.relabel_nodes(nx.ring_of_cliques(3, 4), lambda node: node + 1)
PLAIN = dict.fromkeys(weights(RING), 1)
NAMES = ["Ada", "Ben", "Cy", "Dee", "Eli", "Fay", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lou"]
NAMED = dict.fromkeys(weights(nx.relabel_nodes(RING, dict(enumerate(NAMES, 1)))), 1)


def table(header, row):
    """`row` may use u and v, their names a and b, the row's number i, and a digit d."""
    return header + "".join(
        row.format(u=u, v=v, a=NAMES[u - 1], b=NAMES[v - 1], i=i, d=i * 5 % 7 + 1) + "\n"
        for i, (u, v) in enumerate(RING.edges)
    )


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (table("from,to,p1,p2\n", "199{d},200{d},{a},{b}"), NAMED),
        (table("a,b,start,end\n", "{a},{b},{d},1{d}"), NAMED),
        (table("tf,target,source\n", "{a},{b},curated"), NAMED),
        (table("id,friend1,friend2\n", "{i},{u},{v}"), PLAIN),
        (table("name_a,name_b,id_a,id_b\n", "{a},{b},{u},{v}"), NAMED),
        (table("protein1 protein2 fusion combined_score\n", "{a} {b} {d} 1"), NAMED),
        (table("# time i j\n", "{i}0 {u} {v}"), PLAIN),
        (table("", "{i}00 {u} {v} 1A 1A"), PLAIN),
        (table("", "{a} knows {b}"), NAMED),
        (table("", "['{a}', '{b}']"), NAMED),
        (table('"x" "y"\n', '"row{i}" "{a}" "{b}"'), NAMED),
        (table("12 21\n", "{u} {v} 1"), PLAIN),
    ],
)
def test_read_without_a_doubt(text, expected):
    assert weights(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "warning", "expected"),
    [
        (table("", "{u},{v}.0"), "one node", PLAIN),
        (table("", "{u},{v}") + "NA,3\n4,nan\n", "in place of a node", PLAIN),
        (table("u,v,w\n", "{u},{v},1") + "Total,,21\n", "totals", PLAIN),
        (table("u,v,time\n", "{u},{v},{d}"), "not used: 'time'", PLAIN),
        (table("post_id,reply_id\n", "{u},{v}"), "two kinds", PLAIN),
        (table("", "{a},{b}") + "Ada,2-Sep\n", "dates", NAMED | {"2-Sep-Ada": 1}),
        (table("", "{a},{b}") + "Ada,NA\n", "NA was taken for the name", NAMED | {"Ada-NA": 1}),
    ],
)
def test_a_guess_is_a_warning(text, warning, expected):
    with pytest.warns(UserWarning) as caught:
        assert weights(read(text)) == expected
    assert any(warning in str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("text", "message", "options", "expected"),
    [
        (table("u,v,distance_km\n", "{u},{v},{d}"), "`weight`", {"weight": False}, PLAIN),
        (table("u,v,q.value\n", "{u},{v},0.0{d}"), "`weight`", {"weight": False}, PLAIN),
        (table("", "{u} {v} {i}"), "`weight` to false", {"weight": False}, PLAIN),
        (table("", "{d},{a},{b}"), "column 1.*`weight`", {"weight": False}, NAMED),
        (table("12 12 21\n", "{u} {v} 1"), "`header` to true", {"header": True}, PLAIN),
        (table("who,whom\n", "{a},{b}"), "`header` to true", {"header": True}, NAMED),
        (table("", "{a},{b},{a}"), "`source` to 1", {"source": 1, "target": 2}, NAMED),
        (
            table("", "{a} {b}") + "Ada Ben Cy Dee\n",
            "`format` to adjacencylist",
            {"format": "adjacencylist"},
            NAMED,
        ),
        (
            "node,friends\n" + "".join(f'{u},"{list(RING[u])}"\n' for u in RING),
            "`format` to adjacencylist",
            {"format": "adjacencylist"},
            PLAIN,
        ),
        (
            "plant_id,bee_id\n1,1\n1,2\n2,1\n",
            "`format` to bipartite",
            {"format": "bipartite"},
            {"bee 1-plant 1": 1, "bee 2-plant 1": 1, "bee 1-plant 2": 1},
        ),
        (
            "1 0 0 1\n0 1 0 0\n0 0 0 0\n0 0 0 0\n0 0 1 0\n",
            "`format` to incidence",
            {"format": "incidence"},
            {f"column {j}-row {i}": 1 for i, j in [(1, 1), (1, 4), (2, 2), (5, 3)]},
        ),
    ],
)
def test_the_advice_of_a_refusal_works(text, message, options, expected):
    with refused(message):
        read(text)
    assert weights(read(text, **options)) == expected
    if "weight" not in options:
        with refused(message):
            read(text, weight=False)


def test_a_hub_that_may_be_no_name_is_kept_only_in_quotes():
    text = table("", "{a},{b}") + "".join(f"{name},NA\n" for name in NAMES)
    with refused("NA.*missing name.*double quotes"):
        read(text)
    assert read(text.replace("NA", '"NA"')).degree["NA"] == 12


def test_comments_above_groups_of_edges_are_not_lgl():
    text = "".join(f"# {u}\n" + "".join(f"{u} {v}\n" for v in RING[u]) for u in RING)
    assert weights(read(text)) == PLAIN
