"""Prints each coefficient's mean and 95% interval. Usage: read_fit.py FIT_FOLDER"""

import sys
from pathlib import Path

import xarray

posterior = xarray.open_dataset(Path(sys.argv[1]) / "fit.h5", group="posterior")
beta = posterior.beta  # chain, draw, cluster, term
pooled = ["chain", "draw"]
table = xarray.Dataset(
    {
        "mean": beta.mean(pooled),
        "lower": beta.quantile(0.025, pooled).drop_vars("quantile"),
        "upper": beta.quantile(0.975, pooled).drop_vars("quantile"),
    }
)
table.to_dataframe(dim_order=["cluster", "term"]).to_csv(sys.stdout)
