"""Pairs counts with their covariates, and puts both where the engine can read them."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from . import _counts, _covariates, _labels
from ._counts import Counts
from ._errors import InputError

_ID_NAME = re.compile(r"(?i)unnamed: 0|index|id|.*[ ._]id")
# These say how to parse a file. The engine would pass over them here, and fit what the user meant to leave out.
_FOR_FILES = (
    "category_column", "count_column", "count_columns", "covariate_columns", "format", "id_column",
    "ignore_columns", "transpose", "unit_column", "unit_names", "vocabulary",
)


@dataclass
class Inputs:
    """The file of counts, the settings that go with it, and the user's labels where the data had any."""

    counts: Path | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    units: pd.Index | None = None
    categories: pd.Index | None = None


def is_path(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def stage(folder: Path, counts: Any, data: Any, settings: Mapping[str, Any]) -> Inputs:
    """Writes whatever is in memory to a folder. A path is handed on as it is, and `counts` may be None."""
    inputs = Inputs(settings={name: value for name, value in settings.items() if value is not None})
    if isinstance(data, Mapping) and all(map(pd.api.types.is_scalar, data.values())):
        data = pd.DataFrame([data])
    elif isinstance(data, (Mapping, pd.Series)):
        data = pd.DataFrame(data)
    if not (data is None or is_path(data) or isinstance(data, pd.DataFrame)):
        raise TypeError(f"data must be a DataFrame, a dict of columns or a path, not {type(data).__name__}.")
    ids = None
    if counts is None:
        if isinstance(data, pd.DataFrame) and "covariate_id_column" not in inputs.settings:
            inputs.units, ids = data.index, _labels.unique_names(data.index)
    elif is_path(counts):
        inputs.counts = Path(counts)
        if isinstance(data, pd.DataFrame) and (data.index.name is not None or not _labels.are_integers(data.index)):
            inputs.units, ids = data.index, _labels.names(data.index)
    else:
        _refuse_file_settings(inputs.settings)
        table = _counts.gather(counts, inputs.settings.pop("layer", None))
        data = table.covariates if data is None else data
        ids = _stage_table(folder, table, data, inputs)
    if isinstance(data, pd.DataFrame):
        ids = None if "covariate_id_column" in inputs.settings else ids
        _covariates.write(folder / "data", data, ids)
        data = folder / "data"
        if ids is not None:
            inputs.settings["covariate_id_column"] = _covariates.ID_COLUMN
    inputs.settings["covariates"] = data
    return inputs


def with_categories(counts: Any, categories: pd.Index, layer: str | None) -> Counts:
    """Returns new counts, with a fit's categories if they have no labels of their own."""
    table = _counts.gather(counts, layer)
    if table.categories is not None:
        return table
    if table.matrix.shape[1] != len(categories):
        raise InputError(
            f"counts has {table.matrix.shape[1]} columns without names, but the fit has {len(categories)} categories. "
            "Give the same columns, or a DataFrame that names them."
        )
    return replace(table, categories=categories)


def with_units(table: Counts, units: pd.Index) -> Counts:
    """Returns further counts of a fit's own units, with their labels if the counts have none."""
    if table.units is None and table.matrix.shape[0] != len(units):
        raise InputError(
            f"counts has {table.matrix.shape[0]} rows without names, but the fit has {len(units)} units. "
            "Give the same rows, or a DataFrame that names them."
        )
    return replace(table, units=units if table.units is None else table.units, covariates=None)


def _refuse_file_settings(settings: Mapping[str, Any]) -> None:
    for name in _FOR_FILES:
        if settings.get(name, False) is not False:
            raise InputError(
                f"{name}= is for counts in a file. Arrange counts in memory yourself, "
                "with a row for each unit and a column for each category."
            )


def _stage_table(folder: Path, table: Counts, data: Any, inputs: Inputs) -> list[str] | None:
    """Writes the counts, and returns the ids of the rows of `data`, or None if the engine is to find them."""
    rows, columns = table.matrix.shape
    frame = data if isinstance(data, pd.DataFrame) else None
    _refuse_counted_ids(table, frame)
    ids = None
    if frame is not None and _pairs_by_position(table.units, frame, inputs.settings):
        if len(frame) != rows:
            raise InputError(
                f"counts has {rows} rows and data has {len(frame)}. They are matched by position and must be as many. "
                + ("If the units are the columns, give counts.T." if len(frame) == columns else
                   "To match them by name, give both as DataFrames with the units as their index.")
            )
        inputs.units = frame.index
        units = ids = _labels.unique_names(frame.index)
        inputs.settings.pop("covariate_id_column", None)
    else:
        inputs.units = pd.RangeIndex(rows) if table.units is None else table.units
        units = _labels.unique_names(inputs.units) if data is None else _labels.names(inputs.units)
        if frame is not None and _ids_are_a_column(inputs.units, frame):
            inputs.settings.setdefault("covariate_id_column", inputs.units.name)
        elif frame is not None and "covariate_id_column" not in inputs.settings:
            ids = _labels.names(frame.index) if _index_holds_ids(frame.index, units) else None
            _refuse_transposed(table, units, ids)
            if table.units is not None and not _labels.is_default(table.units):
                _refuse_doubtful_rows(units, frame, ids)
        elif is_path(data) and (table.units is None or _labels.is_default(table.units)):
            inputs.settings["covariate_id_column"] = "none"
    inputs.categories = pd.RangeIndex(columns) if table.categories is None else table.categories
    inputs.counts = folder / "counts"
    _counts.write(inputs.counts, table, units, _labels.names(inputs.categories))
    return ids


def _pairs_by_position(units: pd.Index | None, data: pd.DataFrame, settings: Mapping[str, Any]) -> bool:
    if units is None:
        return True
    if "covariate_id_column" in settings or _ids_are_a_column(units, data):
        return False
    # Numbered rows meet the index of sorted or filtered data by label, as they do everywhere in pandas.
    unlabelled = _labels.is_default(units) and (_labels.is_default(data.index) or not _labels.are_integers(data.index))
    return unlabelled or bool(units.equals(data.index))


def _ids_are_a_column(units: pd.Index, data: pd.DataFrame) -> bool:
    return units.name is not None and units.name != data.index.name and units.name in data.columns


def _index_holds_ids(index: pd.Index, units: list[str]) -> bool:
    """Row numbers are ids only if the counts use them too. Otherwise the ids may be in a column."""
    if index.name is not None or not _labels.are_integers(index):
        return True
    known = set(_labels.names(index))
    return known.issuperset(units) if _labels.is_default(index) else not known.isdisjoint(units)


def _refuse_transposed(table: Counts, units: list[str], ids: list[str] | None) -> None:
    if ids and table.categories is not None and set(ids).isdisjoint(units):
        if not set(ids).isdisjoint(_labels.names(table.categories)):
            raise InputError("The index of data names the columns of counts, not its rows. Give counts.T.")


def _refuse_doubtful_rows(units: list[str], data: pd.DataFrame, ids: list[str] | None) -> None:
    """An unnamed index of integers may be ids, or only the row numbers that sorting and filtering leave behind."""
    if data.index.name is not None or not _labels.are_integers(data.index):
        return
    columns = {name: _labels.names(pd.Index(column)) for name, column in data.items() if _may_be_ids(column)}
    holders = [name for name, values in columns.items() if set(values).issuperset(units)]
    if ids is not None and holders and all(columns[name] != ids for name in holders):
        raise InputError(
            f"data: both its index and its column {holders[0]!r} could hold the units' ids, and they disagree. "
            f"Give data.set_index({holders[0]!r}), or data.rename_axis('unit') to use the index."
        )
    named = any(not set(values).isdisjoint(units) for values in columns.values())
    if ids is None and not named and not data.index.is_monotonic_increasing:
        raise InputError(
            "data does not name the units of counts, and its index shows that its rows have been reordered. "
            "Make the units its index. If the rows are now in the order of counts, give data.reset_index(drop=True)."
        )


def _may_be_ids(column: pd.Series) -> bool:
    return not column.empty and pd.api.types.is_scalar(column.iloc[0]) and bool(column.is_unique)


def _refuse_counted_ids(table: Counts, data: pd.DataFrame | None) -> None:
    """read_csv leaves ids among the columns unless it is told, and ids that are numbers would pass for counts."""
    if table.units is None or table.categories is None or not _labels.is_default(table.units) or not table.matrix.nnz:
        return
    name = table.categories[0]
    if _ID_NAME.fullmatch(str(name)) or (data is not None and isinstance(name, str) and name in data.columns):
        values = pd.Index(table.matrix[:, 0].toarray().ravel())
        if values.is_unique and len(values) > 2:
            raise InputError(
                f"counts, column {name!r}: it looks like ids. If it is, give counts.set_index({name!r}). "
                "If it holds counts, rename it."
            )
