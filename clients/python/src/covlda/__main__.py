"""Runs the covlda command that the package carries: python -m covlda --help."""

import os
import sys

from ._engine import launcher
from ._errors import EngineError

if __name__ == "__main__":
    try:
        os.execv(launcher(), ["covlda", *sys.argv[1:]])
    except EngineError as error:
        sys.exit(f"Error: {error}")
