"""An outbreak in sentences."""

import math
from collections.abc import Mapping

from zicore._words import listing, percent
from zicore.analyses.caveats import cannot_be_told
from zicore.analyses.outbreak.simulation import Contacts, Runs
from zicore.models.family import titles
from zicore.network import Network
from zicore.network.times import DAY, HOUR

_ERRORS = 3  # standard errors; several models are compared, each on 20 realisations
_DIES_AT_ONCE = 1.5  # nodes reached on average, the first one included
_SECONDS = {"day": DAY, "hour": HOUR, "minute": 60, "second": 1}


def unit_of(contacts: Contacts, length: float) -> tuple[str, float]:
    """The name and the size of the unit in which to give a time of about this length."""
    if contacts.in_seconds:
        return next((unit for unit in _SECONDS.items() if length >= unit[1]), ("second", 1))
    return "time unit" if contacts.log else "observed window", 1


def duration(contacts: Contacts, length: float) -> str:
    name, size = unit_of(contacts, length)
    return f"{float(f'{length / size:.3g}'):,.12g} {name}{'' if length == size else 's'}"


def chance_in_words(chance: float) -> str:
    return f"{100 * chance:.12f}".rstrip("0").rstrip(".") + "%"


def verdict(
    network: Network, usual: Mapping[str, Runs], changed: Mapping[str, Runs], change: str
) -> str:
    if untold := cannot_be_told(network, "How far the models would mislead"):
        return untold
    if usual["observed"].size * network.nodes < _DIES_AT_ONCE:
        return (
            "In the data, outbreaks die out at once, so they cannot tell the models apart. Try a "
            "higher chance or a longer illness."
        )
    if change:
        return f"{_on_advice(usual, changed, change)} {_on_sizes(changed)[0]}".strip()
    share = percent(usual["observed"].size)
    reach = f"In the data, an outbreak reaches {share} of the nodes on average."
    return " ".join(filter(None, [reach, *_on_sizes(usual)]))


def _on_sizes(done: Mapping[str, Runs]) -> tuple[str, str]:
    """A sentence on the models that miss the data's size, and one on the others."""
    data, wrong, right = done["observed"], [], []
    for name, title in titles(name for name in done if name != "observed").items():
        miss = done[name].size - data.size
        if abs(miss) <= _ERRORS * math.hypot(done[name].error, data.error):
            right.append(title)
        else:
            way = "large" if miss > 0 else "small"
            wrong.append(f"{percent(abs(miss) / data.size)} too {way} under {title}")
    return (
        f"The outbreak comes out {listing(wrong)}." if wrong else "",
        f"Under {listing(right)} it is right, within the simulation's error." if right else "",
    )


def _on_advice(usual: Mapping[str, Runs], changed: Mapping[str, Runs], change: str) -> str:
    def effect(name: str) -> tuple[float, float]:
        """The logarithm of the ratio of the two sizes, and its standard error."""
        before, after = usual[name], changed[name]
        error = math.hypot(before.error / before.size, after.error / after.size)
        return math.log(after.size / before.size), error

    def in_words(ratio: float, error: float) -> str:
        if abs(ratio) <= _ERRORS * error:
            return "no clear change"
        return f"{percent(abs(math.expm1(ratio)))} {'less' if ratio < 0 else 'more'}"

    real, real_error = effect("observed")
    before, after = (percent(runs["observed"].size) for runs in (usual, changed))
    said = [
        f"In the data, {change} brings an outbreak from {before} of the nodes to {after}: "
        f"{in_words(real, real_error)}."
    ]
    same, other = [], []
    for name, title in titles(name for name in usual if name != "observed").items():
        own, error = effect(name)
        if abs(own - real) <= _ERRORS * math.hypot(error, real_error):
            same.append(title)
        else:
            other.append(f"{title} predicts {in_words(own, error)}")
    said += [f"{listing(other)}, which would mislead."] if other else []
    said += [f"{listing(same)} would give the same advice, within the error."] if same else []
    return " ".join(said)


def assumptions(contacts: Contacts, chance: float, infectious: float, change: str) -> list[str]:
    way = " It goes only from source to target." if contacts.network.directed else ""
    said = [
        f"Each contact passes it on with a chance of {chance_in_words(chance)}, and a node is "
        f"infectious for {duration(contacts, infectious)} on average.{way}"
    ]
    if contacts.log:
        said.append(
            "Contacts come in the order of the log, which repeats every "
            f"{duration(contacts, contacts.repeat)}. Drawn links borrow the times of real ones."
        )
    else:
        said.append(
            "This network has no times, so its contacts are taken to fall at random. That spreads "
            "faster than the bursts in which real contacts come."
        )
    if change:
        said.append(
            "Nobody is assumed to make up for lost contacts. Shares are of the nodes that are left."
        )
    return said
