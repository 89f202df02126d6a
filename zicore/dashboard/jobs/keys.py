"""What makes two jobs the same. Large things go by a digest of all their content."""

import hashlib
from argparse import Namespace
from collections.abc import Hashable, Mapping
from dataclasses import fields, is_dataclass
from types import FunctionType
from typing import Any

import numpy as np
import pandas as pd

from zicore.dashboard.jobs.process import ORIGINS
from zicore.models.blocks.partition import Blocks
from zicore.models.result import Fit
from zicore.network import Network
from zicore.study import Study


def key_of(value: Any) -> Hashable:
    """Tuples of texts and numbers, which are the same in any process, where that is possible."""
    match value:
        case Network():
            return value.digest, value.name, value.notes, value.doubts
        case Blocks():
            search = value.search and repr(value.search)
            return key_of([value.membership, value.labels, value.method, search, value.found_on])
        case Fit():
            # The likelihood tells apart two fits of the latent model from different seeds.
            how = value.model, value.method, value.covariates, value.exposure, value.log_likelihood
            return key_of([value.network, value.blocks, how])
        case _ if id(value) in ORIGINS:
            return ORIGINS[id(value)]
        case Study():
            return key_of([value.whole, value.network, value.settings])
        case FunctionType():
            return value.__module__, value.__qualname__
        case bytes():
            return hashlib.sha256(value).hexdigest()
        case np.ndarray():
            return key_of(value.tobytes())
        case pd.DataFrame():
            return key_of(value.to_csv().encode())
        case list() | tuple():
            return tuple(map(key_of, value))
        case Mapping():
            return key_of(list(value.items()))
        case Namespace():
            return key_of(vars(value))
        case _ if is_dataclass(value):
            return type(value).__name__, key_of([getattr(value, one.name) for one in fields(value)])
    plain: Hashable = value
    return plain
