"""What programs rely on: flags, files, columns, keys and variables. Each function lists what is lost."""

import csv
import json
import re
from collections.abc import Iterator
from pathlib import Path

import h5py


def commands(usage: str) -> list[str]:
    return re.findall(r"^  ([a-z][a-z-]+)  ", usage, re.MULTILINE)


def lost_flags(old_help: str, new_help: str) -> Iterator[str]:
    """A flag must stay in the help, and so must the words that it takes, as in --kernel=blocked|collapsed."""
    old, new = _flags(old_help), _flags(new_help)
    if not old:
        yield "every flag, since the release's help could not be read"
    for flag, entry in old.items():
        if flag not in new:
            yield f"the flag {flag}"
            continue
        label = entry.split("  ")[0].split("\n")[0].partition("=")[2]
        for word in label.split("|"):
            if re.fullmatch("[a-z][a-z0-9-]*", word) and word not in re.findall(r"[\w-]+", new[flag]):
                yield f"the value {word} of {flag}"


def _flags(text: str) -> dict[str, str]:
    """Returns the entry in the help of each spelling of each flag."""
    flags = {}
    for entry in re.split(r"^(?= {2,6}-)", text, flags=re.MULTILINE)[1:]:
        entry = entry.strip()
        for name in re.split(r"=|\[=|  |\n", entry)[0].split(", "):
            flags[name.replace("[no-]", "")] = flags[name.replace("[no-]", "no-")] = entry
    return flags


def lost_outputs(old: Path, new: Path) -> Iterator[str]:
    """Compares two folders of results, apart from the working files that resuming tests."""
    names = sorted(file.relative_to(old) for file in old.rglob("*") if file.is_file())
    names = [name for name in names if name.parts[0] not in ("checkpoints", "covlda-work") and name.name[0] != "."]
    if not names:
        yield "every file, since the release wrote none"
    for name in names:
        if not (new / name).exists():
            yield f"the file {name}"
        elif name.suffix == ".csv":
            was, now = _columns(old / name), _columns(new / name)
            if now[: len(was)] != was:
                yield f"a column of {name}, or its place: {','.join(was)} became {','.join(now)}"
        elif name.suffix == ".json":
            yield from (f"{key} of {name}" for key in lost_keys((old / name).read_text(), (new / name).read_text()))
        elif name.suffix == ".h5":
            yield from (f"{item} in {name}" for item in sorted(_variables(old / name) - _variables(new / name)))


def _columns(file: Path) -> list[str]:
    """The columns of numbered clusters count as one, since their number may be chosen from the draws."""
    with file.open(encoding="utf-8", newline="") as lines:
        return [name for name in next(csv.reader(lines), []) if not re.fullmatch(r"cluster_(?!1$)\d+", name)]


def lost_keys(old: str, new: str) -> list[str]:
    return [f"the key {key}" for key in sorted(set(_keys(json.loads(old), "")) - set(_keys(json.loads(new), "")))]


def _keys(value: object, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from _keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(inner, path + "[]")


def _variables(file: Path) -> set[str]:
    found: set[str] = set()

    def visit(path: str, item: h5py.HLObject) -> None:
        found.update(f"the attribute {name} of /{path}" for name in item.attrs if not name.isupper() and name[0] != "_")
        if isinstance(item, h5py.Dataset):
            dimensions = [axis[0].name.rpartition("/")[2] if len(axis) else "" for axis in item.dims]
            found.add(f"the variable /{path}({', '.join(dimensions)})")

    with h5py.File(file) as opened:
        visit("", opened)
        opened.visititems(visit)
    return found
