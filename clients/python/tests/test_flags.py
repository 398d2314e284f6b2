"""Arguments become flags, and the engine's advice comes back as arguments."""

from pathlib import Path

import numpy as np
import pytest

import covlda
from covlda._flags import reword, settings_of, spell


@pytest.mark.parametrize("settings, expected", [
    ({"until_ess": np.int64(400), "draws": 1e3, "share": 0.9}, ["--until-ess=400", "--draws=1000", "--share=0.9"]),
    ({"keep_all_draws": True, "resume": False, "seed": None}, ["--keep-all-draws"]),
    ({"report": False, "transpose": False}, ["--no-report", "--no-transpose"]),
    ({"report": True}, []),
    ({"reference": {"soil": "sand", "wet": True}}, ["--reference=soil=sand", "--reference=wet=TRUE"]),
    ({"prior_variance": [5, "x=2"]}, ["--prior-variance=5", "--prior-variance=x=2"]),
    ({"coordinates": ("x", "y"), "out": Path("a b")}, ["--coordinates=x,y", "--out=a b"]),
    ({"title": "--overwrite"}, ["--title=--overwrite"]),
])
def test_arguments_become_flags(settings, expected):
    assert spell("fit", settings) == expected


def test_every_setting_that_a_fit_records_is_an_argument(fit):
    recorded = {name.replace("-", "_") for name in fit.run["settings"]}
    assert recorded - set(settings_of("fit")) == {"counts", "covariates"}


def test_a_wrong_argument_is_a_type_error(counts, plots):
    with pytest.raises(TypeError, match="no setting 'warm_up'. Did you mean 'warmup'"):
        covlda.fit(counts, warm_up=5)
    with pytest.raises(TypeError, match="resume must be True or False, not 'no'"):
        covlda.fit(counts, resume="no")
    with pytest.raises(TypeError, match="Give the covariates as data="):
        covlda.fit(counts, plots)
    with pytest.raises(TypeError, match="'covariates'. Give them as data="):
        covlda.fit(counts, covariates=plots)
    with pytest.raises(TypeError, match="python -m covlda fit --plan-only"):
        covlda.fit(counts, plan_only=True)


@pytest.mark.parametrize("advice, expected", [
    ("Run again with --resume and --until-ess 400.", "Run again with resume=True and until_ess=400."),
    ("Try more --starts or fewer --clusters.", "Try more starts= or fewer clusters=."),
    ("Use --totals separate --clumps per-category", "Use totals='separate', clumps='per-category'"),
    ("--no-transpose says otherwise.", "transpose=False says otherwise."),
    ("Add --formula '~ I(a == '\\''b'\\'') + (1 | c)'.", "Add formula=\"~ I(a == 'b') + (1 | c)\"."),
    ("The fit's word '--seed' is lost. Give --round.", "The fit's word '--seed' is lost. Give round=True."),
    ("Start Java with --add-modules=jdk.incubator.vector", "Start Java with --add-modules=jdk.incubator.vector"),
])
def test_advice_names_arguments(advice, expected):
    assert reword(advice) == expected
