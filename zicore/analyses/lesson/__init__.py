"""The experiments and questions of the lesson."""
