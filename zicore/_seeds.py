"""The one place where a seed becomes random numbers."""

import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from zicore.errors import ZicoreError

_igraph_lock = threading.Lock()


def generator(seed: int, *stream: int) -> np.random.Generator:
    """Random numbers for the piece of work named by `stream`, whichever worker does it."""
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise ZicoreError(f"The seed is {seed!r}. Give a whole number, 0 or more.")
    return np.random.default_rng(np.random.SeedSequence(int(seed), spawn_key=stream))


@contextmanager
def seeded_igraph(seed: int, *stream: int) -> Iterator[None]:
    """Seed igraph on this thread. It has one generator for everyone, hence the lock."""
    import igraph

    with _igraph_lock:
        igraph.set_random_number_generator(random.Random(generator(seed, *stream).random()))
        try:
            yield
        finally:
            igraph.set_random_number_generator(random)
