"""The study's figures, one a module, each drawn from tables on disk."""
