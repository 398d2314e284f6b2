"""Judges the fits of long-run. Usage: judge.py TRUTH WORK."""

import csv
import itertools
import json
import sys
from pathlib import Path

truth, work = map(Path, sys.argv[1:])
failures: list[str] = []


def table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def require(holds: bool, text: str) -> None:
    print(text)
    if not holds:
        failures.append(text)


def recovery(name: str) -> list[dict[str, str]]:
    true = {row["category"]: row for row in table(truth / "true-composition.csv")}
    found = table(work / name / "composition.csv")

    def distance(match: tuple[int, ...]) -> float:
        return sum(
            abs(float(true[row["category"]][f"cluster_{one}"]) - float(row[f"cluster_{other}"]))
            for row in found
            for one, other in enumerate(match, 1)
        ) / (2 * len(match))

    match = min(itertools.permutations(range(1, 5)), key=distance)
    rows = {(int(row["cluster"]), row["term"]): row for row in table(work / name / "coefficients.csv")}
    pairs = [
        (float(row["value"]), rows[match[int(row["cluster"]) - 1], row["term"]])
        for row in table(truth / "true-coefficients.csv")
    ]
    held = sum(float(row["lower"]) <= value <= float(row["upper"]) for value, row in pairs)
    dispersion = json.loads((work / name / "run.json").read_text())["dispersion"]
    require(
        held >= 0.9 * len(pairs) and distance(match) <= 0.05,
        f"{name}: {held} of {len(pairs)} intervals hold the truth, the compositions are "
        f"{distance(match):.4f} from it, and the dispersion is {dispersion:.1f}",
    )
    return [row for _, row in pairs]


gap = max(
    abs(float(one["mean"]) - float(other["mean"])) / float(one["sd"])
    for one, other in zip(recovery("local"), recovery("spark"))
)
require(gap <= 0.5, f"the means differ by at most {gap:.2f} standard deviations")

heap = [tuple(map(int, line.split())) for line in (work / "heap").read_text().splitlines()]
require(
    len(heap) >= 3 and heap[-1][1] <= 1.1 * heap[0][1],
    "live heap of the driver: " + ", ".join(f"{size / 1e6:.1f} MB at {done}" for done, size in heap),
)

lines = (work / "spark.log").read_text().splitlines()
events = [json.loads(line) for line in lines if '"phase":"sampling"' in line]
marks = [events[quarter * (len(events) - 1) // 4] for quarter in range(5)]
times = [1000 * (b["seconds"] - a["seconds"]) / (b["done"] - a["done"]) for a, b in zip(marks, marks[1:])]
require(
    times[-1] <= 1.1 * times[0],
    "milliseconds an iteration, by quarter: " + ", ".join(f"{time:.0f}" for time in times),
)
sys.exit("FAILED: " + "; ".join(failures) if failures else 0)
