"""Dynamics as operators on a network, and the names of the methods that use them."""
