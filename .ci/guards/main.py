"""Compares the working tree with a release."""

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cases
from draws import Draws
from promises import Promises
from versions import Check, Failure, Version


def attempt(name: str, check: Check, work: Path) -> bool:
    try:
        check(Path(tempfile.mkdtemp(dir=work)))
    except Failure as failure:
        print(f"FAILED: {name}\n" + "\n".join("    " + line for line in str(failure).splitlines()), flush=True)
        return False
    print(f"ok: {name}\n", end="", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(prog=".ci/compatibility", description=__doc__)
    parser.add_argument("release", nargs="?", default="release", help="release-N; by default the last")
    parser.add_argument("--draws", action="store_true", help="require the release's draws, bit for bit")
    parser.add_argument("--only", default="", metavar="TEXT", help="run only the checks whose name holds this")
    options = parser.parse_args()
    old, new = Version.build("the release", options.release), Version.build("the working tree", ".")
    if not options.draws:
        # On fits this small, the optimising compiler would double the time. Without it, the loops are scalar.
        os.environ["JDK_JAVA_OPTIONS"] = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        work = Path(folder)
        table = cases.Table.simulate(old, work / "table", cases.TINY)
        checks = Draws(old, new, table).checks() if options.draws else Promises(old, new, table).checks()
        runs = [pool.submit(attempt, name, check, work) for name, check in checks if options.only in name]
        passed = sum(run.result() for run in runs)
    print(f"{passed} passed, {len(runs) - passed} failed")
    return 0 if runs and passed == len(runs) else 1


if __name__ == "__main__":
    sys.exit(main())
