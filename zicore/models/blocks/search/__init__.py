"""Blocks by likelihood: a greedy search that splits, merges and moves nodes."""
