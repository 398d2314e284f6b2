"""The checks of every change: a release's fits still open, and nothing that it offered is lost."""

import json
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import cases
import h5py
import surface
from versions import Check, Failure, Version, Word


@dataclass(frozen=True)
class Promises:
    old: Version
    new: Version
    table: cases.Table

    def checks(self) -> Iterator[tuple[str, Check]]:
        """Each takes an empty folder. The longest come first."""
        yield "a fit on Spark", self.spark
        yield "a finished fit", self.finished
        for name, flags in cases.SAMPLERS.items():
            yield f"an interrupted fit, {name}", partial(self.interrupted, f"--clusters 3 {flags}")
        yield "a fit interrupted while choosing K", self.interrupted_early
        yield "merging the release's chains", self.merge
        yield "the flags", self.flags
        brief = "--seed 1 --stick-iterations 20 --max-clusters 4 --warmup 20 --draws 20"
        model = [*self.table.files(), *brief.split()]
        others: list[list[Word]] = [
            ["fit", *model, "--method", "two-stage", "--clusters", "auto", "--dispersion", "per-cluster"],
            ["select", *model, "--clusters", "2,3", "--chains", "1"],
            ["stick-breaking", *model],
            ["simulate", "--units", 20, "--new-units", 2, "--seed", 1],
        ]
        for words in others:
            yield f"the output of {words[0]}", partial(self.outputs, words)
        yield "the output of text", self.text

    def finished(self, work: Path) -> None:
        flags = f"--clusters 3 {cases.HAMILTONIAN}"
        self.outputs(self.table.fit(flags), work)
        fit = work / "old"
        self.outputs(self.table.predict(fit), work / "predict")
        self.outputs(self.table.divide(fit), work / "divide")
        scores: list[Word] = ["evaluate", fit, "--held-out", self.table.folder / "counts.csv", "--json"]
        _keep(surface.lost_keys(self.old.run(*scores).stdout, self.new.run(*scores).stdout))
        self.new.run("fit", "--settings", fit / "run.json", "--dry-run")

        alone = work / "alone"
        alone.mkdir()
        shutil.copy(fit / "fit.h5", alone)
        self.use(alone)
        self.extend(fit, self.table.fit(flags, draws=220))

    def interrupted(self, flags: str, work: Path) -> None:
        words = [*self.table.fit(flags), "--no-report"]
        self.old.interrupt(work / "fit", cases.SAMPLING, *words)
        self.use(work / "fit")
        self.new.resume(work / "fit", *words)

    def interrupted_early(self, work: Path) -> None:
        words = [*self.table.fit("--clusters auto"), "--no-report"]
        self.old.interrupt(work / "fit", cases.CHOOSING, *words)
        self.new.resume(work / "fit", *words)

    def use(self, fit: Path) -> None:
        """Summarises, reports and predicts."""
        if "x1" not in self.new.run("summary", fit).stdout:
            raise Failure("the summary does not name the covariates")
        page, predictions = fit.with_name("page.html"), fit.with_name("predictions")
        self.new.run("report", fit, "--out", page)
        self.new.run(*self.table.predict(fit), "--out", predictions)
        if "x1" not in page.read_text(encoding="utf-8") or not any(predictions.glob("*.csv")):
            raise Failure("the report or the predictions are empty")

    def extend(self, fit: Path, longer: list[Word]) -> None:
        """More draws must follow the release's own, and be written with all that it wrote."""
        before = fit.with_name("before")
        shutil.copytree(fit, before)
        for table in [*fit.glob("*.csv"), *fit.glob("*/part-*.csv"), fit / "report.html"]:
            table.unlink()
        self.new.resume(fit, *longer)
        _keep(surface.lost_outputs(before, fit))
        with h5py.File(before / "fit.h5") as old, h5py.File(fit / "fit.h5") as new:
            was, now = old["sample_stats/lp"][()], new["sample_stats/lp"][()]
        if now.shape[1] <= was.shape[1] or (now[:, : was.shape[1]] != was).any():
            raise Failure("the extended fit does not continue the release's draws")

    def spark(self, work: Path) -> None:
        _keep(surface.lost_flags(self.old.run("spark", "--help").stdout, self.new.run("spark", "--help").stdout))
        self.old.run(*self.table.spark(6), "--out", work / "fit")
        self.use(work / "fit")
        self.extend(work / "fit", self.table.spark(9))

    def merge(self, work: Path) -> None:
        for chain in "12":
            self.old.run(*self.table.fit(f"--clusters 3 --no-report --chain-id {chain}"), "--out", work / chain)
        self.outputs(["merge", work / "1", work / "2", "--no-report"], work)
        if json.loads((work / "new/run.json").read_text())["chains"] != 2:
            raise Failure("the merge lacks a chain")

    def flags(self, _: Path) -> None:
        usage = self.old.run("--help").stdout
        lost = list(surface.lost_flags(usage, self.new.run("--help").stdout))
        names = surface.commands(usage)
        if "fit" not in names:
            raise Failure("the release's list of commands could not be read")
        for name in names:
            old, new = self.old.run(name, "--help").stdout, self.new.run(name, "--help").stdout
            lost += [f"{item} in {name}" for item in surface.lost_flags(old, new)]
        _keep(lost)

    def text(self, work: Path) -> None:
        documents = work / "documents.csv"
        documents.write_text("id,year,body\na,2001,oak and ash\nb,2002,ash or elm\nc,2004,elm by oak\n")
        self.outputs(["text", documents, "--column", "body"], work)

    def outputs(self, words: list[Word], work: Path) -> None:
        work.mkdir(exist_ok=True)
        self.old.run(*words, "--out", work / "old")
        self.new.run(*words, "--out", work / "new")
        _keep(surface.lost_outputs(work / "old", work / "new"))


def _keep(losses: Iterable[str]) -> None:
    lost = list(losses)
    if lost:
        raise Failure("\n".join("lost " + item for item in lost))
