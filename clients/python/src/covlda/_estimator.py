"""The scikit-learn estimator."""

import numbers
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted

from . import _commands, _counts, _flags, _labels
from ._counts import Counts
from ._errors import InputError

_OWN_NAMES = {"clusters": "n_components", "seed": "random_state", "quiet": "verbose"}
# scikit-learn needs one row of results for each row of X.
_CHANGES_ROWS = ("drop_incomplete", "absent_as_empty", "drop_rows")


class CovariateLDA(TransformerMixin, BaseEstimator):
    """LDA with covariates, as a transformer of counts into each unit's proportions of the clusters.

    Parameters
    ----------
    n_components : int or None
        The number of clusters. None chooses it from the data.
    formula : str or None
        The terms, as in R. None takes every covariate.
    covariates : list of str or None
        The covariates that X holds beside its counts, as it does after a ColumnTransformer. These are the names of
        columns of a DataFrame, or names for the last columns of a matrix. Covariates may instead be given as `data`
        to `fit` and `transform`.
    random_state : int, RandomState or None
        An int is the seed of `covlda.fit`.
    verbose : bool
        Whether to show progress and notes.
    **settings
        Any other setting of `covlda.fit`. They are parameters like the others, and so can be searched over.

    Attributes
    ----------
    components_ : ndarray of shape (n_components_, categories)
        Each cluster's composition, which sums to 1. A category that a setting dropped has 0.
    n_components_ : int
    fit_ : covlda.Fit
        The whole fit, with its coefficients, draws and report.
    """

    def __init__(
        self,
        n_components: int | None = None,
        *,
        formula: str | None = None,
        covariates: Sequence[str] | None = None,
        random_state: Any = None,
        verbose: bool = False,
        **settings: Any,
    ) -> None:
        self.n_components = n_components
        self.formula = formula
        self.covariates = covariates
        self.random_state = random_state
        self.verbose = verbose
        self._settings = settings

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {**super().get_params(deep), **self._settings}

    def set_params(self, **params: Any) -> "CovariateLDA":
        own = super().get_params(deep=False)
        settings = {name: params.pop(name) for name in _flags.settings_of("fit") if name in params and name not in own}
        super().set_params(**params)
        self._settings = {**self._settings, **settings}
        return self

    def fit(self, X: Any, y: Any = None, data: Any = None) -> "CovariateLDA":
        """Fits counts X with the covariates in `data`. y is ignored."""
        for name in self._settings:
            if name in _OWN_NAMES:
                raise InputError(f"The estimator calls {name}= {_OWN_NAMES[name]}=. Give that in its place.")
            if name in _CHANGES_ROWS and self._settings[name]:
                raise InputError(f"{name}= would change the rows, which a transformer must keep. Select them first.")
        table, data = self._split(X, data)
        settings: dict[str, Any] = {"report": False, **self._settings, "layer": None, "quiet": not self.verbose}
        self.fit_ = _commands.fit(table, self.formula, data, clusters=self.n_components, seed=self._seed(), **settings)
        categories = pd.RangeIndex(table.matrix.shape[1]) if table.categories is None else table.categories
        self.components_ = _in_order(self.fit_.composition, categories)
        self.n_components_ = len(self.components_)
        self.n_features_in_ = X.shape[1] if isinstance(X, pd.DataFrame) else len(categories) + len(self._held())
        if isinstance(X, pd.DataFrame) and all(isinstance(name, str) for name in X.columns):
            self.feature_names_in_ = X.columns.to_numpy(dtype=object)
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_
        return self

    def transform(self, X: Any, data: Any = None) -> np.ndarray:
        """Returns each unit's proportions of the clusters, given its counts and covariates."""
        check_is_fitted(self)
        table, data = self._split(X, data)
        settings = {name: self._settings.get(name) for name in ("threads", "round", "feature_type")}
        return self.fit_.place(table, data, quiet=not self.verbose, **settings).proportions.to_numpy()

    def fit_transform(self, X: Any, y: Any = None, data: Any = None) -> np.ndarray:
        """Fits X and transforms it, so that a later step learns from the kind of values that new units will get."""
        return self.fit(X, y, data).transform(X, data)

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """Returns cluster_1, cluster_2 and so on."""
        check_is_fitted(self)
        return np.array([f"cluster_{number + 1}" for number in range(self.n_components_)], dtype=object)

    def _held(self) -> list[str]:
        if isinstance(self.covariates, str):
            return [self.covariates]
        return [] if self.covariates is None else list(self.covariates)

    def _split(self, X: Any, data: Any) -> tuple[Counts, Any]:
        held = self._held()
        if not held:
            return _counts.gather(X, self._settings.get("layer")), data
        if data is not None:
            raise InputError("Give the covariates either in X, with covariates=, or as data=, but not both.")
        if isinstance(X, pd.DataFrame):
            if lacking := [name for name in held if name not in X.columns]:
                raise InputError(f"X has no column {lacking[0]!r}, which covariates= names.")
            return _counts.gather(X.drop(columns=held)), X[held]
        table = _counts.gather(X)
        if table.categories is not None or table.matrix.shape[1] <= len(held):
            raise InputError("With covariates=, X must be a DataFrame, or a matrix of counts and then those columns.")
        data = pd.DataFrame(table.matrix[:, -len(held):].toarray(), columns=held)
        return replace(table, matrix=table.matrix[:, :-len(held)]), data

    def _seed(self) -> int | None:
        if self.random_state is None or isinstance(self.random_state, numbers.Integral):
            return None if self.random_state is None else int(self.random_state)
        return int(check_random_state(self.random_state).randint(2**31 - 1))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.positive_only = not self._held()
        return tags


def _in_order(composition: pd.DataFrame, categories: pd.Index) -> np.ndarray:
    """Returns clusters by all the categories of X, of which the fit may have dropped some."""
    if len(composition) == len(categories):
        return composition.to_numpy().T
    names = pd.Index(_labels.names(categories))
    places = names.get_indexer(_labels.names(composition.index)) if names.is_unique else np.array([-1])
    if (places < 0).any():
        raise InputError("The names of X's columns repeat, or have spaces around them. Rename them, or give an array.")
    components = np.zeros((composition.shape[1], len(categories)))
    components[:, places] = composition.to_numpy().T
    return components
