"""read_counts beside pandas.read_csv on the same file, and at ten times the rows."""

import tempfile
import timeit
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import predprey_lib as pp

from ._measuring import scales

ROWS = 10_000
# How each file is saved. pandas is told these options, and read_counts has to work them out.
WAYS: dict[str, dict[str, Any]] = {"plain": {}, "decimal commas": {"sep": ";", "decimal": ","}}


def saved(folder: str, rows: int, way: str) -> Path:
    path, counts = Path(folder, f"{rows}.csv"), np.random.default_rng(0).lognormal(3, 1, (rows, 2))
    table = pd.DataFrame(counts.round(2), columns=["hare", "lynx"]).rename_axis("day")
    table.to_csv(path, **WAYS[way])
    np.testing.assert_array_equal(pp.read_counts(path), table)
    return path


def main() -> bool:
    within = True
    with tempfile.TemporaryDirectory() as folder:
        for way, options in WAYS.items():
            paths = [saved(folder, rows, way) for rows in (ROWS, 10 * ROWS)]
            small, large = (partial(pp.read_counts, path) for path in paths)
            reads = small, partial(pd.read_csv, paths[0], index_col=0, **options)
            # In turns, so that a busy moment slows both alike.
            rounds = [[timeit.timeit(read, number=1) for read in reads] for _ in range(15)]
            ours, baseline = np.min(rounds, axis=0)
            print(f"{way}, {ROWS:,} rows: {ours / baseline:.0f} times as long as read_csv")
            within &= scales("rows", small, large)
    return within
