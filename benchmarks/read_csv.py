"""Times `read_network` against `pandas.read_csv` on large CSV files.

python -m benchmarks.read_csv [--rows N] [--repeats R]
"""

import argparse
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from benchmarks.common import timed
from zicore.readers import read_network

NODES = 50_000


def tables(rows: int) -> Iterator[tuple[str, pa.Table, int]]:
    """Each kind of file, and its number of edges."""
    random = np.random.default_rng(0)
    source = random.integers(NODES, size=rows)
    target = (source + random.integers(1, NODES, size=rows)) % NODES
    count = random.geometric(0.2, size=rows)
    yield (
        "numbered nodes",
        pa.table({"source": source, "target": target, "count": count}),
        count.sum(),
    )
    names = pa.array([f"person_{node}" for node in range(NODES)])
    ends = {"source": names.take(source), "target": names.take(target)}
    yield "named nodes", pa.table(ends | {"count": count}), count.sum()
    time = np.datetime64("2024-01-01T00:00:00") + np.arange(rows)
    yield "dated events", pa.table({"time": time} | ends), rows


def with_pandas(path: Path) -> pd.Series:
    """The least that makes links of the rows, with no guessing and no checks."""
    rows = pd.read_csv(path).assign(edges=lambda rows: rows.get("count", 1))
    return rows.groupby(["source", "target"])["edges"].sum()


def main() -> None:
    parser = argparse.ArgumentParser(description="Time read_network against pandas.read_csv.")
    parser.add_argument("--rows", type=int, default=5_000_000)
    parser.add_argument("--repeats", type=int, default=7)
    arguments = parser.parse_args()
    print(
        "| file | MB | pandas.read_csv | read_network | ratio | pandas, to links "
        "|\n|---|---|---|---|---|---|"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        for kind, table, edges in tables(arguments.rows):
            csv.write_csv(table, path, csv.WriteOptions(quoting_style="none"))
            assert read_network(path).edges == edges
            works = (pd.read_csv, read_network, with_pandas)
            turns = [
                [timed(partial(work, path))[0] for work in works] for _ in range(arguments.repeats)
            ]
            plain, ours, by_hand = np.median(turns, axis=0)
            size = path.stat().st_size / 1e6
            print(
                f"| {kind} | {size:.0f} | {plain:.2f} s | {ours:.2f} s | {ours / plain:.1f} | "
                f"{by_hand:.2f} s |"
            )


if __name__ == "__main__":
    main()
