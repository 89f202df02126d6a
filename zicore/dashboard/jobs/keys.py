"""What makes two jobs the same. Large things go by a digest of all their content."""

import hashlib
from argparse import Namespace
from collections.abc import Hashable
from typing import Any

from zicore.analyses.compare.comparison import Comparison
from zicore.models.blocks.partition import Blocks
from zicore.models.result import Fit
from zicore.network import Network
from zicore.study import Study


def key_of(value: Any) -> Hashable:
    match value:
        case Network():
            return value.digest, value.name, value.notes, value.doubts
        case Blocks():
            content = hashlib.sha256(value.membership.tobytes() + repr(value.labels).encode())
            return content.hexdigest(), value.method, value.search, value.found_on
        case Comparison():
            fits = list(value.fits.items())
            return key_of([value.network, value.seed, value.measures, fits])
        case Fit():
            # The likelihood tells apart two fits of the latent model from different seeds.
            how = value.model, value.method, value.covariates, value.exposure, value.log_likelihood
            return key_of([value.network, value.blocks, how])
        case Study():
            own = value.settings
            return key_of([value.whole, value.network, vars(own), value.code()])
        case Namespace():
            return key_of(vars(value))
        case bytes():
            return hashlib.sha256(value).hexdigest()
        case list() | tuple():
            return tuple(map(key_of, value))
        case dict():
            return key_of(sorted(value.items()))
    plain: Hashable = value
    return plain
