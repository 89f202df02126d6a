"""Sums over all pairs of a network, in far less time than it takes to list them."""
