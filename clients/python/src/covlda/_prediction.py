"""What a fit says about new units."""

from dataclasses import dataclass, fields
from pathlib import Path

import pandas as pd

from ._tables import read_long, read_wide


@dataclass(frozen=True, eq=False, repr=False)
class Prediction:
    """The tables of `covlda predict`. One that was not asked for, or that is too large by default, is None.

    `abundance`, `proportions` and `expected_counts` have a row for each new unit. The tables of intervals have a row
    for each unit and cluster, or unit and category. Units placed by their counts have only the first two.
    """

    abundance: pd.DataFrame
    proportions: pd.DataFrame
    expected_counts: pd.DataFrame | None
    abundance_intervals: pd.DataFrame | None
    proportion_intervals: pd.DataFrame | None
    count_intervals: pd.DataFrame | None

    def __repr__(self) -> str:
        tables = [table.name for table in fields(self) if getattr(self, table.name) is not None]
        return f"<covlda.Prediction of {len(self.proportions):,} units: {', '.join(tables)}>"


def read(folder: Path, units: pd.Index | None, categories: pd.Index | None) -> Prediction:
    def intervals(name: str) -> pd.DataFrame | None:
        path = folder / f"{name}_intervals.csv"
        return read_long(path, units, categories) if path.exists() else None

    counts = folder / "expected_counts.csv"
    return Prediction(
        read_wide(folder / "abundance.csv", units),
        read_wide(folder / "proportions.csv", units),
        read_wide(counts, units, categories) if counts.exists() else None,
        intervals("abundance"),
        intervals("proportion"),
        intervals("count"),
    )
