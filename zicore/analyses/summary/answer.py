"""The result, its presentation, its code and its methods."""

from collections.abc import Iterator
from typing import Any

from zicore._words import cell
from zicore.analyses.task import Task
from zicore.network import Network
from zicore.network.measures.measuring import summary, summary_row
from zicore.output.outline import Outline


def run(task: Task) -> Iterator[Network]:
    yield task.network


def code(task: Task, result: Network) -> list[str]:
    return ["print(net)"]


def data(result: Network) -> dict[str, Any]:
    return summary(result)


def present(result: Network, out: Outline) -> None:
    row = summary_row(result).astype(object).iloc[0]
    out.code("\n".join([repr(result), *(f"  {key:<18}{cell(row[key]):>14}" for key in row.index)]))
