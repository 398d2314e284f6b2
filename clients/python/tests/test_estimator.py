"""The estimator, as scikit-learn uses it."""

import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import FORMULA, SHORT, assert_same
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.exceptions import NotFittedError
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.pipeline import make_pipeline

import covlda
from covlda import CovariateLDA

TREES, BIRDS = ["ash", "elm", "oak", "yew"], ["crow", "lark", "owl", "wren"]


@pytest.fixture(scope="module")
def posts():
    """Posts with words of two topics, of which the birds are commoner in spring."""
    random = np.random.default_rng(1)
    spring = np.resize([0, 1], 60)
    texts = [
        " ".join([*random.choice(TREES, random.poisson(30 * random.gamma(1))),
                  *random.choice(BIRDS, random.poisson((4 + 28 * season) * random.gamma(1)))])
        for season in spring
    ]
    return pd.DataFrame({"text": [texts[0] + " dodo", *texts[1:]], "spring": spring})


def test_it_follows_a_count_vectorizer(posts):
    pipeline = make_pipeline(CountVectorizer(), CovariateLDA(2, random_state=1, min_count=2, **SHORT))
    pipeline.fit(posts.text)
    words = pipeline[0].get_feature_names_out()
    components = pd.DataFrame(pipeline[1].components_, columns=words)
    np.testing.assert_allclose(components.sum(axis=1), 1, rtol=1e-5)
    assert list(components.dodo) == [0, 0]
    assert [set(row.nlargest(4).index) for _, row in components.iterrows()] == [set(TREES), set(BIRDS)]

    mixes = pickle.loads(pickle.dumps(pipeline)).transform(["owl wren " * 20, "oak elm " * 20, "unknown"])
    np.testing.assert_allclose(mixes.sum(axis=1), [1, 1, 1], rtol=1e-5)
    assert mixes[0, 1] > 0.9 and mixes[1, 0] > 0.9
    assert list(pipeline.get_feature_names_out()) == ["cluster_1", "cluster_2"]


def test_covariates_travel_through_a_pipeline_as_the_last_columns(posts):
    columns = ColumnTransformer([("words", CountVectorizer(), "text"), ("season", "passthrough", ["spring"])],
                                sparse_threshold=1)
    pipeline = make_pipeline(columns, CovariateLDA(2, covariates=["spring"], random_state=1, **SHORT))
    assert pipeline.fit_transform(posts).shape == (60, 2)
    lda = pipeline[1]
    assert (lda.n_features_in_, lda.components_.shape) == (10, (2, 9))
    birds = lda.fit_.coefficients.set_index(["cluster", "term"]).loc[2, "spring"]
    assert birds["lower"] > 1


def test_it_is_the_same_fit(fit, counts, plots):
    lda = CovariateLDA(4, formula=FORMULA, covariates=list(plots), random_state=1, **SHORT).fit(plots.join(counts))
    assert_same(lda.fit_.coefficients, fit.coefficients)
    np.testing.assert_array_equal(lda.components_, fit.composition.T)
    assert list(lda.feature_names_in_) == [*plots, *counts]


def test_settings_are_parameters_like_any_other(counts):
    first = CovariateLDA(3, model="robust")
    second = clone(first).set_params(n_components=5, clumps="off")
    assert second.get_params() == {**first.get_params(), "n_components": 5, "clumps": "off"}
    assert second.get_params()["model"] == "robust" and "clumps='off'" in repr(second)
    with pytest.raises(ValueError, match="clump"):
        first.set_params(clump="off")
    with pytest.raises(NotFittedError):
        first.transform(counts)
    with pytest.raises(covlda.InputError, match="n_components"):
        CovariateLDA(clusters=3).fit(counts)
    with pytest.raises(covlda.InputError, match="would change the rows"):
        CovariateLDA(drop_incomplete=True).fit(counts)
