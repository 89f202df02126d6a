"""The lanes in which work runs."""

QUICK, STEADY, LONG = "quick", "steady", "long"
"""For work of a second, of some seconds, and of minutes."""
