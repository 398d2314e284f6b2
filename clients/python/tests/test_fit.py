"""The package gives the command's very numbers, and keeps them."""

import copy
import gc
import html
import pickle
import re

import numpy as np
import pytest
from conftest import FOREST, SHORT, assert_same, command, flags, table

import covlda


def test_the_example_has_the_numbers_of_the_command(fit, by_command):
    assert_same(fit.coefficients, table(by_command / "coefficients.csv"))
    assert_same(fit.effects, table(by_command / "effects.csv"))
    assert_same(fit.clusters, table(by_command / "clusters.csv"))
    assert_same(fit.composition, table(by_command / "composition.csv", index_col=0))
    for name in ("proportions", "abundance"):
        assert_same(getattr(fit, name), table(by_command / f"{name}.csv", index_col=0).rename_axis("plot"))
    assert fit.draws.identical(covlda.load(by_command).draws)
    assert fit.group_effects is None
    assert fit.run["versions"]["covlda"] == covlda.__version__


def test_predictions_are_those_of_the_command(fit, plots, by_command, tmp_path):
    new = plots.iloc[::50]
    new.to_csv(tmp_path / "new.csv")
    command("predict", by_command, *flags(covariates=tmp_path / "new.csv", level=0.8, out=tmp_path / "out"))
    predicted = fit.predict(new, level=0.8)
    for name in ("abundance", "proportions", "expected_counts"):
        assert_same(getattr(predicted, name), table(tmp_path / f"out/{name}.csv", index_col=0).rename_axis("plot"))
    for name in ("abundance_intervals", "proportion_intervals", "count_intervals"):
        assert_same(getattr(predicted, name), table(tmp_path / f"out/{name}.csv"))


def test_grocery_has_the_numbers_of_the_command(grocery, tmp_path):
    counts, orders = (table(grocery / name, index_col="id") for name in ("counts.csv", "covariates.csv"))
    command("fit", grocery / "counts.csv", "--no-report",
            *flags(covariates=grocery / "covariates.csv", clusters=3, seed=1, out=tmp_path, **SHORT))
    fit = covlda.fit(counts, data=orders, clusters=3, seed=1, report=False, **SHORT)
    assert_same(fit.coefficients, table(tmp_path / "coefficients.csv"))
    assert_same(fit.composition, table(tmp_path / "composition.csv", index_col=0))
    predicted = fit.predict(orders, intervals=False)
    assert predicted.count_intervals is None
    assert predicted.expected_counts.to_numpy().sum() == pytest.approx(counts.to_numpy().sum(), rel=0.05)


def test_placing_matches_categories_by_name(fit, counts, plots):
    new = counts.iloc[:40, ::-1].assign(weed=1)
    with pytest.warns(covlda.CovldaWarning, match="unmatched: counts: left out 1 category .*'weed'"):
        placed = fit.place(new, plots)
    assert list(placed.abundance.index) == list(new.index)
    np.testing.assert_allclose(placed.abundance.sum(axis=1), counts.iloc[:40].sum(axis=1), rtol=1e-5)
    assert np.corrcoef(placed.proportions.to_numpy().ravel(), fit.proportions[:40].to_numpy().ravel())[0, 1] > 0.95
    with pytest.raises(covlda.InputError, match="29 columns without names, but the fit has 30"):
        fit.place(counts.to_numpy()[:, 1:], plots)


def test_draws_are_labelled_and_agree_with_the_table(fit):
    assert fit.draws.beta.dims == ("chain", "draw", "cluster", "term")
    means = fit.draws.beta.mean(["chain", "draw"]).to_series()
    np.testing.assert_allclose(means, fit.coefficients.set_index(["cluster", "term"])["mean"][means.index])
    assert fit.dataset("log_likelihood")["counts"].sizes["unit"] == 300
    with pytest.raises(KeyError, match="composition_draws"):
        fit.dataset("composition")


def test_warnings_are_raised_at_the_caller_with_their_kinds(fitted_with_warnings):
    fit, raised = fitted_with_warnings
    assert [warning.message.kind for warning in raised] == fit.run["warning_kinds"] != []
    assert [str(warning.message) for warning in raised] == [str(warning) for warning in fit.warnings]
    assert all(warning.filename.endswith("conftest.py") for warning in raised)
    assert not any("--" in warning.message for warning in fit.warnings)


def test_a_notebook_gets_the_report_in_a_frame(fit):
    frame = re.fullmatch(r'<iframe [^<>]*sandbox="allow-scripts [^<>]* srcdoc="([^"]*)"></iframe>', fit._repr_html_())
    page = html.unescape(frame[1])
    assert page.replace('<base href="about:srcdoc">', "") == (fit.folder / "report.html").read_text("utf-8") != page


def test_the_report_takes_names_and_leaves_the_fit_alone(fit):
    before = fit.report().html
    named = fit.report(["Ridge, dry", "Marsh"], title="A wood of ours", coordinates=("x", "y")).html
    assert "Ridge, dry" in named and "A wood of ours" in named
    assert fit.report().html == before


def test_scores_and_the_summary(fit, counts):
    scores = fit.evaluate(counts.to_numpy())
    assert scores["held_out_tokens"] == counts.to_numpy().sum()
    assert scores["coherence_by_cluster"] == pytest.approx(list(fit.clusters.coherence))
    assert "The 80% credible interval" in fit.summary(level=0.8)


def test_select_compares_the_numbers_given(counts):
    compared = covlda.select(counts, clusters=range(1, 5, 3), splits=1, seed=1, **{**SHORT, "chains": 1})
    assert list(compared.clusters) == [1, 4]
    assert list(compared.recommended) == [False, True]


def test_a_pickle_carries_the_fit_and_cleans_up_after_itself(fit):
    again = pickle.loads(pickle.dumps(fit))
    folder = again.folder
    assert folder != fit.folder
    assert (folder / "fit.h5").read_bytes() == (fit.folder / "fit.h5").read_bytes()
    assert_same(again.proportions, fit.proportions)
    assert [warning.kind for warning in copy.deepcopy(again.warnings)] == fit.run["warning_kinds"]
    del again
    gc.collect()
    assert not folder.exists() and fit.folder.exists()


def test_a_saved_fit_opens_and_is_never_mixed_with_another(fit, tmp_path):
    fit.save(tmp_path / "saved")
    loaded = covlda.load(tmp_path / "saved")
    assert_same(loaded.coefficients, fit.coefficients)
    with pytest.raises(FileExistsError):
        fit.save(tmp_path)
    with pytest.raises(covlda.InputError, match="no finished fit"):
        covlda.load(tmp_path)

    # The counts come from a file this time, and the checkpoints that were saved still suit them.
    longer = covlda.fit(FOREST / "counts.csv", fit.run["formula"], FOREST / "covariates.csv", clusters=4, seed=1,
                        out=tmp_path / "saved", resume=True, report=False, **{**SHORT, "draws": 30})
    assert longer.draws.sizes["draw"] == 30
    with pytest.raises(covlda.CovldaError, match="replaced, extended or removed"):
        loaded.proportions
