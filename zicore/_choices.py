"""Defaults and choices that the engine and the command's help share, with nothing to import."""

DEFAULT_MODELS = ("dcsbm", "zi-dcsbm")
DEFAULT_REALISATIONS = 1_000
DEFAULT_REPLICATES = 199
METHODS = ("moments", "mle")
CRITERIA = {"bic": "BIC", "aic": "AIC", "held-out": "held-out log-likelihood"}

READING_CHOICES = {
    "layout": ("list", "matrix"),
    "mirrored": ("once", "sum"),
    "names": ("id", "label"),
    "decimal": (".", ","),
}
"""The options of `read_network` that take one of a few words."""
