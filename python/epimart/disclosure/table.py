"""One year of rates as a table: where each row is, and which rows add up to which."""

from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
OLDEST = 999
# The key of a rate within its year, but for the ages. macros/claims/key.sql has it for SQL.
KEY = ("condition", "measure", "case_status", "jurisdiction", "sex", "subgroup")
MULTIMORBIDITY = "_diseases"


class Table:
    def __init__(self, frame: pd.DataFrame) -> None:
        self.size = len(frame)
        self.codes, self._names = {}, {}
        # People with several diseases are like one more condition's cases.
        is_several = frame["breakdown"] == MULTIMORBIDITY
        self.is_subgroup = (~is_several & (frame["breakdown"] != "all")).to_numpy(bool)
        self.breakdown = pd.factorize(frame["breakdown"].where(self.is_subgroup))[0]
        keys = frame[list(KEY)].assign(
            condition=frame["condition"].mask(is_several, MULTIMORBIDITY + frame["subgroup"]),
            subgroup=(frame["breakdown"] + " " + frame["subgroup"]).where(self.is_subgroup, "all"),
        )
        for key in KEY:
            self.codes[key], self._names[key] = pd.factorize(keys[key])
        span = frame["age_from"].to_numpy(np.int64) * (OLDEST + 1) + frame["age_to"].fillna(OLDEST).to_numpy(np.int64)
        self.codes["age"], spans = pd.factorize(span)
        self.first_age, self.last_age = np.divmod(spans, OLDEST + 1)
        # One spare place on each axis, where the code -1 of an unknown name lands.
        self._shape = [code.max() + 2 for code in self.codes.values()]
        self._rows = pd.Index(np.ravel_multi_index(tuple(self.codes.values()), self._shape))

        self.numerator = frame["numerator"].to_numpy(np.int64)
        self.denominator = frame["denominator"].to_numpy(np.int64)
        self.counts_people = frame["counts_people"].to_numpy(bool)
        self.is_listed = frame["is_listed"].to_numpy(bool)
        self.is_pooled = frame["is_pooled_age"].to_numpy(bool)
        self.is_finest = ~(self.has("jurisdiction", "all") | self.has("sex", "all") | self.is_pooled)
        self.is_prevalence, self.is_incidence = self.has("measure", "prevalence"), self.has("measure", "incidence")
        self.is_event = ~(self.is_prevalence | self.is_incidence)
        self.is_non_case = self.has("case_status", "non_case")

    def has(self, key: str, name: str) -> Mask:
        return self.codes[key] == self._code(key, name)

    def find(self, rows: Integers, **changed: str | int | Integers) -> Integers:
        """The rows that differ from these in just the `changed` keys; -1 where there is none."""
        fixed = {key: self._code(key, to) if isinstance(to, str) else to for key, to in changed.items()}
        codes = tuple(fixed[key] if key in fixed else code[rows] for key, code in self.codes.items())
        return self._rows.get_indexer(np.ravel_multi_index(codes, self._shape, mode="wrap"))

    def prevalence_of(self, rows: Integers) -> Integers:
        return self.find(rows, measure="prevalence", case_status="all")

    def stratum(self, rows: Integers) -> Integers:
        """A number for each measure, jurisdiction, subgroup, sex and age group, whatever the condition."""
        keys = [codes for key, codes in self.codes.items() if key not in ("condition", "case_status")]
        return np.ravel_multi_index([key[rows] for key in keys], [key.max() + 1 for key in keys])

    def sums(self) -> sparse.csr_array:
        """Rows × rows. Each finest row counts toward itself and every total above it."""
        finest = np.flatnonzero(self.is_finest)
        age = self.codes["age"][finest]
        totals, parts = [], []
        for pooled in [None, *np.unique(self.codes["age"][self.is_pooled])]:
            ages: dict[str, str | int] = {}
            inside = finest
            if pooled is not None:
                contains = (self.first_age[pooled] <= self.first_age) & (self.last_age <= self.last_age[pooled])
                ages, inside = {"age": int(pooled)}, finest[contains[age] & (age != pooled)]
            for jurisdictions, sexes in product([{}, {"jurisdiction": "all"}], [{}, {"sex": "all"}]):
                total = self.find(inside, **ages, **jurisdictions, **sexes)
                totals.append(total[total >= 0])
                parts.append(inside[total >= 0])
        return matrix(np.concatenate(totals), np.concatenate(parts), (self.size, self.size))

    def _code(self, key: str, name: str) -> int:
        return self._names[key].get_indexer([name])[0]


def matrix(rows: Integers, columns: Integers, shape: tuple[int, int], values: NDArray | int = 1) -> sparse.csr_array:
    return sparse.csr_array((np.broadcast_to(values, rows.shape).astype(np.int64), (rows, columns)), shape=shape)
