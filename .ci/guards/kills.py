"""Kills tiny fits many times each, and requires that they end with the results of an unbroken run."""

import argparse
import csv
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from moments import EXPORT, PILOT, SAMPLING, START_UP, Course, Moment
from versions import PATIENCE_SECONDS, ROOT, Failure

KILLS_OF_A_FIT = 25
KILLS_FOR_EVERY_PHASE = 100
DRAWS = 100
UNITS, CATEGORIES = 36, 10

FIXED = ["--formula", "~ elevation"]
RANDOM = ["--formula", "~ elevation + (1 | site) + gp(x, y)"]
GIVEN = "--warmup 120 --starts 2 --thin 2".split()
CHOSEN = "--max-clusters 3 --stick-iterations 40".split()

# Fits take these in turn. Those without GIVEN leave the warm-up and the starts to covlda.
MODELS = {
    "paper, random terms": ["--clusters", "2", *RANDOM, "--no-report"],
    "robust, random terms, clusters chosen": ["--model", "robust", *CHOSEN, *RANDOM, *GIVEN, "--no-report"],
    "paper, clusters chosen": [*CHOSEN, *FIXED],
    "robust, random terms": ["--model", "robust", "--clusters", "2", *RANDOM, "--no-report"],
    "paper, random terms, clusters chosen": [*CHOSEN, *RANDOM, *GIVEN, "--no-report"],
    "two-stage": ["--method", "two-stage", *CHOSEN, *FIXED, *GIVEN, "--no-report"],
    "paper, thinning chosen": ["--clusters", "2", "--thin", "auto", *FIXED, "--no-report"],
}


def write_tables(work: Path) -> None:
    """Writes a corner of the forest, with its plots grouped into sites."""
    for name in ("counts.csv", "covariates.csv"):
        with (ROOT / "examples/forest" / name).open() as whole, (work / name).open("w") as part:
            header, *rows = csv.reader(whole)
            rows = rows[:: len(rows) // UNITS][:UNITS]
            if name == "counts.csv":
                table = [row[: CATEGORIES + 1] for row in (header, *rows)]
            else:
                table = [[*header, "site"], *([*row, f"site{index // 6}"] for index, row in enumerate(rows))]
            csv.writer(part).writerows(table)


class Fit:
    """One command, run once unbroken and once with kills."""

    def __init__(self, covlda: Path, work: Path, seed: int, flags: list[str]) -> None:
        self.work = work
        self.chance = random.Random(seed)
        common = f"--covariates covariates.csv --seed {seed} --chains 2 --draws {DRAWS} --resume"
        self.command = [str(covlda), "fit", "counts.csv", *common.split(), "--progress", "json", *flags]
        # Every second turn through the models has the quick compiler, and so the scalar loops, at half the cost.
        self.variables = {**os.environ, "JAVA_OPTS": "-XX:TieredStopAtLevel=1" if seed // len(MODELS) % 2 else ""}
        self.unbroken, self.killed = work / f"unbroken-{seed}", work / f"killed-{seed}"

    def run(self, out: Path, flags: list[str], moment: Moment | None = None) -> int | None:
        """Runs the command to its end, or kills it at a moment. Returns when a killed process began."""
        log = self.work / "log"
        with log.open("w") as file:
            # Files are stamped by a coarser clock than time.time_ns.
            began = log.stat().st_mtime_ns + 1
            command = [*self.command, "--out", str(out), *flags]
            process = subprocess.Popen(
                command, cwd=self.work, env=self.variables, stdout=subprocess.DEVNULL, stderr=file
            )
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while moment and process.poll() is None and time.monotonic() < deadline:
                if moment.reached(out, began):
                    time.sleep(self.chance.uniform(0, 0.003))
                    process.kill()
                    break
                time.sleep(0.004)
            status = process.wait(max(0, deadline - time.monotonic()))
        finally:
            process.kill()
        said = log.read_text()
        # A fit mends a damaged file by running that part again, which would hide the damage.
        damage = any('"warning"' in line and "checkpoint" in line for line in said.splitlines())
        if damage or status not in (0, -signal.SIGKILL):
            raise Failure(f"{' '.join(command)} ended with {status}:\n{said}")
        return began if status else None

    def survive(self, kills: int) -> Counter[str]:
        """Returns how many kills fell in each phase. They are fewer than asked if the fit outruns one."""
        self.run(self.unbroken, ["--threads", "1"])
        course = Course(self.unbroken, DRAWS)
        phases = course.phases()
        aims = phases * (kills // len(phases)) + self.chance.sample(phases, kills % len(phases))
        moments = [course.moment(phase, self.chance) for phase in aims]
        hits = Counter(dict.fromkeys(phases, 0))
        for moment in sorted(moments, key=lambda each: each.place):
            before = course.saved(self.killed)
            # Saving in every iteration shows how far a slot has come, and lets a kill fall inside a write.
            # Draws show their own progress, and saving them seldom leaves many to wind back.
            drawing = moment.phase == SAMPLING and self.chance.random() < 0.5
            seldom = drawing or moment.phase in (START_UP, PILOT, EXPORT)
            flags = ["--checkpoint-every", "0.001s" if seldom else "0s", "--threads", self.chance.choice("1123")]
            began = self.run(self.killed, flags, moment)
            if any(now < earlier for now, earlier in zip(course.saved(self.killed), before)):
                raise Failure("a resumed fit lost work that it had saved")
            if began is None:
                break
            hits[course.phase(self.killed, began)] += 1
        self.run(self.killed, [])
        self.compare()
        return hits

    def compare(self) -> None:
        names = [sorted(file.name for file in folder.iterdir()) for folder in (self.unbroken, self.killed)]
        if names[0] != names[1]:
            raise Failure(f"the unbroken fit left {names[0]}, and the killed one {names[1]}")
        for table in self.unbroken.glob("*.csv"):
            if table.read_bytes() != (self.killed / table.name).read_bytes():
                raise Failure(f"{table.name} differs")
        files = [folder / "fit.h5" for folder in (self.unbroken, self.killed)]
        # h5diff does not count arrays of different shapes as a difference, but it mentions them.
        found = subprocess.run(["h5diff", "-c", "--exclude-path", "/covlda", *files], capture_output=True, text=True)
        if found.returncode or "dimensions" in found.stdout:
            raise Failure(f"fit.h5 differs:\n{found.stdout}{found.stderr}")


def describe(hits: Counter[str]) -> str:
    return f"{sum(hits.values())} kills (" + ", ".join(f"{phase} {count}" for phase, count in hits.items()) + ")"


def main() -> None:
    parser = argparse.ArgumentParser(prog=".ci/kills", description=__doc__)
    parser.add_argument("kills", type=int, nargs="?", default=5, help="how many; by default one in each phase of a fit")
    parser.add_argument("--first-seed", type=int, default=0, help="each fit takes the next seed, which picks its model")
    asked = parser.parse_args()
    # A build of its own, which edits to the sources meanwhile cannot change.
    covlda = Path(subprocess.check_output([ROOT / ".ci/build", "."], text=True).strip()) / "bin/covlda"
    total: Counter[str] = Counter()
    seed = asked.first_seed
    with tempfile.TemporaryDirectory() as folder:
        write_tables(Path(folder))
        while (left := asked.kills - sum(total.values())) > 0:
            model = list(MODELS)[seed % len(MODELS)]
            try:
                hits = Fit(covlda, Path(folder), seed, MODELS[model]).survive(min(left, KILLS_OF_A_FIT))
            except Failure as failure:
                sys.exit(f"FAILED at seed {seed} ({model}): {failure}")
            print(f"Seed {seed}, {model}: {describe(hits)}", flush=True)
            total.update(hits)
            seed += 1
    print(f"After {describe(total)}, every fit had the unbroken run's results.")
    if asked.kills >= KILLS_FOR_EVERY_PHASE and not all(total.values()):
        sys.exit("FAILED: no kill fell in one of the phases.")


if __name__ == "__main__":
    main()
