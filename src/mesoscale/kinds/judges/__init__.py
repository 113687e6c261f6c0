"""How well a partition explains a network of each kind, and whether it has structure at all."""
