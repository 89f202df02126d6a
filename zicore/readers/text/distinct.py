"""The distinct values of columns of text, and each cell's place among them."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from zicore._types import Ints
from zicore.readers.columns import (
    LONG,
    Column,
    all_digits,
    bytes_of,
    cast,
    chunks_of,
    each,
    offsets_of,
)

_ID_DIGITS = 7
"""Ids of so many digits can index an array."""
_SAMPLE = 250_000
_LONGEST_KEY = 47


def encode(*columns: Column) -> tuple[Ints, list[str]]:
    """The position of each cell among the distinct values of the columns, and those values."""
    chunks = [chunk for column in columns for chunk in chunks_of(column)]
    cells = pa.chunked_array(chunks, pa.string())
    if len(cells) > LONG and all(each(_holds_plain_ids, chunks, len(cells))):
        ids = cast(cells, pa.int32())
        used = np.zeros(ids.max() + 1, bool)
        used[ids] = True
        places = np.cumsum(used, dtype=np.int32) - 1
        return places[ids], list(map(str, np.flatnonzero(used).tolist()))
    if len(cells) <= 4 * _SAMPLE:
        return _by_arrow(cells)

    # Arrow hashes cell by cell and waits for memory each time. NumPy looks up a whole chunk at
    # once among the values of a sample, and only the cells that it misses are left to Arrow.
    share = _SAMPLE // len(chunks) + 1
    known = pc.unique(pa.chunked_array([chunk[:share] for chunk in chunks]))
    found = each(_Lookup(known).places, chunks, len(cells))
    codes = np.concatenate([places for places, _ in found])
    rest, values = _by_arrow(pa.chunked_array([known, *(missed for _, missed in found)]))
    codes[codes < 0] = rest[len(known) :]
    return codes, values


def _by_arrow(cells: Column) -> tuple[Ints, list[str]]:
    """Values stand in the order of their first appearance."""
    if not len(cells):
        return np.zeros(0, np.int32), []
    coded = pc.dictionary_encode(cells).chunks
    return np.concatenate([c.indices.to_numpy() for c in coded]), coded[-1].dictionary.to_pylist()


class _Lookup:
    """A hash table without probing. A hit is compared byte for byte, so it is never wrong."""

    def __init__(self, known: Any) -> None:
        self._longest = min(int(np.diff(offsets_of(known)).max()), _LONGEST_KEY)
        self._width = 8 * (self._longest // 8 + 1)
        kept = np.arange(self._width) < np.arange(self._longest + 1)[:, None]
        self._masks = (kept * np.uint8(255)).view(np.uint64)
        self._factors = np.random.default_rng(0).integers(2**64, size=8, dtype=np.uint64) | 1
        self._bits = min(len(known).bit_length() + 4, 24)
        self._keys = self._keys_of(known)
        self._table = np.zeros(2**self._bits, np.int32)
        self._table[self._slots(self._keys)] = np.arange(len(known))

    def places(self, chunk: Any) -> tuple[Ints, Any]:
        """Each cell's position among the known values or −1, and the cells that were missed."""
        keys = self._keys_of(chunk)
        places = self._table.take(self._slots(keys))
        differences = self._keys.take(places, axis=0) ^ keys
        missed = np.diff(offsets_of(chunk)) > self._longest
        for word in differences.T:
            missed |= word != 0
        places[missed] = -1
        return places, chunk.filter(missed)

    def _keys_of(self, chunk: Any) -> NDArray[np.uint64]:
        """A row of words for each cell: its bytes, zeros, and its length in the last byte."""
        offsets, text = offsets_of(chunk), bytes_of(chunk)
        padded = np.concatenate([text, np.zeros(self._width, np.uint8)])
        windows: NDArray[Any] = np.ndarray(len(text) + 1, f"V{self._width}", padded, strides=(1,))
        lengths = np.diff(offsets)
        keys = windows[offsets[:-1] - offsets[0]].view(np.uint64).reshape(len(chunk), -1)
        keys &= self._masks.take(lengths, axis=0, mode="clip")
        keys.view(np.uint8)[:, -1] = np.minimum(lengths, self._longest + 1)
        return np.asarray(keys)

    def _slots(self, keys: NDArray[np.uint64]) -> Ints:
        mixed = np.zeros(len(keys), np.uint64)
        for word, factor in zip(keys.T, self._factors, strict=False):
            mixed += word
            mixed ^= mixed >> np.uint64(29)
            mixed *= factor
        return (mixed >> np.uint64(64 - self._bits)).view(np.int64)


def _holds_plain_ids(chunk: Any) -> bool:
    """Whether the cells are small numbers that print as they are typed, which 007 does not."""
    offsets, text = offsets_of(chunk), bytes_of(chunk)
    if len(text) > _ID_DIGITS * len(chunk) or not all_digits(pa.chunked_array([chunk])):
        return False
    lengths, first = np.diff(offsets), text.take(offsets[:-1] - offsets[0])
    return lengths.max() <= _ID_DIGITS and not ((first == ord("0")) & (lengths > 1)).any()
