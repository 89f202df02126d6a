"""The same comparison on many networks."""
