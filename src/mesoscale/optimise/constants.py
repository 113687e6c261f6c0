"""The optimiser's constants. None has been tuned by a benchmark."""

# A move must gain this share of the node's weights: less is the rounding of single precision. A
# code's gain is a difference of long lengths, so it must also exceed their rounding in double.
TOLERANCE, CODE_TOLERANCE = 1e-7, 1e-14
# Visits a node, on average. Only a guard against moves that rounding keeps going.
MOST_VISITS = 50
# Nodes are visited in shuffled blocks, so that neighbours in memory are visited together.
BLOCK = 1024
# A refinement that leaves more than this share of the nodes is dropped. A budget of time:
# the next problem would cost nearly as much as this one.
MOST_LEFT_BY_REFINING = 0.85

# A cluster with less than this share of the nodes of an average one is a stray: an order of
# magnitude smaller than what was asked for.
STRAY_SHARE = 0.1
# A budget of time: offering every cluster to every other would take their number squared.
LARGEST_OFFERED = 8
