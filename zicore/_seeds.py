"""The one place where a seed becomes random numbers."""

import numpy as np

from zicore.errors import ZicoreError


def generator(seed: int, *stream: int) -> np.random.Generator:
    """Random numbers for the piece of work named by `stream`, whichever worker does it."""
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise ZicoreError(f"The seed is {seed!r}. Give a whole number, 0 or more.")
    return np.random.default_rng(np.random.SeedSequence(int(seed), spawn_key=stream))
