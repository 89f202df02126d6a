"""The work that the Forecast page asks for. One result serves every effort."""

from zicore._types import Progress
from zicore.analyses.forecast.forecasts import forecast, grow_forecast
from zicore.analyses.forecast.result import Forecast
from zicore.dashboard.jobs.lanes import LONG, STEADY, runs_in
from zicore.network import Network

_STEADY_UP_TO = 100_000  # pairs


def totals(network: Network, seed: int, progress: Progress) -> Forecast:
    """All that takes no latent model."""
    *_, result = grow_forecast(network, seed=seed, progress=progress, with_pairs=False)
    return result


@runs_in(lambda network: STEADY if network.pairs <= _STEADY_UP_TO else LONG)
def with_pairs(network: Network, seed: int, progress: Progress) -> Forecast:
    return forecast(network, seed=seed, progress=progress)
