"""What the titles of columns say about their roles. The words stand in `words.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

_FILE = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
LISTS = {name: set(text.split()) for name, text in _FILE["lists"].items()}
_ENDS = [
    (kind, set(sources.split()), set(targets.split())) for kind, sources, targets in _FILE["ends"]
]
for _kind, _sources, _targets in _ENDS:
    if _kind != "weak":
        LISTS["acting"] |= _sources - LISTS["short"]
        LISTS["acted_on"] |= _targets - LISTS["short"]
# Titles from different pairs go together too, as "focal" and "recipient" do.
_ENDS.append(("mixed", LISTS["acting"], LISTS["acted_on"]))
LISTS["time"] |= LISTS["period"]
_ROLES = LISTS["acting"] | LISTS["acted_on"]
_NAMING = LISTS["node"] | {"number", "numero", "num", "no"}
_FRONTS = _ROLES | {"start", "end", "pickup", "dropoff"}
_KNOWN = set[str]().union(*LISTS.values())

NODES = ("people", "things")
"""The meanings of titles that name a kind of node."""
VALUES = ("measure", "count", "time", "design", "category")
"""The meanings of titles that stand above no nodes."""


@lru_cache(maxsize=2**16)
def words(title: str) -> tuple[str, ...]:
    """
    >>> words("FromNodeId"), words("hometeam"), words("Empfänger 1")
    (('from', 'node', 'id'), ('home', 'team'), ('empfanger', '1'))
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", title[:200])
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("ł", "l").replace("æ", "ae"))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(part for word in re.findall(r"[^\W\d_]+|\d+", plain) for part in _parts(word))


def _parts(word: str) -> tuple[str, ...]:
    """A word such as "hometeam" or "userid" is two known ones, and "calldate" ends in a time."""
    for size in range(2, min(len(word) - 1, 15)) if word not in _KNOWN else ():
        head, tail = word[:size], word[size:]
        named = tail in ("id", "name") and size > 2 and head in _KNOWN
        if named or tail in LISTS["time_ending"] or (head in _FRONTS and tail in _KNOWN):
            return head, tail
    return (word,)


def stem(title: str) -> tuple[str, ...]:
    """The words without the numbers, letters and ordinals that tell like columns apart."""
    long = (word for word in words(title) if len(word) > 1)
    return tuple(word for word in long if not word.isdecimal() and word not in LISTS["ordinal"])


def _holds(known: set[str], word: str) -> bool:
    """Whether `word` is known, also in the plural."""
    return word in known or (len(word) > 3 and word.endswith("s") and word[:-1] in known)


def says(title: str, *lists: str) -> bool:
    """Whether a word of `title` is in one of the named lists."""
    return any(_holds(LISTS[name], word) for name in lists for word in words(title))


@lru_cache(maxsize=2**16)
def meaning(title: str) -> str:
    """The strongest claim among the words, since "plant family" is a category and no plant.

    >>> meaning("Plant species"), meaning("plant_family"), meaning("Page count"), meaning("xyz")
    ('things', 'category', 'measure', 'unknown')
    """
    if names_time(title):
        return "time"
    if count_claim(title):
        return "count"
    parts = words(title)
    if len(stem(title)) > 5:  # One word among many, as in a statistics office's title, says little.
        return "unknown"
    # In "start station" and "genus species", the first word only says which of its kind.
    idle = {"start", "end", "at", *(["genus"] if "species" in parts else [])}
    rest = " ".join(part for part in parts if len(parts) == 1 or part not in idle)
    for meant in ("measure", "design", "topics", "category", "people", "things", "places"):
        if says(rest, meant):
            return meant
    if says(title, "acting", "acted_on"):
        return "people"
    return "names" if says(title, "node") or names_id(title) else "unknown"


class TitledEnds(NamedTuple):
    """Two columns whose titles differ only by a word for each end."""

    source: int
    target: int
    kind: str
    """As in `words.toml`: "plain", "acting", "ranked" or "weak"; or "mixed", from two pairs."""
    rest: str
    """The words that both titles have, apart from "name" and "id"."""


def end_pairs(titles: Sequence[str]) -> list[TitledEnds]:
    """
    >>> end_pairs(["date", "loser_id", "winner_id"])
    [TitledEnds(source=2, target=1, kind='ranked', rest='')]
    """
    found: dict[tuple[int, int], TitledEnds] = {}
    for kind, sources, targets in _ENDS:
        seconds = _rests(titles, targets)
        for source, rest in _rests(titles, sources):
            for target in (place for place, other in seconds if other == rest and place != source):
                found.setdefault((source, target), TitledEnds(source, target, kind, rest))
    return list(found.values())


def _rests(titles: Sequence[str], markers: set[str]) -> list[tuple[int, str]]:
    """The columns whose title has one of the markers, each with the other words of that title."""
    rests = []
    for place, parts in enumerate(map(words, titles[:100])):
        for at, word in enumerate(parts):
            if _holds(markers, word) and not (len(parts) == 1 and word.isdecimal()):
                # "Animal 1, initiator" goes with "Animal 2".
                idle = _NAMING | _ROLES if word.isdecimal() else _NAMING
                others = parts[:at] + parts[at + 1 :]
                rests.append((place, " ".join(other for other in others if other not in idle)))
    return rests


def names_ends(titles: Sequence[str]) -> bool:
    """Whether two titles name the ends in words that no names of nodes would have."""
    return any(
        pair.kind != "weak" and is_familiar(titles[pair.source]) + is_familiar(titles[pair.target])
        for pair in end_pairs(titles)
    )


def are_both_ways(first: str, second: str) -> bool:
    """Whether two titles name one count, there and back.

    >>> are_both_ways("giftsAB", "giftsBA"), are_both_ways("calls sent", "calls received")
    (True, True)
    """
    one, other = words(first), words(second)
    differing = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
    if len(one) != len(other) or len(differing) not in (1, 2):
        return False
    if len(differing) == 2:  # a_to_b and b_to_a
        return differing[0] == differing[1][::-1]
    there, back = differing[0]
    numbered = (there, back) == ("1", "2") and says(first, "flow")
    swapped = there[:-2] + there[-2:][::-1] == back
    return swapped or numbered or [there, back] in _FILE["both_ways"]


def are_parts_of_a_name(first: str, second: str) -> bool:
    """As genus and species are, or first name and last name."""
    one, other = set(words(first)) - {"name"}, set(words(second)) - {"name"}
    front, back = LISTS["first_name"], LISTS["last_name"]
    return one - front == other - back and bool(one & front and other & back)


def count_claim(title: str) -> int:
    """How surely `title` names the counts: 3 for "weight", 2 for "n", 1 for "calls", or 0."""
    parts = words(title)
    if len(parts) == 1 and says(title, "count", "likely_count"):
        return 2 + says(title, "count")
    if parts[:1] in (("no",), ("nr",)) and len(parts) > 1:  # "No. of visits", but not "Plot no."
        parts = ("number", *parts[1:])
    text = " ".join(part for part in parts if part not in ("w", "all", "value")) or title
    if says(text, "id", "measure", "design", "of_a_row") or parts[1:][-1:] in (
        ("number",),
        ("num",),
    ):
        return 0
    return int(says(text, "count", "likely_count", "counted", "travellers", "total"))


def names_time(title: str) -> bool:
    """
    >>> names_time("calldate"), names_time("candidate"), names_time("Talk time")
    (True, False, False)
    """
    parts = words(title)
    if len(parts) == 1 and parts[0] in LISTS["time_alone"]:
        return True
    lasts = any(before in LISTS["lasting"] and word == "time" for before, word in pairwise(parts))
    return not (lasts or LISTS["time"].isdisjoint(parts) or says(title, "count", "span"))


def names_id(title: str) -> bool:
    """An id may be glued to a letter or two, as in "pid"."""
    return says(title, "id") or re.fullmatch(r"\w{1,2}id|.*(code|fips)", title.lower()) is not None


def names_total(label: str) -> bool:
    """
    >>> names_total("Grand Total"), names_total("All origins"), names_total("All Saints")
    (True, True, False)
    """
    rest = set(words(label)) - LISTS["of_a_total"]
    return bool(rest) and rest <= LISTS["total"]


def may_be_a_total(name: str) -> bool:
    """A quick test for many names: whether the first or the last word speaks of a total."""
    parts = name.lower().split()
    return not LISTS["total"].isdisjoint(parts[:1] + parts[-1:])


def is_familiar(title: str) -> bool:
    """Whether `title` says what a column holds, as no node's own name would."""
    known = sum(meaning(word) != "unknown" for word in stem(title))
    return known > len(stem(title)) / 2 and not title.startswith("{")


def names_a_value(label: str) -> bool:
    """Whether a label of a matrix is that of a rank or an age, and not of "Plot 2" or a total."""
    plain = is_familiar(label) and not re.search(r"\d", label) and not names_total(label)
    return plain and meaning(label) in VALUES


def names_node(title: str) -> bool:
    return bool(words(title)) and LISTS["node"].issuperset(words(title))
