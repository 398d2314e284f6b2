"""Puts the built engine inside the package, so that a wheel or a source archive needs no Maven."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
BUNDLE = HERE.parent / "bundle"
SOURCE = Path("src", "covlda")
COMMANDS = ("fit", "select", "predict", "evaluate", "summary", "report")


def add_engine(package: Path) -> None:
    """Builds the engine of the checkout, or copies the one that a source archive carries."""
    engine = package.resolve() / "engine"
    shutil.rmtree(engine, ignore_errors=True)
    if (HERE / "PKG-INFO").exists():
        shutil.copytree(HERE / SOURCE / "engine", engine)
        return
    if not BUNDLE.exists():
        raise SystemExit("Error: this folder is built with the engine around it. Install it from a whole clone.")
    if subprocess.run([BUNDLE, engine]).returncode != 0:
        raise SystemExit("Error: the engine was not built. See the message above.")
    # The package learns the settings from these pages, and so never lists them itself.
    (engine / "help").mkdir()
    for command in COMMANDS:
        page = subprocess.check_output([engine / "bin" / "covlda", command, "--help"])
        (engine / "help" / f"{command}.txt").write_bytes(page)


class BuildWithEngine(build_py):
    def run(self) -> None:
        package = Path(self.build_lib, "covlda")
        # An earlier build may hold modules that have since been deleted.
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        add_engine(HERE / SOURCE if self.editable_mode else package)


class ArchiveWithEngine(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        add_engine(base_dir / SOURCE)


setup(cmdclass={"build_py": BuildWithEngine, "sdist": ArchiveWithEngine})
