"""The files that a run keeps. docs/files.md has their formats."""
