"""LDA with covariates: clusters of counts whose abundance follows a regression.

    fit = covlda.fit(counts, "~ elevation + (1 | site)", data=plots, clusters=4, seed=1)
    fit.coefficients

The package computes nothing itself. It runs the engine that it carries, which needs Java 17 or later.
"""

from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from ._commands import dry_run, fit, load, select
from ._errors import CovldaError, CovldaWarning, EngineError, InputError, JavaNotFoundError, StoppedError
from ._fitted import Fit
from ._prediction import Prediction
from ._report import Report

if TYPE_CHECKING:
    from ._estimator import CovariateLDA as CovariateLDA  # noqa: F401

__version__ = version("covlda")
__all__ = [
    "CovldaError",
    "CovldaWarning",
    "EngineError",
    "Fit",
    "InputError",
    "JavaNotFoundError",
    "Prediction",
    "Report",
    "StoppedError",
    "dry_run",
    "fit",
    "load",
    "select",
]


def __getattr__(name: str) -> Any:
    # scikit-learn is optional, and slow to import.
    if name == "CovariateLDA":
        from . import _estimator

        return _estimator.CovariateLDA
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
