"""Where a visitor's uploads are kept: for a limited time, and within a limit on all of them.

Streamlit frees a visit's state only at a garbage collection, which a busy server puts off. So a
timer of our own empties the shelves that nobody has used for a while.
"""

import os
import threading
import time
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

KEPT_MINUTES = 60
"""After a visitor's last click."""
MEMORY_VARIABLE = "ZICORE_UPLOADS_MB"
_USUAL_MEGABYTES = 2000
_SWEEP_SECONDS = 30


class Sized(Protocol):
    @property
    def size(self) -> int: ...


Item = TypeVar("Item", bound=Sized)


@dataclass(eq=False)
class Shelf(Generic[Item]):
    items: dict[str, Item] = field(default_factory=dict)
    used: float = field(default_factory=time.monotonic)
    expired: bool = False
    """Whether the timer has emptied it, and the visitor has not been told."""
    on_expiry: Callable[[], None] = lambda: None


class Store(Generic[Item]):
    """The shelves of all visitors."""

    def __init__(self, megabytes: int | None = None) -> None:
        given = os.environ.get(MEMORY_VARIABLE, "")
        self.megabytes = megabytes or (int(given) if given.isdecimal() else _USUAL_MEGABYTES)
        self._shelves: weakref.WeakSet[Shelf[Item]] = weakref.WeakSet()
        self._lock = threading.Lock()
        self._timer: threading.Thread | None = None

    def new_shelf(self) -> Shelf[Item]:
        shelf: Shelf[Item] = Shelf()
        with self._lock:
            self._shelves.add(shelf)
            if self._timer is None:
                self._timer = threading.Thread(target=self._keep_sweeping, daemon=True)
                self._timer.start()
        return shelf

    def put(self, shelf: Shelf[Item], place: str, item: Item) -> bool:
        """Whether there was room. The shelf's own items do not count: `item` may replace them."""
        with self._lock:
            shelves = [other for other in self._shelves if other is not shelf]
            taken = sum(kept.size for other in shelves for kept in list(other.items.values()))
            fits = taken + item.size <= self.megabytes * 10**6
            if fits:
                shelf.items[place] = item
        return fits

    def sweep(self, now: float) -> None:
        with self._lock:
            stale = [s for s in self._shelves if s.items and now - s.used > 60 * KEPT_MINUTES]
            for shelf in stale:
                shelf.items, shelf.expired = {}, True
        for shelf in stale:
            shelf.on_expiry()

    def _keep_sweeping(self) -> None:
        while True:
            time.sleep(_SWEEP_SECONDS)
            self.sweep(time.monotonic())
