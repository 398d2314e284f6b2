"""Reads the engine's CSV files as DataFrames, with every digit and every name as it was."""

import csv
import re
from pathlib import Path

import pandas as pd

from ._labels import restored

# These hold the user's names, which stay text even if they read "007" or "NA". Other columns show their own type.
_NAMES = {
    "unit", "category", "term", "covariate", "from", "to", "group", "top_categories", "relevant_categories",
}
# The engine puts an apostrophe before text that a spreadsheet would run.
_GUARD = re.compile(r"^'(?=\s*[=+@-])")


def read_long(path: Path, units: pd.Index | None = None, categories: pd.Index | None = None) -> pd.DataFrame:
    """Reads a table whose columns each have a meaning of their own."""
    header = _header(path)
    texts = [name for name in header if name in _NAMES]
    table = pd.read_csv(
        path,
        dtype={name: str for name in texts},
        keep_default_na=False,
        na_values={name: ["NA"] for name in header if name not in texts},
        float_precision="round_trip",
    )
    for name in texts:
        table[name] = table[name].str.replace(_GUARD, "", regex=True)
    for name, labels in (("unit", units), ("category", categories)):
        if name in table:
            table[name] = restored(pd.Index(table[name]), labels).to_flat_index()
    if "cluster" in table and table["cluster"].hasnans:
        table["cluster"] = table["cluster"].astype("Int64")
    return table


def read_wide(path: Path, rows: pd.Index | None, columns: pd.Index | None = None) -> pd.DataFrame:
    """Reads a matrix of numbers with names along both sides."""
    corner, *header = _header(path)
    numbered = range(1, len(header) + 1)
    table = pd.read_csv(
        path,
        header=0,
        names=[0, *numbered],
        dtype=dict(enumerate(["str"] + ["float"] * len(header))),
        keep_default_na=False,
        na_values=dict.fromkeys(numbered, ["NA"]),
        float_precision="round_trip",
    )
    table.index = restored(pd.Index(table.pop(0).str.replace(_GUARD, "", regex=True), name=corner), rows)
    table.columns = restored(pd.Index(header), columns)
    return table


def _header(path: Path) -> list[str]:
    with open(path, encoding="utf-8", newline="") as file:
        return [_GUARD.sub("", name) for name in next(csv.reader(file))]
