"""The engine whose time and memory grow with the edges. docs/large.md explains it."""
