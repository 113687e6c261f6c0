"""Choosing a scale without labels."""
