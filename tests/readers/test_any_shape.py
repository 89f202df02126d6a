"""Whatever the shape and the titles, a table gives the right network or a doubt."""

import os

import pytest

from tests.readers.tables import SHAPES, Maker, is_right
from zicore import read_network, readings

SEEDS = range(int(os.environ.get("ZICORE_SHAPE_SEEDS", "8")))


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
def test_the_right_network_or_a_doubt(shape):
    sure = 0
    for seed in SEEDS:
        case = shape(Maker(seed))
        network = read_network(case.data)
        if network.doubts:
            assert any(is_right(reading.network, case) for reading in readings(case.data)), seed
        else:
            assert is_right(network, case), seed
            sure += 1
    assert sure >= len(SEEDS) / 4 or shape.__name__ in (
        "adjacency",
        "office_table",
    )  # Half have made-up titles.


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
def test_the_options_of_a_reading_give_it_without_a_doubt(shape):
    for seed in SEEDS[:2]:
        data = shape(Maker(seed)).data
        for reading in readings(data):
            again = read_network(data, **reading.options)
            assert (again.counts_digest, again.doubts) == (reading.network.counts_digest, ()), (
                reading
            )
