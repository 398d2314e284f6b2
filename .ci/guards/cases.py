"""The tables and fits that the guards try."""

import csv
from dataclasses import dataclass
from pathlib import Path

from versions import Version, Word

# Files of the release's checkpoints whose appearance marks a phase of the fit.
STICK_BREAKING = "stick-start-*.checkpoint"
CHOOSING = "search-*.checkpoint"
STARTING = "start-*.checkpoint"
WARMING = "plan.checkpoint"
SAMPLING = "chain-*.draws.spool"

HAMILTONIAN = "--gradient-moves on"
SAMPLERS = {
    "joint blocked with the Hamiltonian move": HAMILTONIAN,
    "joint blocked": "--gradient-moves off",
    "joint collapsed": "--kernel collapsed",
    "two-stage blocked": "--method two-stage",
    "two-stage collapsed": "--method two-stage --kernel collapsed",
    "published blocked": "--method published",
    "published collapsed": "--method published --kernel collapsed",
}
TINY = "--units 60 --categories 12 --clusters 3 --tokens-per-unit 40"
SHORT = "--seed 1 --chains 2 --starts 2 --threads 2 --max-clusters 4 --stick-iterations 60 --warmup 80"


@dataclass(frozen=True)
class Table:
    """A simulated table, with new units beside it."""

    folder: Path

    @staticmethod
    def simulate(version: Version, folder: Path, shape: str) -> "Table":
        common = "--preset random --covariates 2 --compositions sparse --new-units 5 --seed 1"
        version.run("simulate", *common.split(), *shape.split(), "--out", folder)
        with (folder / "counts.csv").open() as wide, (folder / "long.csv").open("w") as long:
            header, *rows = csv.reader(wide)
            cells = [(row[0], name, count) for row in rows for name, count in zip(header[1:], row[1:]) if count != "0"]
            csv.writer(long).writerows([("unit", "category", "count"), *cells])
        return Table(folder)

    def files(self) -> list[Word]:
        return [self.folder / "counts.csv", "--covariates", self.folder / "covariates.csv"]

    def fit(self, flags: str, draws: int = 200) -> list[Word]:
        return ["fit", *self.files(), *SHORT.split(), "--draws", draws, *flags.split()]

    def spark(self, draws: int) -> list[Word]:
        flags = f"--clusters 3 --chains 1 --starts 1 --warmup 10 --draws {draws} --partitions 3 --seed 1"
        return ["spark", self.folder / "long.csv", *self.files()[1:], *flags.split()]

    def predict(self, fit: Path) -> list[Word]:
        return ["predict", fit, "--covariates", self.folder / "new-covariates.csv"]

    def divide(self, fit: Path) -> list[Word]:
        return [*self.predict(fit), "--counts", self.folder / "new-counts.csv", "--iterations", 20]
