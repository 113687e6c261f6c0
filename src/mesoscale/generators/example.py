"""A small network to try things on: twelve teams in three departments."""

from itertools import combinations, product

import numpy as np

DEPARTMENTS = ("design", "research", "sales")
TEAMS = "ABCD"
TEAM_SIZE = 10
# Of a tie inside a team, inside a department, and between departments.
PROBABILITIES = (0.9, 0.06, 0.005)


def example_edge_list(seed: int) -> str:
    """As CSV. A node's name, such as `sales-B7`, gives its department and team away."""
    rng = np.random.default_rng(seed)
    people = list(product(DEPARTMENTS, TEAMS, range(TEAM_SIZE)))
    lines = ["source,target"]
    for one, other in combinations(people, 2):
        distance = (one[:1] != other[:1]) + (one[:2] != other[:2])
        if rng.random() < PROBABILITIES[distance]:
            lines.append("{}-{}{},{}-{}{}".format(*one, *other))
    return "\n".join(lines) + "\n"
