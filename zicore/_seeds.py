"""The one place where a seed becomes random numbers."""

import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from zicore._checks import whole_number

_igraph_lock = threading.Lock()


def generator(seed: int, *stream: int) -> np.random.Generator:
    """Random numbers for the piece of work named by `stream`, whichever worker does it."""
    sequence = np.random.SeedSequence(whole_number(seed, "seed"), spawn_key=stream)
    return np.random.default_rng(sequence)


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
