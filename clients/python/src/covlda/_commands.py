"""The functions that start from data: fitting, checking a fit beforehand, and choosing the number of clusters."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from . import _engine, _flags, _inputs
from ._errors import StoppedError
from ._fitted import Fit
from ._folder import Folder, scratch_folder
from ._inputs import Inputs
from ._tables import read_long


def fit(
    counts: Any,
    formula: str | None = None,
    data: Any = None,
    *,
    clusters: int | str | None = None,
    seed: int | None = None,
    out: "str | os.PathLike[str] | None" = None,
    **settings: Any,
) -> Fit:
    """Fits LDA with covariates.

    Args:
        counts: A row for each unit and a column for each category: a NumPy array, a DataFrame, a SciPy sparse matrix,
            AnnData, or the path of any file that the command reads.
        formula: The terms, as in R, such as "~ elevation + (1 | site)". By default, every covariate.
        data: The covariates: a DataFrame, a dict of columns or a path. By default, the `obs` of AnnData. Rows are
            matched to labelled counts by the index, and to an array by position.
        clusters: The number of clusters. By default it is chosen from the data.
        seed: By default one is drawn, and recorded in `Fit.run`.
        out: A folder in which to keep the results and checkpoints. By default they are temporary.
        **settings: Any other flag of `covlda fit`, with underscores for hyphens, such as `model="robust"`,
            `until_ess=400`, `resume=True` or `quiet=True`. `python -m covlda fit --help` lists them.

    Raises:
        InputError: The data, the formula or a setting cannot be used.
        StoppedError: `time_limit=` or a signal stopped the fit. With `out=`, `resume=True` continues it.
        EngineError: The engine could not run, or failed.
    """
    folder = Folder(out)
    with scratch_folder() as scratch:
        settings = {**settings, "formula": formula, "clusters": clusters, "seed": seed, "out": folder.path}
        try:
            inputs, _ = _run("fit", scratch, counts, data, settings)
        except StoppedError:
            if out is not None:
                raise
            raise StoppedError(
                "The fit was stopped early, and its work is lost. Give out= a folder, and resume=True can continue it."
            ) from None
    return Fit(folder.remember(), inputs.units, inputs.categories)


def dry_run(counts: Any, formula: str | None = None, data: Any = None, **settings: Any) -> str:
    """Returns what `fit` would understand of the same arguments, and the memory and time that it would need."""
    with scratch_folder() as scratch:
        return _run("fit", scratch, counts, data, {**settings, "formula": formula}, dry_run=True)[1]


def select(counts: Any, formula: str | None = None, data: Any = None, **settings: Any) -> pd.DataFrame:
    """Compares numbers of clusters, such as `clusters=range(2, 9)`, by how well they predict held-out counts.

    The arguments are those of `fit`, and the settings are the flags of `covlda select`. The result has a row for each
    number, and one of them is `recommended`.
    """
    with scratch_folder() as scratch:
        out = Path(settings.get("out") or scratch / "selected")
        _run("select", scratch, counts, data, {**settings, "formula": formula, "out": out})
        return read_long(out / "select.csv")


def load(folder: "str | os.PathLike[str]") -> Fit:
    """Opens the folder of a finished fit, whether Python, R, Java or the command made it. Its labels are text."""
    return Fit(Folder(folder).remember())


def _run(
    command: str, scratch: Path, counts: Any, data: Any, settings: dict[str, Any], **own: Any
) -> tuple[Inputs, str]:
    _flags.check(command, settings)
    if not isinstance(settings["formula"], (str, type(None))):
        raise TypeError('formula must be text, such as "~ elevation". Give the covariates as data=.')
    inputs = _inputs.stage(scratch, counts, data, settings)
    if inputs.counts is None:
        raise TypeError("counts must be a table or a path, not None.")
    return inputs, _engine.run(command, inputs.counts, {**inputs.settings, **own}, scratch)
