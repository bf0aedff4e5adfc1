"""What a reader of one year's released rates knows, as bounds on linear sums of the finest counts.

This is built from the rows' keys alone, and shares nothing with the code that chooses what to hide.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from epimart.disclosure.policy import Policy
from epimart.errors import EpimartError

Integers = NDArray[np.int64]
KEYS = ["condition", "year", "jurisdiction", "sex", "age_from", "age_to", "measure", "case_status"]


@dataclass(frozen=True)
class Knowledge:
    """The unknowns are each row's numerator and then each row's denominator; only the finest are used."""

    truth: Integers
    is_hidden: NDArray[np.bool_]
    measure: Integers  # of each unknown; -1 for counts of population and cases
    known: sparse.csr_array
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    sensitive: sparse.csr_array
    sensitive_row: Integers
    sensitive_kind: NDArray[np.str_]


class _Finder:
    """Finds rows by key; -1 where there is none."""

    def __init__(self, frame: pd.DataFrame) -> None:
        codes, self.names = {}, {}
        for key in ["condition", "measure", "case_status", "jurisdiction", "sex"]:
            codes[key], self.names[key] = pd.factorize(frame[key])
        span = frame["age_from"].to_numpy(np.int64) * 1000 + frame["age_to"].fillna(999).to_numpy(np.int64)
        codes["age"], spans = pd.factorize(span)
        self.first_age, self.last_age = np.divmod(spans, 1000)
        self.codes = codes
        # One spare place on each axis, where the code -1 of an unknown name lands.
        self.row = np.full([code.max() + 2 for code in codes.values()], -1, dtype=np.int32)
        self.row[tuple(codes.values())] = np.arange(len(frame))

    def code(self, key: str, name: str) -> int:
        return self.names[key].get_indexer([name])[0]

    def __call__(self, rows: Integers, **changed: str | int) -> Integers:
        fixed = {key: self.code(key, to) if isinstance(to, str) else to for key, to in changed.items()}
        return self.row[tuple(fixed[key] if key in fixed else code[rows] for key, code in self.codes.items())]


def gather(frame: pd.DataFrame, policy: Policy) -> Knowledge:
    size, find = len(frame), _Finder(frame)
    counts = np.concatenate([frame["numerator"].to_numpy(np.int64), frame["denominator"].to_numpy(np.int64)])
    is_shown = np.concatenate(
        [frame["is_numerator_shown"].to_numpy(bool), frame["is_denominator_shown"].to_numpy(bool)]
    )
    is_pooled = frame["is_pooled_age"].to_numpy(bool)
    is_finest = ~((frame["jurisdiction"] == "all") | (frame["sex"] == "all")).to_numpy(bool) & ~is_pooled
    is_prevalence, is_incidence = ((frame["measure"] == name).to_numpy(bool) for name in ["prevalence", "incidence"])
    is_non_case = (frame["case_status"] == "non_case").to_numpy(bool)
    finest = np.flatnonzero(is_finest)

    sums = _sums(find, finest, is_pooled)
    cases = find(finest, measure="prevalence", case_status="all")
    has_population = (is_prevalence | is_incidence | is_non_case)[finest]
    cases_sign = np.select([is_prevalence[finest], has_population], [0, -1], 1)
    terms = [(size + cases, has_population), (cases, cases_sign), (finest, is_incidence[finest])]
    denominators = sum(_matrix(finest[cases >= 0], j[cases >= 0], size, sign[cases >= 0]) for j, sign in terms)
    released = sparse.vstack([sums, sums[:, :size] @ denominators], format="csr")
    wrong = np.flatnonzero(released @ counts != counts)
    if len(wrong):
        raise EpimartError(
            f"The release cannot be audited: in claims_rates, {describe(frame, wrong[0] % size)} is not the sum of its"
            " parts, or its denominator does not follow from prevalence and incidence. Nothing was published."
        )

    # Differences that are counts of people too: everyone less those with the event, and cases less new cases.
    people = np.flatnonzero(frame["counts_people"].to_numpy(bool))
    incidence = np.flatnonzero(is_incidence)
    rest_row = np.concatenate([people, incidence])
    whole = np.concatenate([size + people, find(incidence, measure="prevalence", case_status="all")])
    rest = counts[whole] - counts[rest_row]
    bounded = is_finest[rest_row] & (rest >= 0)

    is_event = ~(is_prevalence | is_incidence)
    links = sparse.vstack(
        [
            _equal_across_conditions(find, counts, np.flatnonzero(is_finest & is_prevalence), size),
            _equal_across_conditions(
                find,
                counts,
                np.flatnonzero(is_finest & is_non_case & policy.protect_across_conditions),
                size,
                paired=True,
            ),
        ]
    )
    known = sparse.vstack([released, released[whole[bounded]] - released[rest_row[bounded]], links], format="csr")
    lower = np.concatenate(
        [np.where(is_shown, counts, np.minimum(counts, 1)), np.zeros(bounded.sum() + links.shape[0])]
    )
    upper = np.concatenate(
        [np.where(is_shown, counts, np.inf), np.full(bounded.sum(), np.inf), np.zeros(links.shape[0])]
    )

    is_small = (counts > 0) & (counts < policy.suppress_below)
    is_small[:size] |= is_small[size:] & (counts[:size] > 0) & policy.protect_small_groups
    small, few = np.flatnonzero(is_small), np.flatnonzero((rest > 0) & (rest < policy.suppress_below))
    kinds = np.concatenate([small >= size, 2 + (few >= len(people))])
    return Knowledge(
        counts,
        ~is_shown & np.concatenate([is_finest, is_finest & is_prevalence]),
        np.tile(np.where(is_event, find.codes["measure"], -1), 2),
        known,
        lower,
        upper,
        sparse.vstack([released[small], released[whole[few]] - released[rest_row[few]]], format="csr"),
        np.concatenate([small % size, rest_row[few]]),
        np.array(["numerator", "denominator", "denominator less numerator", "cases less new cases"])[kinds],
    )


def describe(frame: pd.DataFrame, row: int) -> str:
    return ", ".join(f"{key} {value}" for key, value in frame.iloc[row][KEYS].dropna().items())


def _matrix(rows: Integers, unknowns: Integers, size: int, values: NDArray | int = 1) -> sparse.csr_array:
    entries = np.broadcast_to(values, rows.shape).astype(np.int64)
    return sparse.csr_array((entries, (rows, unknowns)), shape=(size, 2 * size))


def _sums(find: _Finder, finest: Integers, is_pooled: NDArray[np.bool_]) -> sparse.csr_array:
    """Each finest row counts toward its own row and every total above it."""
    age = find.codes["age"][finest]
    totals, parts = [], []
    for pooled in [None, *np.unique(find.codes["age"][is_pooled])]:
        ages: dict[str, str | int] = {}
        inside = finest
        if pooled is not None:
            contains = (find.first_age[pooled] <= find.first_age) & (find.last_age <= find.last_age[pooled])
            ages, inside = {"age": int(pooled)}, finest[contains[age] & (age != pooled)]
        for jurisdictions, sexes in product([{}, {"jurisdiction": "all"}], [{}, {"sex": "all"}]):
            total = find(inside, **ages, **jurisdictions, **sexes)
            totals.append(total[total >= 0])
            parts.append(inside[total >= 0])
    return _matrix(np.concatenate(totals), np.concatenate(parts), len(is_pooled))


def _equal_across_conditions(
    find: _Finder, counts: Integers, rows: Integers, size: int, paired: bool = False
) -> sparse.csr_array:
    """Differences that are zero: of the population, or (`paired`) of cases' and non-cases' events together."""
    if paired:
        rows = rows[find(rows, case_status="case") >= 0]
        totals = _matrix(rows, rows, size) + _matrix(rows, find(rows, case_status="case"), size)
    else:
        totals = _matrix(rows, size + rows, size)
    keys = [find.codes[key][rows] for key in ["measure", "jurisdiction", "sex", "age"]]
    stratum = np.ravel_multi_index(keys, [key.max(initial=0) + 1 for key in keys])
    _, first, group = np.unique(stratum, return_index=True, return_inverse=True)
    differences = totals[rows] - totals[rows[first[group]]]
    # Where census figures leave the conditions with different totals, the reader has no such identity.
    return differences[~np.isin(group, group[differences @ counts != 0])]
