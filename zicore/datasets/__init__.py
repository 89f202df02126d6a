"""The catalogue of real networks: some bundled, the others downloaded on request."""

from zicore.datasets.catalogue import CATALOGUE as CATALOGUE
