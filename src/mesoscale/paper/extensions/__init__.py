"""Experiments beyond the paper: what is measured, and the tables that sum it up."""
