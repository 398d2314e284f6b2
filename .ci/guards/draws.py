"""The check of a change that must alter no draw: one seed gives the release's draws, bit for bit."""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import cases
import h5py
from versions import Check, Failure, Version, Word

DRAWN = ("posterior", "sample_stats", "posterior_mean", "composition_draws", "abundance_draws")

# Tables of several blocks and strips, which between them reach the loops for small and large cells.
SPARSE = "--units 3000 --categories 1500 --clusters 6 --tokens-per-unit 40"
DENSE = "--units 700 --categories 150 --clusters 5 --tokens-per-unit 3000"


@dataclass(frozen=True)
class Draws:
    old: Version
    new: Version
    table: cases.Table

    def checks(self) -> Iterator[tuple[str, Check]]:
        yield "Spark", self.spark
        for name, flags in cases.SAMPLERS.items():
            yield name, partial(self.same, f"--clusters 3 {flags}", [cases.SAMPLING])
        phases = [cases.STICK_BREAKING, cases.CHOOSING, cases.WARMING]
        yield "joint, --clusters auto", partial(self.same, f"--clusters auto {cases.HAMILTONIAN}", phases)
        yield "two-stage, --clusters auto", partial(self.same, "--clusters auto --method two-stage", phases[:1])
        rare = "--dispersion per-cluster --independent-starts --thin 2 --keep-all-draws --composition-prior 0.2"
        yield "other settings", partial(self.same, f"--clusters 3 {rare} --prior-scale raw", [cases.STARTING])
        for name, shape, flags in (
            ("sparse, K = 40", SPARSE, "--clusters 40"),
            ("sparse, collapsed", SPARSE, "--clusters 6 --kernel collapsed"),
            ("sparse, with the Hamiltonian move", SPARSE, f"--clusters 9 {cases.HAMILTONIAN}"),
            ("dense", DENSE, "--clusters 5"),
        ):
            yield f"a larger table, {name}", partial(self.larger, shape, flags)

    def same(self, flags: str, moments: list[str], work: Path) -> None:
        """Compares an unbroken fit, and one resumed from the release's checkpoint at each moment."""
        words = [*self.table.fit(flags), "--no-report"]
        self.unbroken(words, work)
        for moment in moments:
            self.old.interrupt(work / "resumed", moment, *words)
            self.new.resume(work / "resumed", *words)
            _require_same(work / "old", work / "resumed", f"after a resume at {moment}")
            shutil.rmtree(work / "resumed")

    def larger(self, shape: str, flags: str, work: Path) -> None:
        table = cases.Table.simulate(self.old, work / "table", shape)
        self.unbroken([*table.fit(flags, draws=20), "--no-report"], work)

    def spark(self, work: Path) -> None:
        self.unbroken(self.table.spark(20), work)
        self.old.run(*self.table.spark(8), "--out", work / "resumed")
        self.new.resume(work / "resumed", *self.table.spark(20))
        _require_same(work / "old", work / "resumed", "after extending the release's fit")

    def unbroken(self, words: list[Word], work: Path) -> None:
        self.old.run(*words, "--out", work / "old")
        self.new.run(*words, "--out", work / "new")
        _require_same(work / "old", work / "new", "in an unbroken run")


def _require_same(old_fit: Path, new_fit: Path, when: str) -> None:
    with h5py.File(old_fit / "fit.h5") as old, h5py.File(new_fit / "fit.h5") as new:
        paths = [f"{group}/{name}" for group in DRAWN for name in old[group]]
        different = [path for path in paths if path not in new or _bits(old[path]) != _bits(new[path])]
    if different:
        raise Failure(f"{when}, these differ: {', '.join(different)}")


def _bits(variable: h5py.Dataset) -> object:
    values = variable[()]
    return values.shape, values.tobytes() if values.dtype.kind == "f" else values.tolist()
