"""A finished fit: its tables and draws, and the commands that start from it."""

import csv
import json
import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import h5py
import pandas as pd

from . import _engine, _flags, _inputs, _prediction
from ._errors import CovldaWarning
from ._folder import Folder, scratch_folder
from ._prediction import Prediction
from ._report import Report
from ._tables import read_long, read_wide

if TYPE_CHECKING:
    import xarray


class Fit:
    """The results of `covlda.fit` or `covlda.load`.

    Each table is the CSV file of the same name that the command writes. Clusters are numbered from 1, the largest
    first. A fit can be pickled, and a notebook shows it as its report.
    """

    def __init__(self, folder: Folder, units: pd.Index | None = None, categories: pd.Index | None = None) -> None:
        self._folder = folder
        self._units = units
        self._categories = categories

    @property
    def folder(self) -> Path:
        """Where the files are. Without `out=` it is a temporary folder, which goes when this object does."""
        return self._folder.checked()

    @cached_property
    def run(self) -> dict[str, Any]:
        """run.json, with the settings, the seed, the sizes, the notes and the checks that failed."""
        return dict(json.loads(self._folder.record))

    @property
    def warnings(self) -> list[CovldaWarning]:
        """The reasons to distrust this fit, each with its `kind`."""
        messages = self.run["warnings"]
        # Earlier releases recorded no kinds.
        kinds = self.run.get("warning_kinds", ["other"] * len(messages))
        return [CovldaWarning(_flags.reword(message), kind) for message, kind in zip(messages, kinds)]

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """How each term changes each cluster's log abundance, with intervals and diagnostics."""
        return read_long(self.folder / "coefficients.csv")

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """Each cluster's share, coherence, stability and leading categories."""
        return read_long(self.folder / "clusters.csv")

    @cached_property
    def composition(self) -> pd.DataFrame:
        """Categories by clusters. Each column sums to 1."""
        return read_wide(self.folder / "composition.csv", self._categories)

    @cached_property
    def proportions(self) -> pd.DataFrame:
        """Units by clusters. Each row sums to 1."""
        return read_wide(self.folder / "proportions.csv", self._units)

    @cached_property
    def abundance(self) -> pd.DataFrame:
        """Units by clusters, in tokens."""
        return read_wide(self.folder / "abundance.csv", self._units)

    @cached_property
    def effects(self) -> pd.DataFrame | None:
        """How each whole covariate changes abundances and proportions."""
        return self._table_if_any("effects.csv")

    @cached_property
    def variance_components(self) -> pd.DataFrame | None:
        """The parameters that the paper's model lacks, or None if the fit has none."""
        return self._table_if_any("variance_components.csv")

    @cached_property
    def group_effects(self) -> pd.DataFrame | None:
        """Each group's effect, or None without a term such as `(1 | site)`."""
        return self._table_if_any("group_effects.csv")

    @cached_property
    def field_effects(self) -> pd.DataFrame | None:
        """Each position's effect, or None without a `gp` term."""
        return self._table_if_any("field_effects.csv")

    @cached_property
    def draws(self) -> "xarray.Dataset":
        """The posterior draws, such as `beta` by chain, draw, cluster and term."""
        return self.dataset("posterior")

    def dataset(self, group: str) -> "xarray.Dataset":
        """Reads a group of fit.h5, such as "composition_draws", "abundance_draws" or "log_likelihood"."""
        import xarray  # It is slow to import, and many users want only the tables.

        path = self.folder / "fit.h5"
        with h5py.File(path, "r") as file:
            if group not in file:
                raise KeyError(f"This fit has no group {group!r}. It has {', '.join(file)}.")
        return xarray.load_dataset(path, group=group, engine="h5netcdf")

    def predict(self, data: Any, **settings: Any) -> Prediction:
        """Predicts the clusters and counts of new units from their covariates.

        The settings are the flags of `covlda predict`, such as `level=0.9` or `count_table=False`.
        """
        return self._predict(None, data, settings)

    def place(self, counts: Any, data: Any = None, **settings: Any) -> Prediction:
        """Divides the counts of new units among the clusters. `data` must hold what the formula uses.

        Categories are matched by name. An array must have the columns that were fitted, in the same order.
        """
        return self._predict(self._new_counts(counts, settings), data, settings)

    def evaluate(self, held_out: Any = None, **settings: Any) -> dict[str, Any]:
        """Scores the fit by coherence, by `held_out` counts of the fitted units, and with `folds=` by cross-validation.

        The settings are the flags of `covlda evaluate`, and the keys of the result are those of its JSON.
        """
        _flags.check("evaluate", settings)
        with scratch_folder() as scratch:
            if held_out is not None:
                table = self._new_counts(held_out, settings)
                if not _inputs.is_path(table):
                    table = _inputs.with_units(table, self.proportions.index if self._units is None else self._units)
                inputs = _inputs.stage(scratch, table, None, settings)
                settings = {**inputs.settings, "held_out": inputs.counts}
            return dict(json.loads(_engine.run("evaluate", self.folder, {**settings, "json": True}, scratch)))

    def summary(self, **settings: Any) -> str:
        """Returns the text that `covlda summary` prints. It takes `level=`."""
        _flags.check("summary", settings)
        return _engine.run("summary", self.folder, settings)

    def report(self, names: Mapping[int, str] | Iterable[str] | None = None, **settings: Any) -> Report:
        """Returns the report, which a notebook shows. The fit's own files stay as they are.

        `names` are the clusters' names, in order or by number. The settings are the flags of `covlda report`, such as
        `title=` and `coordinates=("x", "y")`.
        """
        _flags.check("report", settings)
        page = self.folder / "report.html"
        with scratch_folder() as scratch:
            if names is not None:
                settings["names"] = names if _inputs.is_path(names) else _write_names(scratch / "names", names)
            if settings or not page.exists():
                page = Path(settings.setdefault("out", scratch / "report.html"))
                _engine.run("report", self.folder, {"quiet": True, **settings}, scratch)
            return Report(page.read_text(encoding="utf-8"))

    def save(self, folder: "str | os.PathLike[str]") -> None:
        """Copies the results and checkpoints to a new or empty folder, for `covlda.load` or the command."""
        self._folder.copy_to(Path(folder))

    def __repr__(self) -> str:
        run = self.run
        return (
            f"<covlda.Fit of {run['units']:,} units by {run['categories']:,} categories: {run['clusters']} clusters, "
            f"{run['formula']!r}, seed {run['seed']}, {len(run['warnings'])} warnings>"
        )

    def _repr_html_(self) -> str | None:
        return self.report()._repr_html_() if (self.folder / "report.html").exists() else None

    def _table_if_any(self, name: str) -> pd.DataFrame | None:
        return read_long(self.folder / name) if (self.folder / name).exists() else None

    def _new_counts(self, counts: Any, settings: dict[str, Any]) -> Any:
        if _inputs.is_path(counts):
            return counts
        categories = self.composition.index if self._categories is None else self._categories
        return _inputs.with_categories(counts, categories, settings.pop("layer", None))

    def _predict(self, counts: Any, data: Any, settings: dict[str, Any]) -> Prediction:
        _flags.check("predict", settings)
        with scratch_folder() as scratch:
            inputs = _inputs.stage(scratch, counts, data, settings)
            out = Path(inputs.settings.setdefault("out", scratch / "predicted"))
            _engine.run("predict", self.folder, {**inputs.settings, "counts": inputs.counts}, scratch)
            return _prediction.read(out, inputs.units, self._categories)


def _write_names(path: Path, names: Mapping[int, str] | Iterable[str]) -> Path:
    with open(path, "w", encoding="utf-8", newline="") as file:
        rows = names.items() if isinstance(names, Mapping) else enumerate(names, 1)
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("cluster", "name"), *rows])
    return path
