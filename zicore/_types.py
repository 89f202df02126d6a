"""Type names shared by the whole engine."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]

Progress: TypeAlias = Callable[[float], None]
"""Called now and then with the share of the work that is done. It may raise to stop the work."""


def no_progress(share: float) -> None:
    """The `Progress` of a caller who does not watch."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The `Progress` of a step that takes the whole work from `start` to `end`."""
    return lambda share: progress(start + share * (end - start))
