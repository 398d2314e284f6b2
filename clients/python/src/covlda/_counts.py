"""Takes counts in any of their Python forms, and writes them for the engine as a sparse matrix."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
from scipy import sparse

from ._errors import InputError


@dataclass(frozen=True)
class Counts:
    """Units by categories. An array has no labels, and only AnnData has the last two fields."""

    matrix: sparse.csr_matrix
    units: pd.Index | None = None
    categories: pd.Index | None = None
    covariates: pd.DataFrame | None = None
    feature_types: pd.Series | None = None


def is_anndata(counts: Any) -> bool:
    return all(hasattr(type(counts), name) for name in ("obs", "var", "layers"))


def gather(counts: Any, layer: str | None = None) -> Counts:
    """Converts counts without judging them. The engine does that, and names the cell that is no count."""
    if is_anndata(counts):
        return _from_anndata(counts, layer)
    if layer is not None:
        raise InputError("layer= chooses a matrix of AnnData, and these counts are not AnnData. Leave it out.")
    if isinstance(counts, Counts):
        return counts
    if isinstance(counts, pd.DataFrame):
        return Counts(_from_frame(counts), counts.index, counts.columns)
    return Counts(_from_array(counts))


def _from_anndata(cells: Any, layer: str | None) -> Counts:
    others = [name for name in cells.layers.keys() if name is not None] + ([] if cells.raw is None else ["raw"])
    if layer not in (None, "X", *others):
        raise InputError(f"counts has no layer {layer!r}. Give layer= one of {['X', *others]}.")
    source = cells.raw if layer == "raw" and layer not in cells.layers else cells
    stored = source.X if layer in (None, "X") or source is not cells else cells.layers[layer]
    # A backed sparse matrix is still on disk.
    matrix = None if stored is None else _from_array(stored.to_memory() if hasattr(stored, "to_memory") else stored)
    if matrix is None or (layer is None and others and (matrix.data != np.rint(matrix.data)).any()):
        raise InputError(f"counts: X does not hold whole numbers. Give layer= the one of {others} with raw counts.")
    return Counts(matrix, cells.obs_names, source.var_names, cells.obs, source.var.get("feature_types"))


def _from_frame(frame: pd.DataFrame) -> sparse.csr_matrix:
    """Goes column by column, so that sparse columns stay sparse and no dense copy is made."""
    cells = [_cells_of(name, column) for name, column in frame.items()]
    if not cells:
        return sparse.csr_matrix(frame.shape)
    rows, values = (np.concatenate(parts) for parts in zip(*cells))
    starts = np.cumsum([0] + [len(part) for part, _ in cells])
    return sparse.csc_matrix((values, rows, starts), shape=frame.shape).tocsr()


def _cells_of(name: Any, column: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    if isinstance(column.dtype, pd.SparseDtype):
        stored = column.array
        if stored.sp_index.ngaps and not (pd.notna(stored.fill_value) and stored.fill_value == 0):
            raise InputError(
                f"counts, column {name!r}: its empty cells stand for {stored.fill_value}, not 0. "
                "If nothing was counted there, give counts.fillna(0)."
            )
        return stored.sp_index.to_int_index().indices, stored.sp_values.astype(float)
    column = column.infer_objects() if column.dtype == object else column
    if column.dtype.kind not in "biuf":
        raise InputError(
            f"counts, column {name!r}: it does not hold numbers. If it names the units, give "
            f"counts.set_index({name!r}). If it is a covariate, move it to data=."
        )
    values = column.astype(float).to_numpy()
    rows = values.nonzero()[0]
    return rows, values[rows]


def _from_array(counts: Any) -> sparse.csr_matrix:
    if np.ma.isMaskedArray(counts):
        counts = np.ma.filled(counts.astype(float), np.nan)
    array: Any = counts if sparse.issparse(counts) else np.asarray(counts)
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        raise InputError(
            "counts must be a table of numbers, with a row for each unit and a column for each category, "
            f"not {type(counts).__name__} of shape {array.shape} and dtype {array.dtype}."
        )
    if sparse.issparse(array):
        cells = array.tocoo()
        rows, columns, values = cells.row, cells.col, cells.data
    else:
        rows, columns = array.nonzero()
        values = array[rows, columns]
    # Repeated cells are summed, which a small integer type could not hold.
    return sparse.csr_matrix((values.astype(float), (rows, columns)), shape=array.shape)


def write(path: Path, counts: Counts, units: list[str], categories: list[str]) -> None:
    """Writes the least of an h5ad file. It is binary, and its names are never parsed."""
    if 0 in counts.matrix.shape:
        raise InputError(f"counts is empty: its shape is {counts.matrix.shape}.")
    with h5py.File(path, "w") as file:
        matrix = file.create_group("X")
        matrix.attrs["encoding-type"] = "csr_matrix"
        for part in ("data", "indices", "indptr"):
            matrix[part] = getattr(counts.matrix, part)
        for side, names in (("obs", units), ("var", categories)):
            file.create_group(side).attrs["_index"] = "names"
            file[side].create_dataset("names", data=names, dtype=h5py.string_dtype())
        if counts.feature_types is not None:
            types = [str(kind) for kind in counts.feature_types]
            file["var"].create_dataset("feature_types", data=types, dtype=h5py.string_dtype())
