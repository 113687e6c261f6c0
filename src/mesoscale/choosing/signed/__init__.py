"""Judging the partitions of a network that has negative weights."""
