"""Graphs, dynamics, methods, partitions and scores. Nothing here reads a file or draws."""
