"""The paper's claims beside our results, each with a computed verdict."""
