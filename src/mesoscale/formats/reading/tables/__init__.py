"""Rows of cells, from text, a sheet or a data frame, and what their columns mean."""
