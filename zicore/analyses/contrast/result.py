"""What `contrast` returns."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from zicore._words import records
from zicore.analyses.task import Result
from zicore.network import Network


@dataclass(frozen=True, eq=False, repr=False)
class Contrast(Result):
    """Parts side by side at equal effort. Make it with `zicore.contrast`.

    Attributes
    ----------
    edges : int
        The number of edges at which every part was measured.
    measures : tuple of str
    networks : dict
        The parts that were compared, by title and without their times.
    curves : pandas.DataFrame
        The `links` that each `part` shows, on average, in a stretch of so many `edges`.
    verdict : str
    notes : tuple of str
    seed : int
    """

    edges: int
    measures: tuple[str, ...]
    networks: dict[str, Network]
    curves: pd.DataFrame
    verdict: str
    notes: tuple[str, ...]
    seed: int
    _parts: pd.DataFrame
    _differences: pd.DataFrame

    def to_pandas(self) -> pd.DataFrame:
        """One row a part, with `all_nodes`, `all_links` and `all_edges` as it was observed.

        Each measure follows at equal effort, with its 95% interval: `links`, `links_low`,
        `links_high`, and likewise `clustering`, `empty_share`, `q` and `coverage`.
        """
        return self._parts.copy()

    def differences(self) -> pd.DataFrame:
        """One row for each two parts and each `measure`: `first` less `second` at equal effort.

        `low`, `high` (95%) and `p_value` are for that row alone. `adjusted_p` allows for all the
        rows, by Holm's method, and `real` says whether it is 0.05 or less. Where the verdict is
        that it cannot be told, no row is `real`.
        """
        return self._differences.copy()

    def to_dict(self) -> dict[str, Any]:
        """The verdict, the parts and their differences, ready for JSON."""
        return {
            "edges": self.edges,
            "verdict": self.verdict,
            "parts": records(self._parts.reset_index()),
            "differences": records(self._differences),
            "notes": list(self.notes),
        }
