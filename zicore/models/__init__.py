"""A model is a structure, a count law and a zero process; here are they and their estimators."""
