"""The engine whose time and memory grow with the edges. Start with `kernel`.

kernel       every method's objective, as the weight with which two walkers end at two nodes
graph        what they walk on: the network, or the coarse graph of its `supernodes`
series       exact products with the kernel; `walkers` samples it
problems     the kernel in a form for the local search: on the edges, exact, or sampled
routes       which form a scale can afford; `exact_moves` ends the exact route
quality      the score of the result, and its error
signed       all that negative weights change
engine       puts these together for each scale of the grids from `spectrum`
"""
