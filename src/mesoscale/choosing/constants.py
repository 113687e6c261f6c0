"""The constants of the choice of levels.

The first two were varied on the 13 networks of the design: from 1 to 3 neighbours, of which 2 did
best, and the least support from 0.4 to 0.6, which hardly mattered. The others are conventions or
budgets of time, and the comment gives the sense of their size.
"""

# A scale's neighbours are this many scales to each side: on the geometric grid, a factor of 2 in τ.
NEIGHBOURS = 2
# With less support, a partition differs from its neighbours more than it agrees with them.
LEAST_SUPPORT = 0.5

# The search for the best scale. These save time, and are not meant to change the result.
# It starts at about 20 times the τ of the first joins, where nodes have formed small groups. Its
# strides are one neighbourhood wide, so that it cannot step over a supported scale unseen.
FIRST_SCALE, STRIDE = 10, 2 * NEIGHBOURS
# Polishing cannot split a cluster, so it also starts from the scales this much finer. A large
# network gets the first starts only: one for each so many entries that it is smaller. The second
# is two scales away, since the next one is nearly the same partition.
FINER_STARTS, ENTRIES_FOR_ONE_START = (0, 2, 1, 3, 4), 1e6
# A criterion polishes as many partitions as have this many entries in all, which takes seconds.
POLISHED_ENTRIES, FEWEST_STARTS = 2e7, 4

# The levels.
# As many as a reader can compare.
MOST_LEVELS = 5
# Partitions are one level if they are this alike, which is halfway between equal and the EC of 0.5
# that splitting every community in two gives; or if their numbers of communities are this close,
# which is halfway to that split too.
SAME_LEVEL, LEAST_RATIO = 0.75, 1.5
# In nats: a level must make the network 20 times as likely, the usual bar for strong evidence.
LEAST_GAIN = 3.0

# A given number of communities. Of each method, the coarsest so many scales that have enough
# clusters are starts: about a factor of 10 in τ. Bisection narrows a step of the grid to 1% in τ.
COUNT_STARTS, BISECTIONS = 8, 5
# Firmness rests on as many restarts as neighbouring scales, so that both weigh the same.
FIRMNESS_RESTARTS = 2 * NEIGHBOURS

# Robust scales. These define a public result, and so they stay as they are.
# A plateau is so many scales, whose partitions and whose restarts are at least so alike.
PLATEAU_SCALES, PLATEAU_EC, PLATEAU_RESTART_EC = 3, 0.95, 0.9
# Plateaus at least this alike are one, seen by two methods.
SAME_PLATEAU = 0.85
# EC to this power counts a partition as a third of a confirmation at PLATEAU_EC, and as nearly none
# at SAME_PLATEAU.
CONFIRMATION_POWER = 20
