"""From the names of covariates to a value for every pair, and which of them a model can use."""
