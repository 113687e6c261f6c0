"""Text formats that say for themselves what is a node and what is an edge."""
