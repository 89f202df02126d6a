"""The quick ways to number distinct values, against a plain reading."""

import numpy as np
import pyarrow as pa
import pytest

from zicore.readers.text import distinct

NEARLY_ALIKE = [
    "",
    "a",
    "a\0",
    "a\0\0",
    "7",
    "007",
    "Åre",
    "x" * 7,
    "x" * 8,
    "x" * 47,
    "x" * 48,
    "x" * 47 + "y",
    "x" * 300,
]


@pytest.mark.parametrize(
    "names",
    [
        NEARLY_ALIKE,
        [f"person_{n}" for n in range(3000)],
        list(map(str, range(0, 9000, 3))),
        ["1", "2", "02"],
        [""],
    ],
    ids=["nearly alike", "more than the sample holds", "plain ids", "a leading zero", "blank"],
)
def test_every_cell_maps_back_to_its_text(names, monkeypatch):
    monkeypatch.setattr(distinct, "LONG", 10)
    monkeypatch.setattr(distinct, "_SAMPLE", 200)
    cells = [names[place] for place in np.random.default_rng(0).integers(len(names), size=5000)]
    whole = pa.array(cells)
    codes, values = distinct.encode(
        pa.chunked_array([whole[:900], whole[900:2000]]), pa.chunked_array([whole[2000:]])
    )
    assert [values[code] for code in codes] == cells
    assert len(values) == len(set(cells))
