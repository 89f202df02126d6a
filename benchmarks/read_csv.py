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


def main() -> None:
    parser = argparse.ArgumentParser(description="Time read_network against pandas.read_csv.")
    parser.add_argument("--rows", type=int, default=5_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    print("| file | MB | pandas.read_csv | read_network | ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        for kind, table, edges in tables(arguments.rows):
            csv.write_csv(table, path, csv.WriteOptions(quoting_style="none"))
            plain, _ = timed(partial(pd.read_csv, path), arguments.repeats)
            ours, network = timed(partial(read_network, path), arguments.repeats)
            assert network.edges == edges
            size = path.stat().st_size / 1e6
            print(f"| {kind} | {size:.0f} | {plain:.2f} s | {ours:.2f} s | {ours / plain:.1f} |")


if __name__ == "__main__":
    main()
