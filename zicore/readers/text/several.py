"""Several names in one cell: set apart by a mark, or written as a Python, JSON or R list."""

import re
from collections import Counter
from collections.abc import Collection
from email.utils import getaddresses

LIST = "list"
"""The `split` of cells such as ['ash', 'elm'], and of R's c("ash", "elm")."""
_ARROWS = ("<->", "-->", "->", "=>", "→", "↔")
_JOINTS = (LIST, *_ARROWS, "--", " vs. ", " vs ", " v ", " - ", " x ", "and", *">–-_&+/|;:,")
"""What stands between the two names of a pair. Longer marks come first, since -> holds a -."""

_MARKS = (";", "|", "newline", "and", ",", "/", "&", "+", "space")
"""In order of trust, since `Ash, A.; Elm, B.` holds two names and not three."""
_NAMED_MARKS = {"newline": r"[\r\n]+", "and": r"\s+and\s+", "space": r"\s+"}
_BRACKETS = re.compile(r"(?:c|frozenset|set|list)?[\[({](.*)[\])}]|character\(0\)()", re.DOTALL)
_QUOTED = r"""u?'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)\""""
_ITEM = re.compile(rf"""{_QUOTED}|([^\s,'"\[\]()][^,\[\]()]*)""")
_NAME_OF_AN_OBJECT = re.compile(rf"""['"](?:screen_)?name['"]: ?(?:{_QUOTED})""")
# A comma ends a name, unless it stands within brackets, or before initials or a suffix.
_COMMA = re.compile(r",(?![^(]{0,200}\))(?!\s*(?:Jr|Sr|Inc|Ltd|II|III)\.?\s*(?:,|$))")
_INITIALS = re.compile(r"\s*(?:[^\W\d_a-z]\.[ -]?){1,4}")


def names_in(cell: str, mark: str) -> list[str]:
    """The different names in `cell`, in their order.

    >>> names_in("Ash, A.; Elm, B.", ";"), names_in("Ash, A., Elm, B.", ",")
    (['Ash, A.', 'Elm, B.'], ['Ash, A.', 'Elm, B.'])
    >>> names_in("['ash', 'elm']", LIST), names_in('"Ash, A" <a@x.test>, e@x.test', ",")
    (['ash', 'elm'], ['a@x.test', 'e@x.test'])
    """
    if mark in ",;" and "@" in cell and "<" in cell:
        pieces = [address for _, address in getaddresses([cell.replace(";", ",")])]
    else:
        pieces = _between_commas(cell) if mark == "," else _pieces(cell, mark)
    return list(dict.fromkeys(filter(None, map(str.strip, pieces))))


def pair_in(cell: str, mark: str) -> tuple[str, str]:
    """The two names of a pair, which are both empty unless the cell has just two.

    >>> pair_in("ash -> elm", "->"), pair_in("ash-elm-oak", "-")
    (('ash', 'elm'), ('', ''))
    """
    names = [name.strip() for name in _pieces(cell, mark)]
    return (names[0], names[1]) if len(names) == 2 and all(names) else ("", "")


def _pieces(cell: str, mark: str) -> list[str]:
    if mark != LIST:
        return re.split(_NAMED_MARKS.get(mark, re.escape(mark)), cell)
    if not (brackets := _BRACKETS.fullmatch(cell)):
        return [cell]
    inside = brackets[1] or ""
    items = (_NAME_OF_AN_OBJECT if "{" in inside else _ITEM).findall(inside)
    # JSON may write a letter by its number, and any list a quotation mark after a backslash.
    texts = ("".join(item).encode("latin-1", "backslashreplace") for item in items)
    return [_unescaped(text) for text in texts]


def _unescaped(text: bytes) -> str:
    plain = re.sub(rb"\\(?![uU][0-9a-fA-F]{4})(.)", rb"\1", text).decode(
        "raw_unicode_escape", "replace"
    )
    return plain.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _between_commas(cell: str) -> list[str]:
    pieces: list[str] = []
    for piece in _COMMA.split(cell):
        # After a whole name, as in "Bo Elm, J.Q.", initials are one more.
        if (
            pieces
            and _INITIALS.fullmatch(piece)
            and (" " not in pieces[-1].strip() or "." in pieces[0])
        ):
            pieces[-1] += "," + piece
        else:
            pieces.append(piece)
    return pieces


def mark_in(cells: Collection[str], of_people: bool) -> str | None:
    """What sets several names apart in some of these distinct cells, if anything does.

    >>> mark_in({"ash", "elm", "ash/elm"}, False), mark_in({"Ash, Al", "Elm, Al"}, False)
    ('/', None)
    """
    bracketed = [cell for cell in cells if _BRACKETS.fullmatch(cell)]
    if any(re.match(r"""[^'"]{1,12}['"].*[\])}]$|\[\d+,""", cell) for cell in bracketed):
        return LIST
    for mark in _MARKS:
        pattern = re.compile(_NAMED_MARKS.get(mark, re.escape(mark)))
        lists = [
            names for c in filter(pattern.search, cells) if len(names := names_in(c, mark)) > 1
        ]
        if not lists:
            continue
        uses = Counter(name for names in lists for name in names)
        # The best sign is that the pieces also stand alone in other cells.
        if sum(name in cells for name in uses) >= (1 if mark == "space" else 0.6) * len(uses):
            return mark
        # Names seldom hold a semicolon or a bar. They do hold a comma, but seldom two.
        usual = len(lists) >= max(len(cells) / 20, 2)
        long = sum(len(names) > 2 for names in lists) > len(cells) / 5
        short_names = sum(name.count(" ") < 4 for name in uses) > 0.9 * len(uses)
        recur = uses.total() > 1.2 * len(uses)
        if usual and mark in (";", "|"):
            return mark
        if short_names and mark in (",", "and") and long and (recur or of_people):
            return mark
    return None


def joint_in(cells: list[str]) -> str | None:
    """What joins two names in each cell. Without an arrow, the halves must share their names."""
    for mark in (mark for mark in _JOINTS if all(pair_in(cells[len(cells) // 2], mark))):
        pairs = [pair for cell in cells if all(pair := pair_in(cell, mark))]
        first, second = map(set, zip(*pairs, strict=True))
        shared = len(first & second) > max(min(len(first), len(second)) / 3, 1)
        are_scores = "0" in first and all(len(name) == 1 for name in first)
        if len(pairs) > 0.9 * len(cells) and (
            mark in (LIST, *_ARROWS) or (shared and not are_scores)
        ):
            return mark
    return None
