"""Small steps that the life tables, forecasts and validation share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd


def ratio(numerator: Any, denominator: Any, otherwise: Any = np.nan) -> np.ndarray:
    """The quotient where the denominator is positive."""
    is_defined = np.greater(denominator, 0)
    return np.where(is_defined, numerator / np.where(is_defined, denominator, 1), otherwise)


def onward(values: np.ndarray) -> np.ndarray:
    """Sums over each age group and those above it."""
    return values[..., ::-1].cumsum(axis=-1)[..., ::-1]


def long_frame(axes: Mapping[str, Any], columns: Mapping[str, Any], keep: Any = True) -> pd.DataFrame:
    """One row per kept cell of the axes' grid. Each column, and `keep`, is broadcast over the grid."""
    shape = tuple(len(labels) for labels in axes.values())
    kept = np.broadcast_to(keep, shape)
    keys = {name: np.asarray(labels)[index] for (name, labels), index in zip(axes.items(), kept.nonzero(), strict=True)}
    return pd.DataFrame(keys | {name: np.broadcast_to(values, shape)[kept] for name, values in columns.items()})


def notes(applies: Mapping[str, Any]) -> np.ndarray:
    """For each cell, the sentences that apply to it, or None."""
    flags = sum(np.asarray(where, np.int64) << bit for bit, where in enumerate(applies.values()))
    distinct, position = np.unique(flags, return_inverse=True)
    texts = [" ".join(text for bit, text in enumerate(applies) if flag >> bit & 1) or None for flag in distinct]
    return np.array(texts, object)[position].reshape(np.shape(flags))


def stacked(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    # Declared, since DuckDB guesses the type of a column of objects from a sample, and most notes are empty.
    return pd.concat(frames, ignore_index=True).astype({"note": "str"}) if frames else pd.DataFrame()
