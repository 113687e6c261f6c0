"""This study alone: its flights network, tables, figures, claims and report."""
