"""Checks the fit.h5 of the current folder against the CSV files beside it."""

import csv
import json
import shutil

import h5py
import numpy
import scipy.sparse
import xarray

DIMENSIONS = {
    "posterior/beta": ("chain", "draw", "cluster", "term"),
    "posterior/dispersion": ("chain", "draw"),
    "sample_stats/log_likelihood": ("chain", "draw"),
    "sample_stats/lp": ("chain", "draw"),
    "log_likelihood/counts": ("chain", "draw", "unit"),
    "composition_draws/composition": ("chain", "draw", "cluster", "category"),
    "abundance_draws/abundance": ("chain", "draw", "unit", "cluster"),
    "posterior_mean/composition": ("cluster", "category"),
    "constant_data/design": ("term", "unit"),
    "covariates/value": ("column", "unit"),
}


def rows(name):
    with open(name, encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table))


with h5py.File("fit.h5") as file:
    for path, names in DIMENSIONS.items():
        group = path.split("/")[0]
        assert [axis[0].name for axis in file[path].dims] == [f"/{group}/{n}" for n in names], path
        for axis, name in enumerate(names):
            assert h5py.h5ds.is_attached(file[path].id, file[group][name].id, axis), path
    assert json.loads(file["covlda/record"][()])["settings"]["seed"] == 1
    groups = list(file)
print("checked h5py")

for engine in ["netcdf4", "h5netcdf"]:
    fit = {group: xarray.load_dataset("fit.h5", group=group, engine=engine) for group in groups}
    for path, names in DIMENSIONS.items():
        group, variable = path.split("/")
        assert fit[group][variable].dims == names, (engine, path)
    means = fit["posterior"].beta.mean(["chain", "draw"])
    for row in rows("coefficients.csv"):
        found = means.sel(cluster=int(row["cluster"]), term=row["term"])
        assert numpy.isclose(found, float(row["mean"])), (engine, row)
    composition = rows("composition.csv")
    assert list(fit["posterior_mean"].category.values) == [row["category"] for row in composition]
    stored = fit["posterior_mean"].composition.sel(cluster=2)
    assert numpy.allclose(stored, [float(row["cluster_2"]) for row in composition], atol=0)
    data = fit["observed_data"]
    totals = numpy.add.reduceat(data["count"].values, data.first_cell.values)
    assert (fit["abundance_draws"].abundance.sum("cluster").values == totals).all()
    table = scipy.sparse.csr_matrix((data["count"], data.category_index, data.indptr))
    assert table.shape[0] == data.unit.size and (table.sum(axis=1).A1 == totals).all()
    by_unit = fit["log_likelihood"].counts
    assert (by_unit < 0).all() and (by_unit.unit == data.unit).all()
    assert fit["posterior"].sel(chain=by_unit.chain, draw=by_unit.draw).beta.size > 0
    print("checked", engine)

# Copies for covlda to read back: one with notes of a user's own, and one with a changed draw.
with h5py.File(shutil.copy("fit.h5", "annotated.h5"), "r+") as file:
    paths = ["/"]
    file.visit(paths.append)
    for path in paths:
        file[path].attrs.update({f"note {number}": "é" * number for number in range(12)})
    file["mine/weights"] = [1.0, 2.0]
with h5py.File(shutil.copy("fit.h5", "edited.h5"), "r+") as file:
    file["posterior/beta"][0, 0, 0, 0] += 1
