"""Writes a DataFrame as the engine's typed columns, so that no column's kind or order of levels is guessed."""

import json
import math
from pathlib import Path
from typing import Any

import pandas as pd

from ._labels import names, spell

ID_COLUMN = "(index)"

_NUMBERS = {"integer", "floating", "mixed-integer-float", "decimal"}
_DATES = {"datetime64", "datetime", "date"}


def write(path: Path, data: pd.DataFrame, ids: list[str] | None) -> None:
    columns = [] if ids is None else [{"name": ID_COLUMN, "kind": "text", "values": ids}]
    columns += [{"name": spell(name), **_typed(column)} for name, column in data.items()]
    path.write_text(json.dumps({"covlda_columns": 1, "columns": columns}, allow_nan=False), encoding="ascii")


def _typed(column: pd.Series) -> dict[str, Any]:
    if isinstance(column.dtype, pd.SparseDtype):
        column = column.sparse.to_dense()
    if isinstance(column.dtype, pd.CategoricalDtype):
        # In Python an order only chooses the reference. R's polynomial contrasts are left to ordered() in a formula.
        levels = names(column.cat.categories)
        values = [levels[code] if code >= 0 else None for code in column.cat.codes]
        return {"kind": "factor", "levels": [level for level in levels if level], "values": values}
    holds = pd.api.types.infer_dtype(column.dropna())
    if isinstance(column.dtype, pd.PeriodDtype):
        return _typed(column.dt.to_timestamp())
    if holds in _DATES:
        moments = pd.to_datetime(column, utc=True).dt.strftime("%Y-%m-%dT%H:%M:%S")
        return {"kind": "date", "values": _each(moments, str)}
    if holds in ("timedelta64", "timedelta"):
        return _typed(pd.to_timedelta(column) / pd.Timedelta(days=1))
    if holds in _NUMBERS or _is_mostly_numbers(column):
        return {"kind": "number", "values": _each(column, _number)}
    return {"kind": "text", "values": _each(column, spell)}


def _is_mostly_numbers(column: pd.Series) -> bool:
    """A stray word must not turn measurements into levels. The engine refuses it if the column is used."""
    if column.dtype != object:
        return False
    numbers = [pd.api.types.is_number(value) and not pd.api.types.is_bool(value) for value in column.dropna()]
    return 2 * sum(numbers) >= len(numbers)


def _each(column: pd.Series, convert: Any) -> list[Any]:
    return [None if missing else convert(value) for value, missing in zip(column.array, column.isna())]


def _number(value: Any) -> float | str:
    if pd.api.types.is_integer(value):
        return int(value)
    try:
        # By way of its digits, a float32 of 0.1 is 0.1, as it is when the command reads it from a file.
        number = float(str(value))
    except ValueError:
        return str(value)
    if not math.isfinite(number):
        return str(value)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
