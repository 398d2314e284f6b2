"""What the engine is given for each form of counts and covariates."""

import json
import tracemalloc

import anndata
import h5py
import numpy as np
import pandas as pd
import pytest
from conftest import FORMULA, SHORT, assert_same
from scipy import sparse

import covlda
from covlda._inputs import stage

CELLS = np.array([[1, 0, 2], [0, 0, 0], [5, 7, 0]])


def staged_matrix(folder):
    with h5py.File(folder / "counts") as file:
        shape = len(file["obs/names"]), len(file["var/names"])
        return sparse.csr_matrix(tuple(file["X"][part][:] for part in ("data", "indices", "indptr")), shape=shape)


def staged_ids(folder, counts, data):
    """Returns the units' names, and the covariates' ids or None if the engine is left to find them."""
    column = stage(folder, counts, data, {}).settings.get("covariate_id_column")
    columns = {each["name"]: each["values"] for each in json.loads((folder / "data").read_text())["columns"]}
    with h5py.File(folder / "counts") as file:
        return list(file["obs/names"].asstr()), columns.get(column)


def annotated(matrix, **parts):
    return anndata.AnnData(matrix.astype("float32"), **parts)


@pytest.mark.parametrize("form", [
    np.array, np.ndarray.tolist, np.asfortranarray, pd.DataFrame, annotated,
    sparse.csr_matrix, sparse.csc_matrix, sparse.coo_matrix, sparse.lil_matrix, sparse.dok_matrix, sparse.csr_array,
    lambda cells: cells.astype("uint8"),
    lambda cells: cells.astype("float16"),
    lambda cells: pd.DataFrame(cells).astype("Int64"),
    lambda cells: pd.DataFrame(cells).astype(object),
    lambda cells: pd.DataFrame(cells).astype({1: pd.SparseDtype(int, 0)}),
    lambda cells: pd.DataFrame.sparse.from_spmatrix(sparse.csr_matrix(cells)),
    lambda cells: annotated(sparse.csc_matrix(cells)),
])
def test_every_form_gives_the_same_cells(form, tmp_path):
    stage(tmp_path, form(CELLS), None, {})
    np.testing.assert_array_equal(staged_matrix(tmp_path).toarray(), CELLS)


def test_repeated_cells_are_summed_without_overflow_or_changing_the_original(tmp_path):
    repeated = sparse.coo_matrix((np.array([200, 200], "uint8"), ([0, 0], [1, 1])))
    stage(tmp_path, repeated, None, {})
    assert staged_matrix(tmp_path).toarray().tolist() == [[0, 400]]
    assert list(repeated.data) == [200, 200]


@pytest.mark.parametrize("form", [sparse.csc_matrix, pd.DataFrame.sparse.from_spmatrix, annotated])
def test_sparse_counts_stay_sparse(form, tmp_path):
    counts = form(sparse.eye(50_000, 1_000, dtype=int, format="csr"))
    tracemalloc.start()
    stage(tmp_path, counts, None, {})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000 * 1_000 / 2
    assert staged_matrix(tmp_path).nnz == 1_000


def test_anndata_gives_the_layer_that_is_named(tmp_path):
    cells = annotated(np.log1p(CELLS), layers={"counts": CELLS})
    cells.raw = annotated(2 * CELLS)
    with pytest.raises(covlda.InputError, match=r"X does not hold whole numbers.*\['counts', 'raw'\]"):
        stage(tmp_path, cells, None, {})
    with pytest.raises(covlda.InputError, match="no layer 'count'"):
        stage(tmp_path, cells, None, {"layer": "count"})
    for layer, expected in (("counts", CELLS), ("raw", 2 * CELLS)):
        stage(tmp_path, cells, None, {"layer": layer})
        np.testing.assert_array_equal(staged_matrix(tmp_path).toarray(), expected)


@pytest.mark.parametrize("form", [np.array, sparse.csr_matrix])
def test_anndata_may_be_backed_by_its_file(form, tmp_path):
    annotated(form(CELLS)).write_h5ad(tmp_path / "cells.h5ad")
    stage(tmp_path, anndata.read_h5ad(tmp_path / "cells.h5ad", backed="r"), None, {})
    np.testing.assert_array_equal(staged_matrix(tmp_path).toarray(), CELLS)


@pytest.mark.parametrize("units, index, expected", [
    (None, list("cab"), ("cab", "cab")),
    (None, [2, 0, 1], ("201", "201")),
    (None, list("aab"), ("012", "012")),
    ([0, 1, 2], list("cab"), ("cab", "cab")),
    ([0, 1, 2], [2, 0, 1], ("012", "201")),
    ([2, 0, 1], [0, 1, 2], ("201", "012")),
    (list("abc"), list("cab"), ("abc", "cab")),
    (list("123"), [3, 1, 2], ("123", "312")),
    (list("abc"), [0, 1, 2], ("abc", None)),
    ([1, 2, 3], [0, 1, 2], ("123", None)),
])
def test_rows_meet_by_label_where_both_have_labels(units, index, expected, tmp_path):
    counts = CELLS if units is None else pd.DataFrame(CELLS, index=units)
    found = staged_ids(tmp_path, counts, pd.DataFrame({"x": [5, 6, 7]}, index=index))
    assert tuple(ids and "".join(ids) for ids in found) == expected


def test_ids_may_be_a_column_with_the_name_of_the_index(tmp_path):
    counts = pd.DataFrame(CELLS, index=pd.Index([0, 1, 2], name="plot"))
    assert staged_ids(tmp_path, counts, pd.DataFrame({"plot": [2, 0, 1]})) == (["0", "1", "2"], [2, 0, 1])


def test_reordered_rows_may_have_their_ids_in_any_column(tmp_path):
    data = pd.DataFrame({"plot": list("cab")}, index=[2, 0, 1])
    assert staged_ids(tmp_path, pd.DataFrame(CELLS, list("abc")), data) == (list("abc"), None)


def test_single_values_are_one_unit(tmp_path):
    assert staged_ids(tmp_path, CELLS[:1], {"depth": 2, "soil": "sand"}) == (["0"], ["0"])


@pytest.mark.parametrize("counts, data, settings, message", [
    (CELLS[0], None, {}, r"shape \(3,\)"),
    (CELLS[:0], None, {}, "counts is empty"),
    ([["a"]], None, {}, "a table of numbers"),
    (CELLS[:2], {"x": [1, 2, 3]}, {}, "2 rows and data has 3.*counts.T"),
    (pd.DataFrame({"plot": list("abc"), "oak": 1}), None, {}, r"set_index\('plot'\)"),
    (pd.DataFrame({"plot": [4, 5, 6], "oak": 1}), {"plot": [4, 5, 6]}, {}, "'plot': it looks like ids"),
    (pd.DataFrame({"Unnamed: 0": [0, 1, 2], "oak": 1}), None, {}, "looks like ids"),
    (pd.DataFrame({"oak": pd.arrays.SparseArray([1, np.nan])}), None, {}, "stand for nan"),
    (pd.DataFrame(CELLS, list("xyz"), list("abc")), pd.DataFrame({"x": 1}, list("abc")), {}, r"Give counts\.T"),
    (pd.DataFrame(CELLS, list("abc")), pd.DataFrame({"x": [5, 6, 7]}, [2, 0, 1]), {}, "have been reordered"),
    (pd.DataFrame(CELLS, [1, 2, 3]), {"plot": [1, 2, 3, 4]}, {}, "index and its column 'plot' could hold"),
    (CELLS, None, {"transpose": True}, "transpose= is for counts in a file"),
    (CELLS, None, {"layer": "counts"}, "not AnnData"),
])
def test_what_would_be_misread_is_refused(counts, data, settings, message):
    with pytest.raises(covlda.InputError, match=message):
        covlda.fit(counts, data=data, **settings)


def test_the_engine_names_a_bad_cell_and_a_missing_covariate(counts, plots):
    holed = counts.astype("Int64")
    holed.loc["p007", "deep_yew"] = pd.NA
    with pytest.raises(covlda.InputError, match="^counts, 'p007', 'deep_yew': "):
        covlda.fit(holed)
    with pytest.raises(ValueError, match="^data, .*'moisture'.* 'p003' is missing.*give drop_incomplete=True"):
        covlda.fit(counts, FORMULA, plots.assign(moisture=plots.moisture.drop("p003")))


def test_sparse_anndata_gives_the_same_fit(fit, counts, plots):
    cells = annotated(sparse.csr_matrix(counts.to_numpy()), var=pd.DataFrame(index=counts.columns),
                      obs=plots.astype({"history": "category", "moisture": "float32"}))
    again = covlda.fit(cells, FORMULA, clusters=4, seed=1, report=False, **SHORT)
    assert_same(again.coefficients, fit.coefficients)
    assert_same(again.proportions, fit.proportions)


def test_kinds_levels_and_awkward_names_survive(counts, plots, tmp_path):
    size = len(plots)
    species = ["NA", "007", "=1+1", "-80C", 'a "b", c', "two\nlines", "unit", "橡树", "--seed"]
    units = pd.Index(np.arange(size) * 3 + 1, name="number")
    risky = f"$(touch {tmp_path}/ran); 'x'"
    data = pd.DataFrame({
        "soil": pd.Categorical(np.resize(["sand", "NA", "clay"], size), ["unused", "sand", "NA", "clay"], ordered=True),
        "wet": plots.moisture.to_numpy() > 35,
        "day": pd.Timestamp("2024-03-01 12:00", tz="Etc/GMT-6") + pd.to_timedelta(plots.x.to_numpy(), "D"),
        risky: np.resize([1.234, 5.678, 1e-7, 2.345, 3.456], size),
        "site": np.resize(["001", "+x", "null", "é"], size),
        "unused": np.resize(np.array([1.5, np.inf, None, "lost"], dtype=object), size),
    }, index=units)
    named = pd.DataFrame(counts.to_numpy()[:, :len(species)], units, species)
    fit = covlda.fit(named, f"~ soil + wet + day + `{risky}` + (1 | site)", data, clusters=2, seed=1, report=False,
                     prior_variance={"wetTRUE": 2.0}, **SHORT)

    assert list(fit.coefficients.term[:5]) == ["(Intercept)", "soilNA", "soilclay", "wetTRUE", "day"]
    assert risky in fit.coefficients.term[5] and not (tmp_path / "ran").exists()
    design = fit.dataset("constant_data").design.to_numpy()
    np.testing.assert_array_equal(design[4], 19783.25 + plots.x)
    np.testing.assert_array_equal(design[5], data[risky])
    assert list(fit.composition.index) == species
    assert set(fit.group_effects.group) == set(data.site)
    pd.testing.assert_index_equal(fit.proportions.index, units)

    # New units may repeat their labels, and hold the levels as plain text.
    new = data.iloc[[0, 1, 0]].astype({"soil": str})
    predicted = fit.predict(new)
    assert list(predicted.expected_counts.columns) == species
    assert list(predicted.proportions.index) == [1, 4, 1] == list(predicted.abundance_intervals.unit[::2])
    assert list(predicted.count_intervals.category[:len(species)]) == species
