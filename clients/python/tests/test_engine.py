"""The engine's process: its progress, its failures, and that it never outlives the call."""

import fcntl
import os
import signal
import subprocess
import sys
import time

import pytest
from conftest import FOREST, FORMULA, SHORT, assert_same

import covlda

ENDLESS = """
import sys, covlda
try:
    covlda.fit(sys.argv[1], clusters=2, chains=1, starts=1, warmup=10**7, threads=1, out=sys.argv[2])
except KeyboardInterrupt:
    sys.exit(42)
"""


def is_in_use(folder):
    """The engine holds a lock on a fit's folder for as long as it runs."""
    with open(folder / ".lock", "a") as lock:
        try:
            fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            return True
    return False


@pytest.fixture
def sampling(tmp_path):
    """Gives a Python whose fit has shown its progress."""
    arguments = [sys.executable, "-c", ENDLESS, FOREST / "counts.csv", tmp_path]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, start_new_session=True,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as python:
        try:
            shown = b""
            while shown.count(b"% |") < 3:
                more = python.stderr.read1()
                assert more, shown.decode()
                shown += more
            assert is_in_use(tmp_path)
            yield python
        finally:
            if python.poll() is None or is_in_use(tmp_path):
                os.killpg(python.pid, signal.SIGKILL)


def test_an_interrupt_stops_the_engine_at_a_checkpoint(sampling, tmp_path):
    sampling.send_signal(signal.SIGINT)
    assert sampling.wait(60) == 42
    assert not is_in_use(tmp_path)
    assert any((tmp_path / "checkpoints").iterdir())


def test_the_engine_stops_when_python_is_killed(sampling, tmp_path):
    sampling.kill()
    deadline = time.monotonic() + 60
    while is_in_use(tmp_path):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_stopped_fit_resumes_to_the_same_numbers(fit, counts, plots, tmp_path, capfd):
    settings = {"clusters": 4, "seed": 1, "out": tmp_path, "report": False, **SHORT}
    with pytest.raises(covlda.StoppedError, match="time limit.*same call with resume=True"):
        covlda.fit(counts, FORMULA, plots, time_limit="0s", quiet=True, **settings)
    assert capfd.readouterr() == ("", "")
    assert_same(covlda.fit(counts, FORMULA, plots, resume=True, **settings).coefficients, fit.coefficients)
    assert "Resuming the fit" in capfd.readouterr().err


def test_a_refused_value_is_an_input_error(counts):
    with pytest.raises(covlda.InputError, match="^Invalid value for .*threads.*'many'[^\n]*$"):
        covlda.dry_run(counts, threads="many")


def test_a_failure_of_java_itself_is_passed_on(counts, monkeypatch):
    monkeypatch.setenv("JAVA_OPTS", "-XX:+NoSuchOption")
    with pytest.raises(covlda.EngineError, match="NoSuchOption"):
        covlda.fit(counts)


def test_a_missing_java_is_said_plainly(counts, monkeypatch, tmp_path):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(covlda.JavaNotFoundError, match="needs Java 17 or later, and found none under JAVA_HOME"):
        covlda.fit(counts)
    monkeypatch.delenv("JAVA_HOME")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(covlda.JavaNotFoundError, match="found none on the PATH. Install a Java runtime"):
        covlda.fit(counts)
