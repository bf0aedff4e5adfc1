"""Lays one year's rate rows on a grid of jurisdiction, sex and age, totals included."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

TOTAL = "all"
OLDEST = 999


@dataclass(frozen=True)
class Axis:
    """The positions along one dimension: first its leaves, then each distinct sum of leaves."""

    members: NDArray[np.bool_]  # position × leaf

    @property
    def leaves(self) -> int:
        return self.members.shape[1]

    @cached_property
    def paths(self) -> NDArray[np.int64]:
        """The positions that change when a person moves from leaf i to leaf j, ended by -1.

        Where i is j, the person comes from outside the table.
        """
        paths = np.full((self.leaves, self.leaves, len(self.members) + 1), -1)
        for i, j in np.ndindex(self.leaves, self.leaves):
            changed = np.flatnonzero(self.members[:, i] if i == j else self.members[:, i] != self.members[:, j])
            paths[i, j, : len(changed)] = changed
        return paths


@dataclass(frozen=True)
class Grid:
    axes: tuple[Axis, Axis, Axis]
    conditions: int
    condition: NDArray[np.int64]  # by row
    position: NDArray[np.int64]  # axis × row
    is_total: NDArray[np.bool_]  # axis × row

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis.members) for axis in self.axes)

    @property
    def leaf_shape(self) -> tuple[int, ...]:
        return tuple(axis.leaves for axis in self.axes)


def lay_out(rows: pd.DataFrame) -> Grid:
    condition, conditions = pd.factorize(rows["condition"], sort=True)
    series = rows.groupby(["condition", "measure", "case_status"], sort=True).ngroup().to_numpy()
    is_total = np.array([rows["jurisdiction"] == TOTAL, rows["sex"] == TOTAL, rows["is_pooled_age"]], dtype=bool)
    laid = [
        _sum_of_present(rows["jurisdiction"], is_total[0], series),
        _sum_of_present(rows["sex"], is_total[1], np.zeros_like(series)),
        _ages(rows, is_total[2], condition),
    ]
    axes = (laid[0][0], laid[1][0], laid[2][0])
    return Grid(axes, len(conditions), condition, np.array([position for _, position in laid]), is_total)


def _sum_of_present(
    names: pd.Series, is_total: NDArray[np.bool_], series: NDArray[np.int64]
) -> tuple[Axis, NDArray[np.int64]]:
    """A total covers the names that have rows in its series."""
    leaf, leaves = pd.factorize(names.mask(is_total), sort=True)
    sums = np.zeros((series.max() + 1, len(leaves)), dtype=bool)
    sums[series[~is_total], leaf[~is_total]] = True
    axis, positions = _axis(sums)
    return axis, np.where(is_total, positions[series], leaf)


def _ages(
    rows: pd.DataFrame, is_total: NDArray[np.bool_], condition: NDArray[np.int64]
) -> tuple[Axis, NDArray[np.int64]]:
    """A pooled row covers its own condition's groups within its range."""
    span = rows["age_from"].to_numpy(np.int64) * (OLDEST + 1) + rows["age_to"].fillna(OLDEST).to_numpy(np.int64)
    code, spans = pd.factorize(span, sort=True)
    first, last = np.divmod(spans, OLDEST + 1)
    is_leaf_of = np.zeros((condition.max() + 1, len(spans)), dtype=bool)
    is_leaf_of[condition[~is_total], code[~is_total]] = True
    is_sum_of = np.zeros_like(is_leaf_of)
    is_sum_of[condition[is_total], code[is_total]] = True

    is_leaf = is_leaf_of.any(axis=0)
    contains = (first[:, None] <= first) & (last <= last[:, None])
    sum_condition, sum_code = np.nonzero(is_sum_of)
    axis, positions = _axis((contains[sum_code] & is_leaf_of[sum_condition])[:, is_leaf])
    lookup = np.tile(np.cumsum(is_leaf) - 1, (len(is_leaf_of), 1))
    lookup[sum_condition, sum_code] = positions
    return axis, lookup[condition, code]


def _axis(sums: NDArray[np.bool_]) -> tuple[Axis, NDArray[np.int64]]:
    """Sums of the same leaves share a position, since they are one number."""
    leaves = sums.shape[1]
    known = {tuple(row): position for position, row in enumerate(np.eye(leaves, dtype=bool))}
    positions = [known.setdefault(tuple(row), len(known)) for row in sums]
    return Axis(np.array(list(known))), np.array(positions, dtype=np.int64)
