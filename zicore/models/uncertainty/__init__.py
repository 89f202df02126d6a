"""What one fit says with what certainty. `Fit` offers each of these as a method."""
