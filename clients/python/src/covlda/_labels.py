"""The labels of pandas, which may be of any type, as the engine's names, which are text."""

from typing import Any

import numpy as np
import pandas as pd


def spell(value: Any) -> str:
    """Returns one text for equal values, whether a column holds them as integers, floats or categories."""
    if isinstance(value, (bool, np.bool_)):
        return str(value).upper()
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        return str(int(value))
    return str(value)


def names(labels: pd.Index) -> list[str]:
    return [spell(label) for label in labels]


def is_default(labels: pd.Index) -> bool:
    """Returns whether labels only number their rows, as those do that pandas makes up."""
    return labels.name is None and are_integers(labels) and labels.equals(pd.RangeIndex(len(labels)))


def are_integers(labels: pd.Index) -> bool:
    return bool(pd.api.types.is_integer_dtype(labels.dtype))


def unique_names(labels: pd.Index) -> list[str]:
    """Returns names for rows that are known by their position, and whose labels may therefore repeat."""
    spelt = names(labels)
    return spelt if len(set(spelt)) == len(spelt) and all(spelt) else names(pd.RangeIndex(len(labels)))


def restored(found: pd.Index, labels: pd.Index | None) -> pd.Index:
    """Gives back the user's labels for the names in a result, so that it joins to the user's own tables."""
    if labels is None:
        return found
    places = pd.Index(unique_names(labels)).get_indexer(found)
    if (places < 0).any():
        return found
    own = labels.take(places)
    return own.rename(found.name) if own.nlevels == 1 and own.name is None else own
