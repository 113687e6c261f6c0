"""Optimising methods over their scales."""
