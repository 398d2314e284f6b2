"""Turns keyword arguments into the engine's flags, and the flags in its advice back into arguments."""

import difflib
import os
import re
import shlex
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from . import _labels

ENGINE = Path(__file__).parent / "engine"

_DECLARATION = re.compile(r"^(?:  -\w, | {6})(--[\w\[\]-]+(?:, --[\w-]+)*)(?:=(\S+))?", re.MULTILINE)
_MANAGED = {"help", "progress", "json", "dry-run", "covariates", "counts", "plan-only"}
_INSTEAD = {
    "covariates": "Give them as data=.",
    "plan_only": "A plan is no fit, so make it with the command: python -m covlda fit --plan-only.",
    "progress": "Give quiet=True to hide it.",
}
_JOINED_BY_COMMAS = {"X,Y", "LIST"}
_NUMBER = r"\d+(?:\.\d+)?(?:[eE]-?\d+)?"
# Names from the user's data come in quotes, and are matched first so that they stay as they are.
_ADVICE = re.compile(
    r"""(?<!\w)'[^']*'|"[^"]*"|(?<![\w-])--(?P<flag>[a-z]+(?:-[a-z]+)*)(?![\w=-])"""
    rf"""(?: (?P<value>(?:'[^']*'|\\')+|{_NUMBER}\b|[a-z]+(?:-[a-z]+)*\b))?(?P<gap> (?=--))?"""
)


@cache
def declared(command: str) -> dict[str, str]:
    """Returns a command's flags, each with the label of its value, which is empty for a switch."""
    page = (ENGINE / "help" / f"{command}.txt").read_text(encoding="utf-8")
    labels = {}
    for names, label in _DECLARATION.findall(page):
        for name in names.split(", "):
            for spelling in ("", "no-"):
                labels[name.removeprefix("--").replace("[no-]", spelling)] = label
    return labels


def settings_of(command: str) -> list[str]:
    """Returns the keyword arguments that a command takes."""
    names = {flag.removeprefix("no-") for flag in declared(command) if flag not in _MANAGED}
    return sorted(name.replace("-", "_") for name in names)


def check(command: str, names: Iterable[str]) -> None:
    """Raises TypeError, as Python does, for an argument that the command lacks."""
    known = settings_of(command)
    for name in names:
        if name not in known:
            near = difflib.get_close_matches(name, known, 1)
            advice = f"Did you mean {near[0]!r}?" if near else f"It takes {', '.join(known)}."
            raise TypeError(f"covlda's {command} has no setting {name!r}. {_INSTEAD.get(name, advice)}")


def spell(command: str, settings: Mapping[str, Any]) -> list[str]:
    """Returns the flags. Each holds its own value after "=", so that no value can pass for a flag."""
    labels = declared(command)
    words = []
    for name, value in settings.items():
        flag = name.replace("_", "-")
        if value is None:
            continue
        if labels.get(flag):
            words += [f"--{flag}={text}" for text in _values(value, labels[flag])]
        elif isinstance(value, (bool, np.bool_)):
            switch = flag if value else f"no-{flag}"
            words += [f"--{switch}"] if switch in labels else []
        else:
            raise TypeError(f"{name} must be True or False, not {value!r}.")
    return words


def _values(value: Any, label: str) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={_text(item)}" for key, item in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        texts = [_text(item) for item in value]
        return [",".join(texts)] if label in _JOINED_BY_COMMAS else texts
    return [_text(value)]


def _text(value: Any) -> str:
    return os.fspath(value) if isinstance(value, os.PathLike) else _labels.spell(value)


def reword(message: str) -> str:
    """Writes the flags in a message as arguments: "--until-ess 400" becomes "until_ess=400"."""
    labels = {flag: label for command in ("predict", "evaluate", "select", "fit")
              for flag, label in declared(command).items()}

    def argument(found: re.Match[str]) -> str:
        flag, value = found["flag"], found["value"]
        if flag not in labels:
            return found[0]
        name = "data" if flag == "covariates" else flag.removeprefix("no-").replace("-", "_")
        literal = _literal(value, labels[flag]) if labels[flag] else str(not flag.startswith("no-"))
        if value is not None and not (labels[flag] and literal):
            return f"{name}={literal or ''} {value}{found['gap'] or ''}"
        return f"{name}={literal or ''}{', ' if found['gap'] else ''}"

    worded = _ADVICE.sub(argument, message)
    return worded.replace("covlda select", "covlda.select").replace("un the same command", "un the same call")


def _literal(word: str | None, label: str) -> str | None:
    """Returns the word after a flag as Python, or None if it only continues the sentence."""
    if word is None:
        return None
    if word.startswith("'"):
        return repr(shlex.split(word)[0])
    if re.fullmatch(_NUMBER, word):
        return word
    return repr(word) if word in label.split("|") else None
