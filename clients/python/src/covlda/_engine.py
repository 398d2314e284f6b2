"""Runs one command of the engine, and passes on its progress, notes, warnings and failure."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO, Any

from tqdm import tqdm

from . import _flags
from ._errors import CovldaWarning, EngineError, InputError, JavaNotFoundError, StoppedError, warn

_ERROR_OF_STATUS = {2: InputError, 3: StoppedError}


def launcher() -> Path:
    """Returns the engine's command, once it is known that there is a Java to run it."""
    if os.name != "posix":
        raise EngineError("covlda's launcher needs Linux or macOS. On Windows, use WSL.")
    home = os.environ.get("JAVA_HOME")
    if shutil.which(os.path.join(home, "bin", "java") if home else "java") is None:
        raise JavaNotFoundError(
            f"covlda needs Java 17 or later, and found none {f'under JAVA_HOME ({home})' if home else 'on the PATH'}. "
            "Install a Java runtime, such as Debian's default-jre-headless or conda-forge's openjdk, "
            "or set JAVA_HOME to the folder of one."
        )
    return _flags.ENGINE / "bin" / "covlda"


def run(command: str, subject: Path, settings: Mapping[str, Any], scratch: Path | None = None) -> str:
    """Runs a command on a file or folder, and returns what it printed as results.

    Messages name the files in `scratch` without their folder, so that they read as the arguments "counts" and "data".
    """
    arguments = [str(launcher()), command, str(subject.absolute()), "--progress=json"]
    arguments += _flags.spell(command, settings)
    with tempfile.TemporaryFile() as results, closing(_Listener(bool(settings.get("quiet")), scratch)) as listener:
        with _process(arguments, results) as engine:
            assert engine.stderr is not None
            for line in engine.stderr:
                listener.hear(line.decode("utf-8", "replace").rstrip("\n"))
            status = engine.wait()
        listener.conclude(status)
        results.seek(0)
        return results.read().decode("utf-8")


@contextmanager
def _process(arguments: list[str], results: IO[bytes]) -> Iterator["subprocess.Popen[bytes]"]:
    """Starts the engine, and sees that it ends with the block, whatever ends that."""
    with subprocess.Popen(arguments, stdin=subprocess.DEVNULL, stdout=results, stderr=subprocess.PIPE) as engine:
        try:
            with _tether(engine.pid):
                yield engine
        except BaseException:
            # The engine writes a checkpoint first. A second interrupt does not wait for that.
            engine.terminate()
            try:
                engine.communicate()
            finally:
                engine.kill()
            raise


@contextmanager
def _tether(pid: int) -> Iterator[None]:
    """Stops a process if Python is killed, as when a notebook restarts. That closes the pipe which `read` waits on."""
    with subprocess.Popen(["/bin/sh", "-c", 'read -r _; kill "$0"', str(pid)], stdin=subprocess.PIPE) as watcher:
        try:
            yield
        finally:
            watcher.kill()


class _Listener:
    """Acts on the lines of the engine's standard error, which are JSON events unless Java or the launcher spoke."""

    def __init__(self, quiet: bool, scratch: Path | None) -> None:
        self._quiet = quiet
        self._scratch = scratch
        self._bar: tqdm | None = None
        self._failure: str | None = None
        self._plain: list[str] = []

    def hear(self, line: str) -> None:
        try:
            event = json.loads(line) if line.startswith("{") else None
        except ValueError:
            event = None
        if event is None:
            self._plain.append(line)
        elif event["event"] == "progress":
            self._show(event)
        elif event["event"] in ("error", "stopped"):
            self._failure = self._worded(event["message"])
        elif event["event"] == "warning":
            self.close()
            warn(CovldaWarning(self._worded(event["message"]), event["kind"]))
        elif not event["message"].startswith("Results are in "):
            self._say(self._worded(event["message"]))

    def conclude(self, status: int) -> None:
        """Raises the failure that an exit status stands for."""
        plain = "\n".join(line.removeprefix("Error: ") for line in self._plain if not line.startswith("See 'covlda "))
        if status == 0:
            if plain:
                self._say(plain)
            return
        message = "\n".join(filter(None, [self._failure, self._worded(plain)]))
        if status < 0:
            message = f"The engine was killed by signal {-status}, perhaps for want of memory. {message}".strip()
        raise _ERROR_OF_STATUS.get(status, EngineError)(message or f"The engine ended with status {status}.")

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def _worded(self, message: str) -> str:
        return _flags.reword(message if self._scratch is None else message.replace(f"{self._scratch}{os.sep}", ""))

    def _say(self, note: str) -> None:
        if not self._quiet:
            tqdm.write(note, file=sys.stderr)

    def _show(self, event: dict[str, Any]) -> None:
        if self._quiet:
            return
        if self._bar is None:
            layout = "{percentage:3.0f}% |{bar:24}| {desc}"
            self._bar = tqdm(desc=event["phase"], total=event["total"], leave=False, bar_format=layout)
        left = "" if event["seconds_left"] is None else f", {tqdm.format_interval(event['seconds_left'])} left"
        self._bar.n, self._bar.total = event["done"], event["total"]
        self._bar.set_description_str(event["phase"] + left)
