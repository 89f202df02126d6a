"""Finds a square matrix in a table, and where its labels stand."""

from itertools import takewhile

from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.findings import Findings
from zicore.readers.options import ReadOptions
from zicore.readers.shapes.matrix import TICKS, UNTICKED, Frame, label_key
from zicore.readers.table import Table, extent
from zicore.readers.text.numbers import MISSING, as_number, is_gap, is_number

Rows = list[list[str]]

_SAMPLE = 60
"""So many rows and columns are looked at."""
_LIST_WIDTH = 5
"""A table of numbers that is no wider than this may well be a list."""


def labelled_square(table: Table, options: ReadOptions) -> Frame | None:
    """The frame of a matrix whose rows and columns have the same labels, as no list has."""
    if options.header is False:
        return None
    rows = table.head(_SAMPLE)
    return _labelled_on_the_right(table, rows) or _labelled_twice(table, rows, options)


def bare_square(table: Table, found: Findings) -> Frame | None:
    """The frame of a square of counts with one set of labels or none."""
    rows, options = table.head(_SAMPLE), found.options
    if options.layout is None and any(vocabulary.names_ends(row, surely=True) for row in rows[:10]):
        return None
    top = _below_titles(rows) if options.skip is None else 0
    for frame in _square_frames(table, rows, top, options.header):
        if _holds_a_matrix(frame, rows, len(table) - top - frame.has_header, found):
            return frame
    return None


def _is_title(row: list[str]) -> bool:
    return sum(map(bool, row)) == 1 and not any(map(is_number, row))


def _below_titles(rows: Rows) -> int:
    """The first row that is no title, or else the last."""
    return sum(1 for _ in takewhile(_is_title, rows[:-1]))


def _is_cell(text: str) -> bool:
    return is_number(text) or is_gap(text)


def _is_zero(text: str) -> bool:
    """Whether a cell is 0, empty or a mark."""
    return not (abs(as_number(text)) > 0 or abs(as_number(text, ",")) > 0)


def _holds_numbers(rows: Rows, left: int) -> bool:
    """Allows one mark in each row, for the diagonal, unless the marks are names in one column."""
    cells = [cell for row in rows for cell in enumerate(row[left : left + _SAMPLE])]
    if not any(is_number(text) or text.lower() in TICKS for _, text in cells):
        return False
    marks = [(place, text) for place, text in cells if not _is_cell(text)]
    if len(rows) > 2 and marks and {text.lower() for _, text in marks} <= TICKS | UNTICKED:
        return not any(is_number(cell) for row in rows for cell in row[left : left + _SAMPLE])
    if len(marks) > 1 and len({place for place, _ in marks}) <= len(marks) / 2:
        return False
    return bool(rows) and len(marks) <= len(rows) + 1 and len({text for _, text in marks}) <= 2


def _unclear(size: int, found: Findings) -> ReadError:
    return found.refusal(
        f"This table of {size} by {size} numbers may be a matrix or a list of edges. "
        "Set layout to 'matrix' or 'list'.",
        {"layout": "matrix"},
        {"layout": "list"},
    )


def _labelled_on_the_right(table: Table, rows: Rows) -> Frame | None:
    """Looks among the last columns for one that repeats the header's labels."""
    width, top = len(table.columns), _below_titles(rows)
    if len(table) > width + _SAMPLE:
        return None
    header = rows[top]
    for place in range(width - 1, max(width - 4, 1), -1):
        across = [cell for cell in header[:place] if cell]
        if any(map(is_number, header[place:])) or len(set(across)) < max(len(across), 2):
            continue
        down = [cell for cell in table.columns[place][top + 1 :].to_pylist() if cell]
        if any(map(is_number, across)):  # Numbers match by chance, so their order counts too.
            agreeing = sum(a == b for a, b in zip(across, down, strict=False))
            whole = across == down and len(table) - top - 1 == place
            matches = whole or agreeing > max(place / 2, 3)
            matches &= not any(cell.lower() in MISSING for cell in header[:place])
        else:
            matches = _names_match(across, down, exactly=False, loosely=False)
        if matches and _holds_numbers([row[:place] for row in rows[top + 1 :]], 0):
            return Frame(top, True, 1, moved=place)
    return None


def _labelled_twice(table: Table, rows: Rows, options: ReadOptions) -> Frame | None:
    """Looks near the top left corner for a row and a column that hold the same labels."""
    if len(table) > 20 * len(table.columns) + _SAMPLE:
        return None
    sides = [column.to_pylist() for column in table.columns[:3]]
    for top, header in enumerate(rows[: 10 if options.skip is None else 1]):
        frames = [Frame(top, True, 1, shifted=True)] if header[0] and not header[-1] else []
        frames += [Frame(top, True, left) for left in range(1, min(4, len(header)))]
        for frame in frames:
            corner = "" if frame.shifted else header[frame.left - 1]
            across = [cell for cell in header[0 if frame.shifted else frame.left :] if cell]
            down = [cell for cell in sides[frame.left - 1][top + 1 :] if cell]
            if len(set(across)) <= len(across) / 2:
                continue  # A row of cells.
            if all(map(is_number, across)):
                placed = frame.left == 1 and all(map(_is_title, rows[:top]))
                matches = placed and _numbers_match(across, down, corner, frame, rows, options)
            else:
                matches = _names_match(across, down, exactly=frame.shifted, loosely=not corner)
            if matches and _holds_numbers(_cells(rows[top:], frame, across, down), frame.left):
                return frame
    return None


def _names_match(across: list[str], down: list[str], exactly: bool, loosely: bool) -> bool:
    first, second = (
        {label_key(label) for label in labels if not vocabulary.names_total(label)}
        for labels in (across, down)
    )
    shared = len(first & second)
    if first == second or exactly:
        return first == second and shared > 1
    return shared >= max(min(len(first), len(second)) / 2, 1 if loosely else 3)


def _numbers_match(
    across: list[str], down: list[str], corner: str, frame: Frame, rows: Rows, options: ReadOptions
) -> bool:
    """Numbers match by chance, and always do in a symmetric matrix without labels."""
    if len(set(across)) < max(len(across), 2):
        return False
    if sorted(across) != sorted(down):
        shared = len(set(across) & set(down))
        most = max(len(across), len(down))
        return not corner and not frame.shifted and shared >= max(most / 2, 4)
    values = list(map(as_number, across))
    rising, small = values == sorted(values), len(across) < _LIST_WIDTH
    if options.header or frame.shifted:
        return True
    if is_number(corner):
        return rising and not small
    below = [row[place] for place, row in enumerate(rows[frame.top :]) if place < len(row)]
    return rising or not small or set(below) != {corner}


def _cells(rows: Rows, frame: Frame, across: list[str], down: list[str]) -> Rows:
    """The rows below the header, without remarks to the right or labels along the far edges."""
    header, body = rows[0], rows[1:]
    keys, width = set(map(label_key, down)), _SAMPLE + frame.left
    if not frame.shifted and len(down) > 2 and keys <= set(map(label_key, across)):
        width = min(width, extent([title if label_key(title) in keys else "" for title in header]))
    if len(across) <= _LIST_WIDTH:
        return [row[:width] for row in body]
    keys.update(map(label_key, across))
    return [["" if label_key(cell) in keys else cell for cell in row[:width]] for row in body]


def _square_frames(table: Table, rows: Rows, top: int, header: bool | None) -> list[Frame]:
    """The ways to cut a square out of the table with at most one set of names."""
    first, side = rows[top], [row[0] for row in rows[top:]]
    surplus = len(table) - top - len(table.columns)
    frames = []
    if header is not False and len(set(first)) == len(first):
        if surplus == 1 and all(first):
            frames.append(Frame(top, has_header=True))
        counting = side[1:] in ([str(n + start) for n in range(len(side) - 1)] for start in (0, 1))
        if surplus == 0 and counting and not any(map(is_number, first)):
            shifted = bool(first[0]) and not first[-1]
            frames.append(Frame(top, True, 1, shifted, numbered_rows=True))
    if not header and surplus == 0:
        frames.append(Frame(top))
    if not header and surplus == -1 and all(side) and len(set(side)) == len(side):
        frames.append(Frame(top, left=1))
    return frames


def _holds_a_matrix(frame: Frame, rows: Rows, size: int, found: Findings) -> bool:
    below = rows[frame.top + frame.has_header :]
    body = [row[frame.left :] for row in below]
    if size < 2 or not _holds_numbers(body, 0):
        return False
    if sum(not _is_cell(text) for text in body[0]) > 1 and not any(map(is_number, body[0])):
        return all(text.lower() in TICKS | UNTICKED for text in filter(None, body[0]))
    if found.options.layout == "matrix":
        return True
    labels = rows[frame.top] if frame.has_header else [row[0] for row in below if frame.left]
    numbered = bool(labels) and all(map(is_number, labels))
    diagonal = [row[place] for place, row in enumerate(body)]
    if all(map(_is_zero, diagonal)) and len({text for text in diagonal if not _is_cell(text)}) < 2:
        # A list's own first row or column must not pass for labels.
        return size > 2 or not (numbered or vocabulary.names_ends(labels) or frame.numbered_rows)
    if numbered or frame.numbered_rows or not all(_is_cell(c) for row in body for c in row):
        return False
    pairs = [(body[i][j], body[j][i]) for i in range(len(body)) for j in range(i)]
    lengths = [extent(row) for row in body]
    is_run = size > 2 and all(row[0] for row in body) and lengths != sorted(lengths)
    if is_run and lengths != sorted(lengths, reverse=True):
        return False  # Rows of neighbours, each as long as it needs to be.
    if size > 2 and not labels and not all(map(any, zip(*pairs, strict=True))):
        raise found.refusal(
            "This triangle of numbers has no labels and may lack its diagonal. Add a diagonal of "
            "zeros, or set layout to 'matrix' if it has one already.",
            {"layout": "matrix"},
        )
    if size > _LIST_WIDTH:
        side = [as_number(row[0]) for row in body]
        if min(side) > max(as_number(cell) for row in body for cell in row[1:]):
            return False  # The first column holds ids.
        if found.options.two_mode is None and any(lower != upper for lower, upper in pairs):
            found.doubt(
                "The matrix is square, and is read with the same nodes on its rows and columns. "
                "But its diagonal is not empty, so they may be two kinds. Turn two-mode on or off.",
                {"layout": "matrix", "two_mode": True},
            )
        return True
    if size == 2 or vocabulary.names_ends(labels):
        return False
    symmetric = all(lower == upper for lower, upper in pairs)
    if symmetric and labels:
        return True
    zeros = sum(_is_zero(cell) for row in body for cell in row)
    odd_as_list = any(row[0] == row[1] or _is_zero(row[2]) for row in body)
    if symmetric or (odd_as_list and zeros >= size - 1):
        raise _unclear(size, found)
    return False
