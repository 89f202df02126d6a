"""The one place where a seed becomes random numbers."""

import gc
import random
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import MethodType

import numpy as np

from zicore._checks import whole_number

_igraph_lock = threading.Lock()


def generator(seed: int, *stream: int) -> np.random.Generator:
    """Random numbers for the piece of work named by `stream`, whichever worker does it."""
    sequence = np.random.SeedSequence(whole_number(seed, "seed"), spawn_key=stream)
    return np.random.default_rng(sequence)


@contextmanager
def seeded_igraph(seed: int) -> Iterator[random.Random]:
    """Seed igraph on this thread. It has one generator for everyone, hence the lock."""
    import igraph

    own = random.Random(generator(seed).random())
    with _igraph_lock:
        before = _replace_igraphs_generator(own)
        try:
            yield own
        finally:
            igraph.set_random_number_generator(before)


def _replace_igraphs_generator(new: random.Random) -> object:
    """Give igraph a generator, and return the one that it had.

    igraph has no way to ask for that. But it holds the generator's method `gauss`, and lets go of
    it now, which its count of references shows. If none does, igraph's default is returned.
    """
    import igraph

    # Not `gc.get_objects()`: holding a tuple that another thread is still filling breaks it.
    held = [one for one in gc.get_referrers(random.Random.gauss) if type(one) is MethodType]
    before = [sys.getrefcount(one) for one in held]
    igraph.set_random_number_generator(new)
    after = [sys.getrefcount(one) for one in held]
    owners = [one.__self__ for one, was, now in zip(held, before, after, strict=True) if now < was]
    return owners[0] if owners else random
