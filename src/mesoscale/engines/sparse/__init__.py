"""The engine whose time and memory grow with the edges. docs/architecture.md explains it."""
