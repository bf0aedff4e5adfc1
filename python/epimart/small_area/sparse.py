"""Cholesky's method for a sparse matrix whose values change and whose pattern does not.

SciPy has none, and its LU would search for the pattern anew each time. Only the model `neighbors` compiles these loops.
"""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from epimart.compiler import compiled


@compiled
def _factorize(
    values: np.ndarray,
    rows: np.ndarray,
    starts: np.ndarray,
    row_starts: np.ndarray,
    firsts: np.ndarray,
    ends: np.ndarray,
    column: np.ndarray,
) -> None:
    for j in range(len(column)):
        for entry in range(row_starts[j], row_starts[j + 1]):
            factor = values[firsts[entry]]
            for at in range(firsts[entry], ends[entry]):
                column[rows[at]] += factor * values[at]
        inverse = 1 / math.sqrt(values[starts[j]] - column[j])
        for at in range(starts[j], starts[j + 1]):
            values[at] = (values[at] - column[rows[at]]) * inverse
            column[rows[at]] = 0.0


@compiled
def _solve(values: np.ndarray, rows: np.ndarray, starts: np.ndarray, vector: np.ndarray, transposed: bool) -> None:
    size = len(vector)
    for turn in range(size):
        j = size - 1 - turn if transposed else turn
        if transposed:
            rest = vector[j]
            for at in range(starts[j] + np.uint64(1), starts[j + 1]):
                rest -= values[at] * vector[rows[at]]
            vector[j] = rest / values[starts[j]]
        elif vector[j] != 0:
            solved = vector[j] = vector[j] / values[starts[j]]
            for at in range(starts[j] + np.uint64(1), starts[j + 1]):
                vector[rows[at]] -= values[at] * solved


class Pattern:
    """The places of a symmetric matrix's entries, each pair once. An entry that is listed twice is summed.

    The last `dense` unknowns are tied to nearly all others, and stay last. The rest are reordered to keep L sparse.
    """

    def __init__(self, rows: np.ndarray, columns: np.ndarray, dense: int) -> None:
        size = self.size = int(rows.max()) + 1
        thin = size - dense
        links = sparse.csc_array((np.ones(len(rows)), (rows, columns)), shape=(size, size))[:thin, :thin]
        dominant = sparse.csc_array(links + links.T + 4 * len(rows) * sparse.eye_array(thin))
        places = splu(dominant, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True}).perm_c
        self.places = np.concatenate([places, np.arange(thin, size)]).astype(np.int64)
        self.order = np.argsort(self.places)
        left, lower = np.sort([self.places[rows], self.places[columns]], axis=0)

        below: list[set[int]] = [set() for _ in range(size)]
        for row, column in zip(lower.tolist(), left.tolist(), strict=True):
            below[column].add(row)
        filled = []
        for column, found in enumerate(below):
            filled.append(sorted(found | {column}))
            if len(filled[-1]) > 1:
                below[filled[-1][1]].update(filled[-1][2:])
            found.clear()
        all_rows, lengths = np.concatenate(filled), list(map(len, filled))
        all_columns = np.repeat(np.arange(size), lengths)
        self._entries = np.searchsorted(all_columns * size + all_rows, left * size + lower)
        # Unsigned indices spare the compiled loops a test for negative ones.
        self.rows, self.starts = all_rows.astype(np.uint32), np.cumsum([0, *lengths]).astype(np.uint64)
        off_diagonal = np.flatnonzero(all_rows != all_columns)
        by_row = off_diagonal[np.argsort(all_rows[off_diagonal], kind="stable")]
        row_starts = np.searchsorted(all_rows[by_row], np.arange(size + 1))
        self._by_row = row_starts.astype(np.uint64), by_row.astype(np.uint64), self.starts[all_columns[by_row] + 1]

    def factorize(self, entries: np.ndarray) -> "Root":
        values = np.bincount(self._entries, entries, len(self.rows))
        _factorize(values, self.rows, self.starts, *self._by_row, np.zeros(self.size))
        return Root(self, values)


class Root:
    """The L for which LL' is the matrix. It is NaN where that is not positive definite."""

    def __init__(self, pattern: Pattern, values: np.ndarray) -> None:
        self._pattern, self._values = pattern, values
        self.log_determinant = float(np.log(values[pattern.starts[:-1]]).sum())

    def solve(self, vector: np.ndarray) -> np.ndarray:
        """L⁻¹v."""
        result = vector[self._pattern.order]
        _solve(self._values, self._pattern.rows, self._pattern.starts, result, False)
        return result

    def solve_transposed(self, vector: np.ndarray) -> np.ndarray:
        """L'⁻¹v, which gives standard normal noise the matrix as its precision."""
        result = vector.copy()
        _solve(self._values, self._pattern.rows, self._pattern.starts, result, True)
        return result[self._pattern.places]

    def multiply_transposed(self, vector: np.ndarray) -> np.ndarray:
        """L'v."""
        pattern = self._pattern
        return np.add.reduceat(self._values * vector[pattern.order][pattern.rows], pattern.starts[:-1].astype(np.int64))
