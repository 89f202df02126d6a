"""What the data say about a model: ranking, the test, intervals, effects and single pairs."""
