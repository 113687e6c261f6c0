"""The files that a run keeps. docs/workflow.md has their formats."""
