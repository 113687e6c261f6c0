"""The comparison with other tools on networks whose groups are known."""
