"""Judging the partitions of a correlation matrix, whose entries are not independent."""
