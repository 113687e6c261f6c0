"""Plots, tables and the page of one network."""
