"""The sparse engine's constants.

One that is "chosen" has no derivation, and no benchmark of its own: benchmarks/fidelity.py and
benchmarks/signed.py check them only together. Work counts operations on one row of signals.
"""

from typing import NamedTuple


class Budget(NamedTuple):
    """What one scale may spend. These are budgets of time, and their sizes are chosen."""

    # An exact kernel: so little that finer supernodes come free; about what sampling takes; and the
    # most, for walks too long to sample. It may always take so many passes over the edges.
    free_work: float = 3e6
    usual_work: float = 3e7
    most_work: float = 2e8
    passes: int = 0
    jumps: float = 3e6  # of all the walkers of a sample
    most_jumps: int = 20  # of a pair: beyond, it has forgotten too much for a sample to show more
    # For the quality: an exact sum, or else a sample.
    scoring_work: float = 3e7
    scoring_jumps: float = 2e6


# Signs cancel more with each jump, so a sample turns to noise sooner, and the series must do more.
SIGNED_BUDGET = Budget(most_jumps=4, passes=300)
# More budgets of time. A sample has at least so many jumps a node. A problem with more entries gets
# fewer restarts, in proportion: its clusters are many, and luck averages out.
JUMPS_PER_NODE, ENTRIES_FOR_ALL_RESTARTS = 4, 2e4
# Rough costs of a node, in edges: in a term of the series, and in the rest of a product.
NODE_WORK_IN_TERM, NODE_WORK_IN_PRODUCT = 3, 20

# The routes; all chosen. The kernel is put on the edges while at most the first share of it belongs
# beyond them. Up to the second, the edges still propose moves for walkers to judge.
MOST_BEYOND_EDGES, MOST_BEYOND_EDGES_TO_PROPOSE = 0.12, 0.9
# Supernodes must be much smaller than the clusters. Their Markov time is at most this share of the
# kernel's, and with fewer than so many to a cluster, finer ones are tried.
SUPERNODE_TIME, SUPERNODES_PER_CLUSTER = 1 / 8, 3
# Exact moves end after so many rounds, or when one gains less than this share of the first's gain.
MOST_ROUNDS, SMALLEST_GAIN = 8, 0.05

# The hierarchy; all chosen. The ratio of its Markov times, and a guard on how many there are.
TIME_RATIO, MOST_STEPS = 3, 60
# So few supernodes fit the 32 columns of one product, so coarser ones would save little. The slow
# sets that are split off them cost at most one product more.
FEWEST_SUPERNODES = MOST_SLOW_SETS = 24
# A budget of memory: a coarse graph is kept if it is below this share of the entries, or so many.
KEPT_SHARE, KEPT_ENTRIES = 1 / 8, 1e6
# With signs, random signals take so many steps, and the signs of a few of them make a start. A
# signal also stays where it is, with this weight, so that one that only alternates dies out.
SIGN_STEPS, SIGN_SIGNALS, STAYING = 50, 6, 0.25
# Edges that no supernode should follow keep this share, so that a node with no friend joins one.
UNWANTED_SHARE = 1e-3

# Relative to the mean weight. It leaves room for products above the 1e-38 of single precision.
SMALLEST_WEIGHT = 1e-30
# The series ends here: about a hundred times the rounding of single precision, in which it runs.
SMALLEST_COEFFICIENT = 1e-5
# An interruption waits for at most this much work.
WORK_BETWEEN_CHECKPOINTS = 3e7
# So many walkers take their jumps in turns, so that their waits for memory overlap. Chosen.
BATCH = 128

# The stated error is so many standard errors, which a normal error exceeds less than once in a
# million, plus a chosen allowance for rounding and for the end of the series.
STANDARD_ERRORS, ROUNDING = 5, 5e-5
# Budgets of time: for more than one product with probes, and how many; and for any one product.
PROBE_WORK, MOST_PROBE_PRODUCTS, MOST_SCORING_WORK = 1e7, 8, 1e9
# Pairs of walkers for a quality, and meetings for Z. Their noise goes with 1 / √n: 0.2%, 3% and 2%.
MOST_SAMPLES, FEWEST_SAMPLES, FEWEST_MEETINGS = 200_000, 1000, 2000

# Lanczos has a budget of time, in visits to an edge, within which small graphs converge. On a large
# one the grid needs a few digits only, and the rates found lie inside the true range.
LANCZOS_VISITS, FEWEST_LANCZOS_STEPS = 2e8, 30
# A check costs two eigenvalues, so it waits so many steps. The tolerance is chosen.
CHECK_EVERY, CONVERGED = 10, 1e-10
