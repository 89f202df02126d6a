"""The ways in which a table could be read, their scores, and the doubts that remain."""
