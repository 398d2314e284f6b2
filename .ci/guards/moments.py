"""Tells from a fit's files how far it has come, and draws moments from every phase of it."""

import random
import re
import struct
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

START_UP, PILOT, WARM_UP, SAMPLING, EXPORT = "start-up", "pilot", "warm-up", "sampling", "export"
RECORD = "checkpoints/record.json"


def written(file: Path) -> int:
    """Returns when a file was last written, or 0 if it is absent."""
    try:
        return file.stat().st_mtime_ns
    except FileNotFoundError:
        return 0


def iterations(fit: Path, slot: str) -> int:
    """Returns the iterations that a slot has saved. Checkpoint and Checkpoints give the layout of the head."""
    for ending in ("checkpoint", "previous", "checkpoint"):
        try:
            with (fit / f"checkpoints/{slot}.{ending}").open("rb") as file:
                (spools,) = struct.unpack(">12xi", file.read(16))
                for _ in range(spools):
                    file.read(int.from_bytes(file.read(2), "big") + 20)
                return int(struct.unpack(">4xq", file.read(12))[0])
        except FileNotFoundError:
            # A save renames both files.
            continue
    return 0


def spool(slot: str) -> str:
    return f"checkpoints/{slot}.draws.spool"


def draw_bytes(fit: Path, slot: str) -> int:
    file = fit / spool(slot)
    return file.stat().st_size if file.exists() else 0


@dataclass(frozen=True)
class Moment:
    """`reached` takes the fit's folder and the time at which its process began. `place` orders moments."""

    phase: str
    place: tuple[int, float]
    reached: Callable[[Path, int], bool]


class Course:
    """The slots of an unbroken fit on one thread, in the order in which they ended.

    Every name of a slot, less its numbers, is a phase. So a phase that the engine gains needs no entry here.
    """

    def __init__(self, unbroken: Path, draws: int) -> None:
        self.unbroken = unbroken
        thinnings = re.findall(r'"thin" *: *(\d+)', (unbroken / "run.json").read_text())
        self.sampling = draws * max(map(int, thinnings), default=1)
        files = sorted(unbroken.glob("checkpoints/*.checkpoint"), key=written)
        self.lengths = {file.stem: length for file in files if (length := iterations(unbroken, file.stem))}
        self.slots = list(self.lengths)
        self.results = [file.name for file in sorted(unbroken.glob("[!.]*.*"), key=written)]

    def phases(self) -> list[str]:
        early = dict.fromkeys(self._kind(slot) for slot in self.slots if self._kind(slot) != "chain")
        return [START_UP, *early, WARM_UP, SAMPLING, EXPORT]

    @staticmethod
    def _kind(slot: str) -> str:
        return re.sub(r"-\d+", "", slot)

    def saved(self, fit: Path) -> list[int]:
        return [iterations(fit, slot) for slot in self.slots]

    def position(self, fit: Path) -> int:
        """Returns the index of the first slot that is not done."""
        undone = (index for index, slot in enumerate(self.slots) if iterations(fit, slot) < self.lengths[slot])
        return next(undone, len(self.slots))

    def phase(self, fit: Path, began: int) -> str:
        """Returns the phase in which a process was killed."""
        if written(fit / RECORD) < began:
            return START_UP
        if (position := self.position(fit)) == len(self.slots):
            return EXPORT
        slot = self.slots[position]
        if self._kind(slot) != "chain":
            return self._kind(slot)
        return SAMPLING if draw_bytes(fit, slot) else WARM_UP

    def moment(self, phase: str, chance: random.Random) -> Moment:
        """Returns a random moment of a phase. The kill may come a little later, and so in the next."""
        part = chance.random()
        if phase == START_UP:
            # A resumed process starts up too, so this may come anywhere.
            name = chance.choice(["checkpoints/unfinished", "checkpoints/.data.h5.tmp", "checkpoints/data.h5"])
            place = chance.choice([-1, chance.randrange(len(self.slots))])
            return Moment(phase, (place, 0), self._writing(name, RECORD))
        if phase == EXPORT:
            name = self.results[int(part * (len(self.results) - 1))]
            return Moment(phase, (len(self.slots), part), self._writing(f".{name}.tmp", name))
        kind = "chain" if phase in (WARM_UP, SAMPLING) else phase
        slot = chance.choice([slot for slot in self.slots if self._kind(slot) == kind])
        index = self.slots.index(slot)
        if phase == SAMPLING:
            drawing, enough = self._writing(spool(slot), "fit.h5"), part * draw_bytes(self.unbroken, slot)
            return Moment(phase, (index, 1 + part), lambda fit, at: draw_bytes(fit, slot) > enough and drawing(fit, at))
        # The last process may have been killed past this moment, and this one must first get to work.
        saving = self._writing(*(f"checkpoints/{name}.checkpoint" for name in self.slots[index:]), "fit.h5")
        goal = part * (self.lengths[slot] - (self.sampling if phase == WARM_UP else 0))
        return Moment(phase, (index, part), lambda fit, at: iterations(fit, slot) > goal and saving(fit, at))

    @staticmethod
    def _writing(*names: str) -> Callable[[Path, int], bool]:
        return lambda fit, began: any(written(fit / name) >= began for name in names)
