"""The judges' constants.

Most are conventions without a derivation, and the comment then gives the sense of their size.
benchmarks/signed.py and the tests check them only together.
"""

import math

# The test against random copies.
# A clear case is settled by the first copies. A close one takes them all, and must beat each, which
# chance does once in 51 times.
FIRST_COPIES, ALL_COPIES = 10, 50
# The usual three standard deviations are significant. Ten copies give the deviation to within a
# factor of about two, so more could not overturn a lead of ten.
SIGNIFICANT_Z, CLEAR_Z = 3.0, 10.0

# Evidence from the links.
# In nats: chance saves so much in one of 10¹³ graphs. The description also covers graphs with
# repeated edges, and graphs that fall apart at their leaves and chains. The other two allow for
# what is saved by ruling those out.
PLAIN_SAVING, SAVING_PER_EDGE, SAVING_PER_THIN_NODE = 30, 0.1, math.log(2)
# As a partner too, an edge is then offered ten swaps, so that few stay where they were.
SWAPS_PER_EDGE = 5
# The search on a small copy varies by as much as the copies do; the best of three narrows that.
COPY_RESTARTS = 3
# The copies of a larger network hardly differ: it has the first ones only, with one start each.
LARGE_EDGES = 100_000
# With so few edges, rewiring often gives the network back, and no z-score can be high.
TINY_EDGES = 20

# The criteria.
# In bits a step. A code that is shorter by less, of the several bits that it has, is not believed.
LEAST_CODE_SAVING = 0.01
# Up to this many nodes, any two may join under signed modularity, since those with common enemies
# need not share an edge. Listing all pairs of more nodes would cost more than their edges.
ALL_PAIRS_NODES = 200

# Polishing in turns with a fit. These only bound the time: it ends when a round gains nothing.
SIGNED_ROUNDS, FACTOR_ROUNDS = 3, 10

# The factor model.
# A series is drawn to a community by its loading on it, less this many standard errors.
DOUBT = 2.0
# Each round tries leaving alone no series, and those whose loading is below so many standard
# errors: doubtful by itself, or doubtful as the best of many communities.
ALONE_BELOW = (-math.inf, 2.0, 3.5)
# In nats: what the rate of a group of communities must gain, beside the cost of naming its members.
RATE_COST = 2.0

# Evidence from correlations.
# A copy costs an N × N factorisation, so no more are drawn for a lead that is plainly too small.
HOPELESS_Z = 1.0
# In bits a series. Below it nothing is explained, however little the copies vary.
LEAST_BLOCK_SAVING = 0.1
# Blocks are sought above these shares of the correlation that a series has with its best partner,
# so that both wide and tight ones are seen.
BLOCK_THRESHOLDS = (0, 0.25, 0.5)
# A factor is common if no more of its squared loadings have the rarer sign, and if it is at least
# this close (as a squared cosine) to equal loadings. Otherwise it is two camps, or one group.
MOST_OPPOSED, LEAST_EVEN = 0.05, 1 / 3
# It leaves each series 1% of its variance, by which its partial correlations are divided.
LARGEST_LOADING = 0.995
# Bounds on the fit of the common factor, and on the scaling of a copy to a diagonal of ones.
LOADING_ROUNDS, LOADING_TOLERANCE, RESCALINGS = 200, 1e-7, 8
# Longer series are drawn shorter. That makes chance groups more likely, and never less.
MOST_STEPS_PER_SERIES = 4
# Tails are fitted by bisection on this many series, up to those of exp(HEAVIEST_TAIL × a normal
# variable), in which one step already holds nearly all of a series' variance.
TAIL_SERIES, HEAVIEST_TAIL, TAIL_HALVINGS = 200, 6.0, 7
