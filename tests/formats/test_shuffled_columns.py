"""Random networks among ids, times and relations, in any order: read rightly or refused."""

import random

import networkx as nx
import pytest
from reading_support import read, weights

from mesoscale.core.errors import MesoscaleError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

END_NAMES = [
    ("source", "target"),
    ("From", "To"),
    ("user_a", "user_b"),
    ("gene1", "gene2"),
    ("u", "v"),
    ("caller", "callee"),
    ("author", "coauthor"),
    ("left", "right"),
    ("origin_code", "dest_code"),
    ("Absender", "Empfänger"),
]
NODE_NAMES = [
    lambda rng, node: str(node),
    lambda rng, node: str(node + 1),
    lambda rng, node: str(7000 + 13 * node),
    lambda rng, node: f"n{node}",
    lambda rng, node: "".join(rng.choice("bdklmnrst") + rng.choice("aeiou") for _ in range(4)),
]
# Headings, and the cell of row i.
IDS = (
    ["id", "edge_id", "pubmed_id", "entry", "ticket_no"],
    [
        lambda rng, i: i,
        lambda rng, i: 5001 + i,
        lambda rng, i: rng.randrange(10**7, 4 * 10**7),
        lambda rng, i: f"e{i}",
    ],
)
TIMES = (
    ["timestamp", "time", "date", "year", "created_at"],
    [
        lambda rng, i: 1_600_000_000 + rng.randrange(10**7),
        lambda rng, i: 600 + 300 * (i // 2),
        lambda rng, i: rng.randint(1990, 2024),
        lambda rng, i: 20210300 + rng.randint(1, 28),
        lambda rng, i: f"2021-03-{rng.randint(1, 28):02}",
    ],
)
RELATIONS = (
    ["type", "relation", "interaction", "channel"],
    [
        lambda rng, i: "pp",
        lambda rng, i: rng.choice(["friend", "colleague", "kin"]),
    ],
)
WEIGHTS = (
    ["weight", "Weight", "count", "strength", "score"],
    [
        lambda rng, i: rng.randint(1, 9),
        lambda rng, i: rng.randint(1, 400) / 8,
    ],
)


def random_case(seed, header):
    """A file's text, and the weights by pair that it holds."""
    rng = random.Random(seed)
    size = rng.randint(12, 70)
    graph = rng.choice(
        [
            lambda: nx.gnm_random_graph(size, rng.randint(2, 4) * size, seed=seed),
            lambda: nx.barabasi_albert_graph(size, 2, seed=seed),
            lambda: nx.ring_of_cliques(size // 4, 4),
        ]
    )()
    name = rng.choice(NODE_NAMES)
    names = {node: name(rng, node) for node in graph}
    edges = [[names[end] for end in edge] for edge in graph.edges]
    if rng.random() < 0.5:
        edges = [rng.sample(edge, 2) for edge in rng.sample(edges, len(edges))]
    columns = list(zip(rng.choice(END_NAMES), zip(*edges, strict=True), strict=True))
    strengths = [1] * len(edges)
    for kind in (IDS, TIMES, RELATIONS, WEIGHTS):
        if rng.random() < 0.5:
            heading, cell = map(rng.choice, kind)
            columns.append((heading, [cell(rng, i) for i in range(len(edges))]))
            strengths = columns[-1][1] if kind is WEIGHTS else strengths
    rng.shuffle(columns)
    rows = zip(*([heading] * header + list(cells) for heading, cells in columns), strict=True)
    delimiter = rng.choice(",\t ")
    expected = {"-".join(sorted(edge)): value for edge, value in zip(edges, strengths, strict=True)}
    return "\n".join(delimiter.join(map(str, row)) for row in rows), expected


@pytest.mark.parametrize(("header", "least_share_read"), [(True, 0.9), (False, 0.5)])
def test_none_is_misread(header, least_share_read):
    seeds, rightly = range(250), 0
    for seed in seeds:
        text, expected = random_case(seed, header)
        try:
            graph = read(text)
        except MesoscaleError as refusal:
            assert "`" in str(refusal), "it names no option"
        else:
            assert weights(graph) == expected, text[:200]
            rightly += 1
    assert rightly >= least_share_read * len(seeds)
