"""Defaults and choices that the engine and the command's help share, with nothing to import."""

DEFAULT_MODELS = ("dcsbm", "zi-dcsbm")
DEFAULT_REALISATIONS = 1_000
DEFAULT_REPLICATES = 199
METHODS = ("moments", "mle")
CRITERIA = {"bic": "BIC", "aic": "AIC", "held-out": "held-out log-likelihood"}
