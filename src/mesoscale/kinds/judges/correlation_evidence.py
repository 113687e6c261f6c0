"""Whether a correlation matrix has groups at all.

Rewiring would find them in pure noise: if a follows b by chance, and b follows c, then a follows
c. So the matrix must have sharper blocks than two kinds of correlation matrix without groups.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from mesoscale.core.parallel import checkpoint
from mesoscale.kinds.judges import constants
from mesoscale.kinds.judges.correlation_copies import Copies, common_loadings, without_factor
from mesoscale.kinds.judges.judge import Evidence, scores_by_chance, z_scores
from mesoscale.optimise.problem import Problem, local_search


class Blocks(NamedTuple):
    saving: float  # in bits a series, for describing the matrix by blocks of equal entries
    strongest: float  # the most that a series has with the others of its block, in all, on average


def fit_length(noise: float, ordered_pairs: int) -> float:
    """Of entries that lie about their fitted values with the variance `noise`, less a constant."""
    return float(ordered_pairs / 4 * np.log(noise))


def grouping_length(sizes: np.ndarray) -> float:
    """Of who is in which group, and of each group's size. Those in none are told as one lot."""
    groups, alone = sizes[sizes > 1], np.count_nonzero(sizes == 1)
    ways = gammaln(sizes.sum() + 1) - gammaln(groups + 1).sum() - gammaln(alone + 1)
    return float(ways - gammaln(len(groups) + 1) + 2 * np.log(groups).sum())


def compare_with_chance(matrix: np.ndarray, given: np.ndarray, seed: int) -> Evidence:
    """`matrix` is what became of the correlations `given`, and the same becomes of each copy."""
    rng, treated = np.random.default_rng(seed), _treatment(matrix, given)
    copies, found = Copies(given, rng), _blocks(matrix, rng)

    def against(source: Iterator[np.ndarray], measures: int) -> tuple[bool, str]:
        def score_copies(numbers: range) -> list[tuple[float, ...]]:
            return [_blocks(treated(next(source)), rng)[:measures] for _ in numbers]

        own = np.array(found[:measures])
        random = scores_by_chance(own, score_copies, constants.HOPELESS_Z)
        wins = (z_scores(own, random) > constants.SIGNIFICANT_Z) & (own > random.max(axis=0))
        savings = random[:, 0]
        figures = f"{savings.mean():z.2f} ± {savings.std(ddof=1):.2f} in {len(random)} matrices"
        return bool(wins.any() and found.saving > constants.LEAST_BLOCK_SAVING), figures

    beaten, figures = against(copies.turned(), measures=1)
    factor = ", beside the factor that all series share," * bool(common_loadings(matrix).any())
    grounds = (
        f"groups{factor} shorten a description of its correlations by {found.saving:z.2f} bits a "
        f"series, against {figures} with the same eigenvalues and random eigenvectors"
    )
    if beaten:
        # Outliers make many small groups, so one that is larger than theirs also counts.
        beaten, figures = against(copies.with_outliers(), measures=2)
        grounds += f", and {figures} of independent series with outliers"
    return Evidence(beaten, grounds)


def _treatment(matrix: np.ndarray, given: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """What reading did: negative entries were kept, dropped or turned, and weights kept or not."""
    lowest = given.argmin()
    factor = -np.sign(matrix.flat[lowest]) if given.flat[lowest] < -1e-6 else 1.0
    unweighted = np.isin(matrix, (-1, 0, 1)).all()

    def treated(copy: np.ndarray) -> np.ndarray:
        copy = np.where(copy < 0, factor * copy, copy)
        return np.sign(copy) if unweighted else copy

    return treated


def _blocks(matrix: np.ndarray, rng: np.random.Generator) -> Blocks:
    """The best that a quick search finds. It is the same search for the matrix and its copies."""
    checkpoint()
    nodes, pairs = len(matrix), ~np.eye(len(matrix), dtype=bool)
    entries = without_factor(matrix, common_loadings(matrix))[pairs]
    # A spread below this is rounding, and the error of the factor's fit.
    entries = (entries - entries.mean()) / max(entries.std(), 1e-4)
    columns = np.broadcast_to(np.arange(nodes, dtype=np.int32), pairs.shape)[pairs]
    starts, ones = np.arange(nodes + 1) * (nodes - 1), np.ones(nodes)
    graph = Problem(starts, columns, entries.astype(np.float32), np.zeros((nodes, 1)))
    high, found = np.partition(entries, -nodes)[-nodes], []
    for threshold in constants.BLOCK_THRESHOLDS:
        problem = graph.with_null(threshold * high * ones, ones)
        labels = local_search(problem, problem.singletons(), rng, refine=False)[0]
        sums, _, sizes = problem.aggregated(labels).node_data.T
        inside = sizes * (sizes - 1)
        explained = (sums**2 / np.maximum(inside, 1)).sum()
        explained += sums.sum() ** 2 / max(len(entries) - inside.sum(), 1)
        length = fit_length(max(1 - explained / len(entries), 1e-6), len(entries))
        saving = -(length + grouping_length(sizes)) / np.log(2) / nodes
        found.append(Blocks(saving, (sums / sizes).max()))
    return max(found)
