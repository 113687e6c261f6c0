"""Local search on a sparse kernel, for the sparse engine and the judges."""
