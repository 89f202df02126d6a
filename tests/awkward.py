"""Networks at the edges of the parameter space, as edge lists."""

from itertools import combinations

import pandas as pd

from zicore import Network

NAMES = [
    "=1+1",
    "<b>x</b>",
    "[a](b)",
    "Åre 東京 " + "long " * 30 + "name",
    "$x$ :red[y] *z*",
    "007",
]

_ROWS = {
    "two nodes": [("a", "b", 5)],
    "complete": [(a, b, 1 + (a * b) % 7) for a, b in combinations(range(6), 2)],
    "complete and equal": [(a, b, 3) for a, b in combinations(range(4), 2)],
    "all counts 1": [(a, (a + step) % 12, 1) for a in range(12) for step in (1, 3)],
    "star": [("hub", leaf, leaf + 1) for leaf in range(9)],
    "many components": [
        (f"{piece}a", f"{piece}{other}", 1 + piece % 5)
        for piece in range(30)
        for other in "bcd"[: 1 + piece % 3]
    ],
    "isolated nodes": [("a", "b", 4), ("b", "c", 9), ("c", "a", 1), ("c", "d", 2), ("x", "y", 0)],
    "directed with loops": [
        (a, (a * a + step) % 7, a + step) for a in range(7) for step in (0, 1, 3)
    ],
    "millions": [
        (a, b, 1_000_000 * (1 + a + b)) for a, b in combinations(range(7), 2) if (a * b) % 3
    ],
    "odd names": [(a, b, 1 + len(a + b) % 9) for a, b in combinations(NAMES, 2) if len(a + b) % 4],
    "two-mode": [
        (plant, f"<b>x</b> {wasp}", 1 + (len(plant) * wasp) % 11)
        for plant in NAMES
        for wasp in range(9)
        if (len(plant) + wasp) % 3
    ],
    "two-mode with one plant": [("ash", f"wasp {wasp}", 1 + wasp) for wasp in range(4)],
}
AWKWARD = list(_ROWS)


def awkward_frame(kind):
    ends = ["plant", "pollinator"] if "two-mode" in kind else ["source", "target"]
    return pd.DataFrame(_ROWS[kind], columns=[*ends, "count"])


def awkward(kind):
    both, rows = kind == "directed with loops", awkward_frame(kind)
    return Network.from_pandas(
        rows, *rows.columns, directed=both, loops=both, two_mode="two-mode" in kind
    )
