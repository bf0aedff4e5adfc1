"""The audit: can any small count be worked out from the released rates?

A count is safe if some table that fits the release gives it another value. Tables proposed by secondary suppression
are tried first and taken on no trust. Every count that they do not clear is bounded by linear programming.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from epimart.disclosure.attacker import Knowledge, describe, gather
from epimart.disclosure.policy import Policy
from epimart.errors import EpimartError

# How far a hidden count may stray in a program. It keeps them bounded, and can only make the audit stricter.
REACH = 1000
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Audit:
    small_counts: int
    cleared_by_alternatives: int
    cleared_by_programs: int
    pinned: list[str]


def audit(frame: pd.DataFrame, policy: Policy, alternatives: pa.Table | None = None, stop_after: int = 5) -> Audit:
    """Audits one year. `frame` has the true counts and whether each is shown; `alternatives` has the same rows."""
    knowledge = gather(frame, policy)
    is_open = np.ones(knowledge.sensitive.shape[0], dtype=bool)
    if alternatives is not None:
        is_open[_cleared_by(knowledge, _changes(alternatives))] = False
    by_alternatives = int((~is_open).sum())

    pinned: list[str] = []
    programs: dict[int | None, Program] = {}
    for count in np.flatnonzero(is_open).tolist():
        row = knowledge.sensitive_row[count]
        # Most counts can move within their own measure, which is a far smaller program than the whole year.
        for scope in [knowledge.measure[row], None]:
            if is_open[count]:
                if scope not in programs:
                    programs[scope] = Program(knowledge, scope)
                is_open[programs[scope].stretch(count)] = False
        if is_open[count]:
            pinned.append(f"the {knowledge.sensitive_kind[count]} for {describe(frame, row)}")
            if len(pinned) == stop_after:
                break
    return Audit(len(is_open), by_alternatives, int((~is_open).sum()) - by_alternatives, pinned)


class Program:
    """The changes to the hidden or rounded counts, of one measure or of all, that leave the release as it is."""

    def __init__(self, knowledge: Knowledge, measure: int | None) -> None:
        free = knowledge.is_in_doubt & (True if measure is None else knowledge.measure == measure)
        known, values = knowledge.known[:, free], knowledge.known @ knowledge.truth
        used = np.diff(known.indptr) > 0
        lower, upper = (knowledge.lower - values)[used], (knowledge.upper - values)[used]
        self.constraints = LinearConstraint(known[used].astype(float), lower, upper)
        self.sensitive = knowledge.sensitive[:, free]

    def stretch(self, count: int) -> NDArray[np.bool_]:
        """Finds the count's upper bound and, if need be, its lower. Returns every count that moved by 1 or more."""
        moved = np.zeros(self.sensitive.shape[0], dtype=bool)
        objective = self.sensitive[[count]].toarray()[0]
        for direction in [-1, 1]:
            if objective.any() and not moved[count]:
                result = milp(direction * objective, constraints=self.constraints, bounds=Bounds(-REACH, REACH))
                if not result.success:
                    raise EpimartError(f"The audit's solver failed, so nothing was published: {result.message}")
                moved |= np.abs(self.sensitive @ result.x) >= 1 - TOLERANCE
        return moved


def _changes(alternatives: pa.Table) -> sparse.csr_array:
    """Unknowns × alternatives."""
    columns = [alternatives[name].combine_chunks() for name in ["numerator_alternatives", "denominator_alternatives"]]
    lists = pa.concat_arrays(columns)
    numbers, unknowns = pc.list_flatten(lists).to_numpy(), pc.list_parent_indices(lists).to_numpy()
    shape = (len(lists), np.abs(numbers).max(initial=0) + 1)
    return sparse.csr_array((np.sign(numbers), (unknowns, np.abs(numbers))), shape=shape)


def _cleared_by(knowledge: Knowledge, changes: sparse.csr_array) -> NDArray[np.int64]:
    effect = (knowledge.known @ changes).tocoo()
    values = (knowledge.known @ knowledge.truth)[effect.row] + effect.data
    fits = np.ones(changes.shape[1], dtype=bool)
    fits[effect.col[(values < knowledge.lower[effect.row]) | (values > knowledge.upper[effect.row])]] = False
    moved = (knowledge.sensitive @ changes).tocoo()
    return moved.row[fits[moved.col] & (moved.data != 0)]
