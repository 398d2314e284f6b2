"""The engine's failures and warnings, as Python's own."""

import inspect
import warnings


class CovldaError(Exception):
    """The base of covlda's errors."""


class InputError(CovldaError, ValueError):
    """The data, the formula or a setting cannot be used. The message says where, and what to do."""


class EngineError(CovldaError, RuntimeError):
    """The engine failed for another reason, such as a full disk or too little memory."""


class JavaNotFoundError(EngineError):
    """There is no Java on which to run the engine."""


class StoppedError(CovldaError):
    """A time limit or a signal stopped the fit before its end."""


class CovldaWarning(UserWarning):
    """A reason to distrust a result.

    `kind` is a fixed word for programs to test, such as "low-ess". The text begins with it, so that
    `warnings.filterwarnings("ignore", "low-ess", CovldaWarning)` silences one kind.
    """

    def __init__(self, message: str, kind: str = "other") -> None:
        super().__init__(message, kind)
        self.message = message
        self.kind = kind

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}"


def warn(warning: CovldaWarning) -> None:
    """Issues a warning at the line that called the package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("covlda."):
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)
