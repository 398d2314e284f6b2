"""The folders that hold a fit's files, and those of a single command."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._errors import CovldaError, InputError

# The user's folder may hold other files too, which no copy should take along.
_RESULTS = (
    "abundance.csv", "clusters.csv", "coefficients.csv", "composition.csv", "effects.csv", "field_effects.csv",
    "group_effects.csv", "proportions.csv", "variance_components.csv", "fit.h5", "report.html", "run.json",
)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Gives a folder for the files of one command."""
    with tempfile.TemporaryDirectory(prefix="covlda-input-") as name:
        yield Path(name).absolute()


class Folder:
    """A temporary folder lasts as long as this object. A pickle carries the results, but not the checkpoints."""

    def __init__(self, path: "str | os.PathLike[str] | None" = None) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="covlda-") if path is None else path).absolute()
        self.record = b""
        if path is None:
            weakref.finalize(self, _remove, self.path, os.getpid())

    def remember(self) -> "Folder":
        """Notes which fit the folder holds."""
        self.record = self._record_now()
        if not self.record:
            raise InputError(f"{self.path} holds no finished fit, since it has no run.json. Name the folder of a fit.")
        return self

    def checked(self) -> Path:
        """Returns the path. Files are read when they are first wanted, and must not then be another fit's."""
        if self._record_now() != self.record:
            raise CovldaError(
                f"The fit in {self.path} has been replaced, extended or removed. Open what is there with covlda.load."
            )
        return self.path

    def copy_to(self, target: Path) -> None:
        source = self.checked()
        if target.exists() and target.samefile(source):
            return
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise FileExistsError(f"{target} is in use. Name a new or empty folder.")
        target.mkdir(parents=True, exist_ok=True)
        if (source / "checkpoints").is_dir():
            shutil.copytree(source / "checkpoints", target / "checkpoints")
        # run.json comes last, as it does from the engine, so that a folder which has it is whole.
        for file in self._results():
            shutil.copyfile(file, target / file.name)

    def _results(self) -> list[Path]:
        source = self.checked()
        return [source / name for name in _RESULTS if (source / name).is_file()]

    def _record_now(self) -> bytes:
        record = self.path / "run.json"
        return record.read_bytes() if record.is_file() else b""

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpack, ({file.name: file.read_bytes() for file in self._results()},)


def _unpack(files: dict[str, bytes]) -> Folder:
    folder = Folder()
    for name, content in files.items():
        (folder.path / name).write_bytes(content)
    return folder.remember()


def _remove(path: Path, owner: int) -> None:
    # A forked worker must leave its parent's fit alone.
    if os.getpid() == owner:
        shutil.rmtree(path, ignore_errors=True)
