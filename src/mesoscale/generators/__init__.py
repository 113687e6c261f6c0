"""The study's graphs."""
