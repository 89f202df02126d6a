"""The catalogue of real networks: five bundled, the others downloaded on request."""

from zicore.datasets.catalogue import CATALOGUE, Dataset, recognise
from zicore.datasets.loading import load_dataset
from zicore.datasets.store import at_hand, fetch

__all__ = ["CATALOGUE", "Dataset", "at_hand", "fetch", "load_dataset", "recognise"]
