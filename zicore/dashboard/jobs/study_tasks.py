"""The steps of a study as jobs: where each runs, and what the page says while it waits."""

from collections.abc import Callable
from typing import Any

from zicore._types import Progress
from zicore.dashboard.jobs.lanes import LONG, QUICK, STEADY, runs_in
from zicore.network import Network
from zicore.readers import Files
from zicore.study import File, Study

_SMALL_NODES, _SMALL_LINKS, _SMALL_BYTES = 1_000, 50_000, 1_000_000
_WORDS = {
    "inspect_files": "Reading the file",
    "open_study": "Opening the study",
    "blocks_of": "Finding blocks",
    "check_design": "Checking the covariates",
}


def is_large(given: object) -> bool:
    """Whether work on a network or a file takes too long for the quick lanes."""
    match given:
        case Network():
            return given.nodes > _SMALL_NODES or given.links > _SMALL_LINKS
        case Files():
            return given.size > _SMALL_BYTES
        case File():
            return len(given.data) > _SMALL_BYTES
    return False


def lane_and_words(step: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[str, str]:
    slow = any(map(is_large, arguments)) or "likelihood" in arguments
    return LONG if slow else QUICK, _WORDS.get(step.__name__, "Loading the network")


@runs_in(STEADY)
def saved(study: Study) -> bytes:
    return study.to_bytes()


@runs_in(LONG)
def full_report(study: Study, choices: dict[str, Any], progress: Progress) -> str:
    from zicore.study.report import make_report  # which loads Plotly

    return make_report(study, True, choices, progress)
