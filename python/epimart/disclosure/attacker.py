"""What a reader of one year's released rates knows, as bounds on linear sums of the finest counts.

This is built from the rows' keys and checked against their counts. It uses nothing of the choice of what to hide.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from epimart.disclosure.policy import Policy
from epimart.disclosure.table import Integers, Mask, Table, matrix
from epimart.errors import EpimartError

KEYS = ["condition", "year", "jurisdiction", "sex", "age_from", "age_to", "measure", "case_status"]
PARTS = ["numerator", "denominator"]


@dataclass(frozen=True)
class Knowledge:
    """The unknowns are each row's numerator and then each row's denominator; only the finest are used."""

    truth: Integers
    is_in_doubt: NDArray[np.bool_]
    measure: Integers  # of each unknown; -1 for counts of population and cases
    known: sparse.csr_array
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    sensitive: sparse.csr_array
    sensitive_row: Integers
    sensitive_kind: NDArray[np.str_]


def gather(frame: pd.DataFrame, policy: Policy) -> Knowledge:
    table = Table(frame)
    size, counts = table.size, np.append(table.numerator, table.denominator)
    is_shown = np.append(frame["is_numerator_shown"].to_numpy(bool), frame["is_denominator_shown"].to_numpy(bool))
    released = _released(table)
    if len(wrong := np.flatnonzero(released @ counts != counts)):
        raise EpimartError(
            f"The release cannot be audited: in claims_rates, {describe(frame, wrong[0] % size)} is not the sum of its"
            " parts, or its denominator does not follow from prevalence and incidence. Nothing was published."
        )

    # Differences that are counts of people too: everyone less those with the event, and cases less new cases.
    people, incidence = np.flatnonzero(table.counts_people), np.flatnonzero(table.is_incidence)
    rest_row = np.append(people, incidence)
    whole = np.append(size + people, table.prevalence_of(incidence))
    rest = counts[whole] - counts[rest_row]
    bounded = table.is_finest[rest_row] & (rest >= 0)

    # Zeros are shown, so a hidden count is at least 1.
    least = np.minimum(counts, 1)
    if policy.protect_small_groups:
        least[size:][is_shown[:size] & (table.numerator > 0) & (table.denominator >= policy.suppress_below)] = (
            policy.suppress_below
        )
    is_listed = np.tile(table.is_listed, 2)
    least *= is_listed
    remainders = _less_subgroups(table)
    if (remainders @ counts).any():
        raise EpimartError("The release cannot be audited: subgroups do not add up. Nothing was published.")
    links = sparse.vstack([_equal_across_conditions(table, counts, policy.protect_across_conditions), remainders])
    known = sparse.vstack([released, released[whole[bounded]] - released[rest_row[bounded]], links], format="csr")
    low, high = _ranges(frame, counts, is_shown, policy)
    lower = np.concatenate([np.where(is_shown, low, least), np.zeros(bounded.sum() + links.shape[0])])
    upper = np.concatenate([np.where(is_shown, high, np.inf), np.full(bounded.sum(), np.inf), np.zeros(links.shape[0])])

    is_small = (counts > 0) & (counts < policy.suppress_below)
    is_small[:size] |= is_small[size:] & (counts[:size] > 0) & policy.protect_small_groups
    is_few = (rest > 0) & (rest < policy.suppress_below) & table.is_listed[rest_row]
    small, few = np.flatnonzero(is_small & is_listed), np.flatnonzero(is_few)
    kinds = np.concatenate([small >= size, 2 + (few >= len(people))])
    return Knowledge(
        counts,
        (~is_shown | (low < high)) & np.append(table.is_finest, table.is_finest & table.is_prevalence),
        np.tile(np.where(table.is_event, table.codes["measure"], -1), 2),
        known,
        lower,
        upper,
        sparse.vstack([released[small], released[whole[few]] - released[rest_row[few]]], format="csr"),
        np.concatenate([small % size, rest_row[few]]),
        np.array(["numerator", "denominator", "denominator less numerator", "cases less new cases"])[kinds],
    )


def describe(frame: pd.DataFrame, row: int) -> str:
    keys = KEYS if frame["breakdown"].iloc[row] == "all" else [*KEYS, "breakdown", "subgroup"]
    return ", ".join(f"{key} {value}" for key, value in frame.iloc[row][keys].dropna().items())


def _ranges(frame: pd.DataFrame, counts: Integers, is_shown: Mask, policy: Policy) -> tuple[Integers, Integers]:
    """What each count would be known to lie between, if shown. One that is not rounded as it should be is exact."""
    if not policy.relies_on_rounding:
        return counts, counts
    shown = np.concatenate([frame[f"shown_{part}"].fillna(0).to_numpy(np.int64) for part in PARTS])
    low, high = policy.range_of(shown)
    is_rounded = is_shown & (shown % policy.round_to == 0) & (low <= counts) & (counts <= high)
    return np.where(is_rounded, low, counts), np.where(is_rounded, high, counts)


def _released(table: Table) -> sparse.csr_array:
    """Every numerator and then every denominator, as a sum of unknowns."""
    size, shape = table.size, (table.size, 2 * table.size)
    rows = np.flatnonzero(table.is_finest & (table.prevalence_of(np.arange(size)) >= 0))
    cases = table.prevalence_of(rows)
    has_population = (~table.is_event | table.is_non_case)[rows]
    denominators = (
        matrix(rows, size + cases, shape, has_population)
        + matrix(rows, cases, shape, np.select([table.is_prevalence[rows], has_population], [0, -1], 1))
        + matrix(rows, rows, shape, table.is_incidence[rows])
    )
    sums = table.sums()
    return sparse.vstack([sums @ sparse.eye_array(*shape, dtype=np.int64), sums @ denominators], format="csr")


def _less_subgroups(table: Table) -> sparse.csr_array:
    """Differences that are zero: each of a jurisdiction's unknowns, less its subgroups' in one breakdown."""
    rows = np.flatnonzero(table.is_subgroup & table.is_finest)
    wholes, people = table.find(rows, subgroup="all"), table.is_prevalence[rows]
    parts, wholes = (np.append(one, table.size + one[people]) for one in (rows, wholes))
    _, first, number = np.unique(
        wholes * (table.breakdown.max() + 1) + table.breakdown[parts % table.size],
        return_index=True,
        return_inverse=True,
    )
    shape = (len(first), 2 * table.size)
    return matrix(np.arange(len(first)), wholes[first], shape) - matrix(number, parts, shape)


def _equal_across_conditions(table: Table, counts: Integers, with_events: bool) -> sparse.csr_array:
    """Differences that are zero: of the population, and of cases' and non-cases' events together."""
    people = np.flatnonzero(table.is_finest & table.is_prevalence)
    events = np.flatnonzero(table.is_finest & table.is_non_case & with_events)
    events = events[table.find(events, case_status="case") >= 0]
    shape = (table.size, 2 * table.size)
    totals = matrix(people, table.size + people, shape) + matrix(events, events, shape)
    totals += matrix(events, table.find(events, case_status="case"), shape)
    rows = np.append(people, events)
    # Where census figures leave two conditions with different totals, the reader has no such identity.
    _, first, group = np.unique(
        table.stratum(rows) * (2 * counts.max() + 1) + totals[rows] @ counts, return_index=True, return_inverse=True
    )
    return totals[rows] - totals[rows[first[group]]]
