"""The example forest, fitted once by the package and once by the command. Starting Java is what takes the time."""

import os
import subprocess
import sys
import warnings
from pathlib import Path

import pandas as pd
import pytest

import covlda

FOREST = Path(__file__).resolve().parents[3] / "examples" / "forest"
FORMULA = "~ elevation + moisture + history"
SHORT = {"chains": 2, "starts": 2, "warmup": 20, "draws": 20, "thin": 1, "threads": 1}


def flags(**settings):
    return [f"--{name}={value}" for name, value in settings.items()]


def command(*arguments):
    """Runs the command on the user's own files, with none of the package's conversions."""
    done = subprocess.run([sys.executable, "-m", "covlda", *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def table(path, **options):
    return pd.read_csv(path, float_precision="round_trip", **options)


def assert_same(ours, theirs):
    pd.testing.assert_frame_equal(ours, theirs, check_exact=True)


@pytest.fixture(scope="session")
def counts():
    return table(FOREST / "counts.csv", index_col="plot")


@pytest.fixture(scope="session")
def plots():
    return table(FOREST / "covariates.csv", index_col="plot")


@pytest.fixture(scope="session")
def by_command(tmp_path_factory):
    out = tmp_path_factory.mktemp("command")
    command("fit", FOREST / "counts.csv",
            *flags(covariates=FOREST / "covariates.csv", formula=FORMULA, clusters=4, seed=1, out=out, **SHORT))
    return out


@pytest.fixture(scope="session")
def fitted_with_warnings(counts, plots):
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        fit = covlda.fit(counts, FORMULA, data=plots.sample(frac=1, random_state=1), clusters=4, seed=1, **SHORT)
    return fit, [warning for warning in raised if warning.category is covlda.CovldaWarning]


@pytest.fixture(scope="session")
def fit(fitted_with_warnings):
    return fitted_with_warnings[0]


@pytest.fixture
def grocery():
    folder = Path(os.environ.get("COVLDA_DATA", ""), "grocery")
    if not folder.is_dir():
        pytest.skip("COVLDA_DATA does not name a folder that holds grocery")
    return folder
