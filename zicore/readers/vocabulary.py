"""What the titles of columns say about their roles."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# In order of trust. A pair of titles names the ends if it differs by one word from each side.
_ENDS = (
    (_set("source src quelle"), _set("target tgt trg dst dest destination sink ziel cible")),
    (_set("from von"), _set("to nach an")),
    (
        _set("sender origin orig origen origem origine caller actor initiator giver ego donor"),
        _set(
            "receiver recipient destination dest destino destinazione callee alter partner "
            "target reciever empfänger"
        ),
    ),
    (
        _set("winner citing exporter pre presynaptic parent follower home aggressor"),
        _set("loser cited importer post postsynaptic child followee away victim"),
    ),
    (_set("start pickup pu departure"), _set("end dropoff do arrival stop")),
    (_set("i u tail"), _set("j v head")),
    (_set("1 a one first"), _set("2 b two second")),
)
_TRUSTED_ALONE = 4
"""So many of the pairs above make a row a header, whatever the rows below it hold."""

_COUNTS = (
    _set("count counts weight weights gewicht poids peso anzahl"),
    _set("frequency freq n nbr nb num w wt value strength multiplicity nombre cnt häufigkeit"),
    _set("edges interactions contacts total times number trips messages calls flow synapses"),
)
_TIME = _set(
    "time timestamp date datetime t ts unixtime epoch when day year month week hour minute "
    "datum zeit fecha heure"
)
_BOUNDS = _set("start end onset terminus begin")
_PERIODS = _set("year month week")
_NO_COUNT = _set(
    "id ids key index idx label code no uid row line lat latitude lon lng long longitude x y z "
    "type kind class group category layer book season episode chapter wave round period age zip "
    "duration seconds sec minutes distance km kg phone port start end sign unnamed rank session "
    "at size bytes price fare rssi length"
)
_NO_END = (_TIME - {"t"}) | _set(
    "lat latitude lon lng long longitude x y z age sex gender class group type port weight count"
)
_CATEGORIES = _set("type kind class group category block community role status gender sex")
_TOTALS = _set("total totals sum all summe") | {"grand total", "row total", "column total"}
_ROLES = _set(
    "friend user partner character student author coauthor contact member employee manager "
    "mentor mentee advisor respondent nominee focal individual animal player opponent country"
)
_NODE = _set("id node name label vertex person")


@lru_cache(maxsize=4096)
def words(title: str) -> tuple[str, ...]:
    """
    >>> words("FromNodeId"), words("start_station"), words("Neuron 1")
    (('from', 'node', 'id'), ('start', 'station'), ('neuron', '1'))
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", title[:200])
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def end_pairs(titles: Sequence[str]) -> Iterator[list[tuple[int, int]]]:
    """The pairs of columns whose titles name two ends, a list for each level of trust."""
    for sources, targets in _ENDS:
        first, second = _stems(titles, sources), _stems(titles, targets)
        stems = [stem for stem in first if stem in second and first[stem] != second[stem]]
        stems.sort(key=lambda stem: (bool(stem), "name" not in stem, "id" not in stem))
        yield [(first[stem], second[stem]) for stem in stems]


def _stems(titles: Sequence[str], markers: frozenset[str]) -> dict[tuple[str, ...], int]:
    stems: dict[tuple[str, ...], int] = {}
    for place, title in enumerate(titles):
        parts = words(title)
        for at, word in enumerate(parts):
            stem = parts[:at] + parts[at + 1 :]
            if word in markers and (stem or not word.isdecimal()) and _NO_END.isdisjoint(stem):
                stems.setdefault(stem, place)
    return stems


def names_ends(titles: Sequence[str], surely: bool = False) -> bool:
    return any(list(end_pairs(titles))[: _TRUSTED_ALONE if surely else None])


def count_rank(title: str) -> int | None:
    """How surely `title` names the counts, from 0 down; `PARTLY_A_COUNT` for a longer title."""
    parts = words(title)
    for rank, known in enumerate(_COUNTS):
        if len(parts) == 1 and parts[0] in known:
            return rank
    hinted = any(not known.isdisjoint(parts) for known in _COUNTS) and parts[-1] != "number"
    return PARTLY_A_COUNT if hinted and could_count(title) else None


PARTLY_A_COUNT = len(_COUNTS)


def could_count(title: str) -> bool:
    return _NO_COUNT.isdisjoint(words(title)) and not names_time(title)


def names_time(title: str) -> bool:
    parts = words(title)
    if len(parts) == 1 and parts[0] in _BOUNDS:
        return True
    return not _TIME.isdisjoint(parts) and _COUNTS[0].isdisjoint(parts) and "per" not in parts


def names_period(title: str) -> bool:
    """Whether rows with this time are totals over a period, and not single events."""
    return not _PERIODS.isdisjoint(words(title))


def names_category(title: str) -> bool:
    return title.strip().casefold() in _CATEGORIES


def names_total(label: str) -> bool:
    return label.casefold() in _TOTALS


def is_generic(title: str) -> bool:
    """Whether a program made the title up, as R and pandas do for columns that have none."""
    return re.fullmatch(r"(?:v|x|col|column|field|var)?[ _.]?\d+", title.casefold()) is not None


def names_a_role(title: str) -> bool:
    """Whether `title` says what kind of thing a node is, as no node's own name would."""
    return bool(words(title)) and (_NODE | _ROLES).issuperset(words(title))


def names_node(title: str) -> bool:
    return bool(words(title)) and _NODE.issuperset(words(title))
