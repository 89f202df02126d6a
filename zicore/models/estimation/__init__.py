"""The estimators of the block-model family: closed forms, the paper's, and the maximum."""
