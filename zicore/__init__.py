"""Zero-inflated models of networks whose pairs interact many times.

The names here are the public interface. Other submodules may change. Each name is imported when
it is first used, so that `zicore --help` and the start of the dashboard wait for nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from zicore._version import __version__ as __version__
from zicore.errors import LimitError as LimitError
from zicore.errors import ReadError as ReadError
from zicore.errors import ZicoreError as ZicoreError

_HOMES = {
    "Blocks": "models.blocks.partition",
    "Comparison": "analyses.compare.comparison",
    "Comparisons": "analyses.many.comparing",
    "Contrast": "analyses.contrast.result",
    "DoubtWarning": "readers",
    "Explanation": "analyses.explain.explanation",
    "Fit": "models.result",
    "Forecast": "analyses.forecast.result",
    "InflationTest": "analyses.test.inflation",
    "Network": "network",
    "Outbreak": "analyses.outbreak.result",
    "Ranking": "analyses.rank.ranking",
    "Reading": "readers",
    "Scorecard": "analyses.scorecard.card",
    "Study": "study",
    "Sweep": "analyses.sweep.sweeping",
    "compare": "analyses.compare.comparison",
    "compare_many": "analyses.many.comparing",
    "contrast": "analyses.contrast.comparing",
    "explain": "analyses.explain.explanation",
    "fit": "models.fitting",
    "forecast": "analyses.forecast.forecasts",
    "infer_blocks": "models.blocks.search.infer",
    "leiden_blocks": "models.blocks.leiden",
    "load_dataset": "datasets.loading",
    "open_study": "study",
    "outbreak": "analyses.outbreak.result",
    "rank": "analyses.rank.ranking",
    "read_blocks": "readers",
    "read_network": "readers",
    "readings": "readers",
    "scorecard": "analyses.scorecard.scoring",
    "sweep": "analyses.sweep.sweeping",
    "zero_inflation_test": "analyses.test.inflation",
}

if TYPE_CHECKING:
    from zicore.analyses.compare.comparison import Comparison as Comparison
    from zicore.analyses.compare.comparison import compare as compare
    from zicore.analyses.contrast.comparing import contrast as contrast
    from zicore.analyses.contrast.result import Contrast as Contrast
    from zicore.analyses.explain.explanation import Explanation as Explanation
    from zicore.analyses.explain.explanation import explain as explain
    from zicore.analyses.forecast.forecasts import forecast as forecast
    from zicore.analyses.forecast.result import Forecast as Forecast
    from zicore.analyses.many.comparing import Comparisons as Comparisons
    from zicore.analyses.many.comparing import compare_many as compare_many
    from zicore.analyses.outbreak.result import Outbreak as Outbreak
    from zicore.analyses.outbreak.result import outbreak as outbreak
    from zicore.analyses.rank.ranking import Ranking as Ranking
    from zicore.analyses.rank.ranking import rank as rank
    from zicore.analyses.scorecard.card import Scorecard as Scorecard
    from zicore.analyses.scorecard.scoring import scorecard as scorecard
    from zicore.analyses.sweep.sweeping import Sweep as Sweep
    from zicore.analyses.sweep.sweeping import sweep as sweep
    from zicore.analyses.test.inflation import InflationTest as InflationTest
    from zicore.analyses.test.inflation import zero_inflation_test as zero_inflation_test
    from zicore.datasets.loading import load_dataset as load_dataset
    from zicore.models.blocks.leiden import leiden_blocks as leiden_blocks
    from zicore.models.blocks.partition import Blocks as Blocks
    from zicore.models.blocks.search.infer import infer_blocks as infer_blocks
    from zicore.models.fitting import fit as fit
    from zicore.models.result import Fit as Fit
    from zicore.network import Network as Network
    from zicore.readers import DoubtWarning as DoubtWarning
    from zicore.readers import Reading as Reading
    from zicore.readers import read_blocks as read_blocks
    from zicore.readers import read_network as read_network
    from zicore.readers import readings as readings
    from zicore.study import Study as Study
    from zicore.study import open_study as open_study
else:
    __all__ = sorted([*_HOMES, "LimitError", "ReadError", "ZicoreError", "__version__"])

    def __getattr__(name: str) -> object:
        if name == "plot":
            return import_module("zicore.plot")
        if name not in _HOMES:
            raise AttributeError(f"module 'zicore' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"zicore.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "plot"})
