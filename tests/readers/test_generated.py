"""One known network in many shapes and spellings, and the benchmark that judges its readings."""

import pytest

from benchmarks.generated_tables import generated
from benchmarks.reading import judge
from tests.readers.networks import lines


@pytest.mark.parametrize("seed", range(20))
def test_a_generated_table_gives_its_network_and_times(seed):
    result = judge(*generated(seed))
    assert result.outcome == "right", result.detail


def test_the_benchmark_tells_the_outcomes_apart():
    right = {"right": [{"nodes": 3, "links": 2, "edges": 2, "two_mode": False}]}
    sure = lines("from,to,date / a,b,1970-01-02 / b,c,1970-01-03")
    unsure = lines("from,to,date / a,b,02/01/1970 / b,c,03/01/1970")
    assert judge(sure, right | {"time_span": [86400, 172800]}).outcome == "right"
    assert judge(sure, right | {"time_span": [0, 172800]}).outcome == "wrong with no doubt"
    assert judge(unsure, right).doubted
    swapped = judge(unsure, right | {"time_span": [2678400, 5097600]})
    assert (swapped.outcome, swapped.offered) == ("wrong with a doubt", True)
    assert judge(lines("from,to,n / a,b,-1"), right).outcome == "refused"
