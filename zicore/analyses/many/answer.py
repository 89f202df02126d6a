"""Many comparisons in words, a table and a figure."""

from zicore.analyses.compare.captured import captured_panels
from zicore.analyses.compare.tables import in_titles
from zicore.analyses.many.comparing import Comparisons
from zicore.network.measures.measuring import meanings
from zicore.output.outline import Outline


def present(result: Comparisons, out: Outline, narrow: bool = False) -> None:
    out.lead(result.verdict)
    out.doubts(*(f"{name} was left out. {reason}" for name, reason in result.failed.items()))
    if drawn := [one for one in result.comparisons.values() if one.realisations]:
        out.figure("captured", lambda: captured_panels(result.captured(), narrow), wide=True)
    if result.comparisons:
        table = result.to_pandas().drop(columns=["parameters", "converged"]).reset_index()
        out.table("networks", "Each network and model", in_titles(table))
    out.notes(*result.notes)
    out.legend(*(meanings(one.network, [key]) for one in drawn for key in one.measures))
