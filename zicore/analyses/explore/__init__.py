"""Where a model is wrong: one block pair or one node, up close."""
