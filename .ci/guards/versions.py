"""Runs a built version of covlda as a user does, through its commands."""

import shutil
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STOPPED = 3
PATIENCE_SECONDS = 900

Word = str | int | Path
Check = Callable[[Path], None]


class Failure(Exception):
    """A check did not hold."""


@dataclass(frozen=True)
class Version:
    name: str
    folder: Path

    @staticmethod
    def build(name: str, revision: str) -> "Version":
        done = subprocess.run([ROOT / ".ci/build", "--spark", revision], stdout=subprocess.PIPE, text=True)
        if done.returncode != 0:
            raise SystemExit(done.returncode)
        return Version(name, Path(done.stdout.strip()))

    def run(self, *words: Word) -> "subprocess.CompletedProcess[str]":
        """Runs a command, which must succeed. The command "spark" is a fit on Spark."""
        done = subprocess.run(
            self._command(words), stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )
        if done.returncode != 0:
            raise self._failure(words, done.returncode, done.stderr)
        return done

    def interrupt(self, out: Path, moment: str, *words: Word) -> None:
        """Starts a fit, and stops it with SIGTERM once its checkpoints hold a file that matches `moment`."""
        # A tiny fit can outrun the signal on a busy machine.
        for _ in range(5):
            log = out.with_name(out.name + ".log")
            command = self._command((*words, "--out", out, "--overwrite", "--progress", "json"))
            with log.open("w") as file, subprocess.Popen(command, stdout=file, stderr=file) as process:
                deadline = time.monotonic() + PATIENCE_SECONDS
                while process.poll() is None and time.monotonic() < deadline:
                    if any(out.glob("checkpoints/" + moment)):
                        break
                    time.sleep(0.005)
                time.sleep(0.01)
                process.terminate()
            if process.returncode not in (0, STOPPED):
                raise self._failure(words, process.returncode, log.read_text())
            if not (out / "fit.h5").exists() and any(out.glob("checkpoints/" + moment)):
                return
            shutil.rmtree(out)
        raise Failure(f"{self.name} could not be interrupted at {moment}")

    def resume(self, out: Path, *words: Word) -> None:
        """Finishes a fit. A checkpoint that it cannot read would only cost a warning, so that fails too."""
        said = self.run(*words, "--out", out, "--resume", "--progress", "json").stderr
        for line in said.splitlines():
            if '"warning"' in line and "checkpoint" in line:
                raise Failure(f"{self.name} did not continue from the checkpoints: {line}")
        if not (out / "run.json").exists():
            raise Failure(f"{self.name} resumed a fit, and wrote no run.json")

    def _command(self, words: tuple[Word, ...]) -> list[str]:
        if words[0] == "spark":
            words = (ROOT / "spark/checks/submit", self.folder / "spark/covlda-spark.jar", *words[1:])
        else:
            words = (self.folder / "bin/covlda", *words)
        return [str(word) for word in words]

    def _failure(self, words: tuple[Word, ...], status: int, said: str) -> Failure:
        typed = " ".join(str(word) for word in words)
        return Failure(f"{self.name} ended with status {status}: covlda {typed}\n{said[-3000:]}")
