"""From stored partitions to the study's tables."""
