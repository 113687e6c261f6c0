"""The exact engine, on N × N matrices."""
