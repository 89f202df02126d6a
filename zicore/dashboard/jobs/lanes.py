"""The lanes in which work runs. A task states its own, so that no page has to."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

Task = TypeVar("Task", bound=Callable[..., Any])

QUICK, STEADY, LONG = "quick", "steady", "long"
"""For work of a second, of some seconds, and of minutes."""

_rules: dict[Callable[..., Any], str | Callable[..., str]] = {}


def runs_in(lane: str | Callable[..., str]) -> Callable[[Task], Task]:
    """State a task's lane, or a rule that finds it from those of its arguments that it names.

    >>> @runs_in(lambda draws: LONG if draws > 100 else STEADY)
    ... def simulate(network, draws): ...
    >>> lane_of(simulate, ("any", 500), {})
    'long'
    """

    def stated(task: Task) -> Task:
        _rules[task] = lane
        return task

    return stated


def lane_of(task: Callable[..., Any], arguments: tuple[Any, ...], named: dict[str, Any]) -> str:
    """A task that states no lane is quick."""
    rule = _rules.get(task, QUICK)
    if isinstance(rule, str):
        return rule
    given = inspect.signature(task).bind_partial(*arguments, **named)
    given.apply_defaults()
    return rule(*(given.arguments[name] for name in inspect.signature(rule).parameters))
