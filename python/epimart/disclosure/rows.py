"""One year of `claims_primary_suppression`, as arrays."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epimart.disclosure.grid import Grid, lay_out

Mask = NDArray[np.bool_]
Integers = NDArray[np.int64]
FLAGS = [
    "has_small_numerator",
    "has_small_denominator",
    "has_small_complement",
    "has_few_old_cases",
    "is_of_small_group",
]


@dataclass(frozen=True)
class Rows:
    grid: Grid
    measure: Integers
    is_prevalence: Mask
    is_incidence: Mask
    is_non_case: Mask
    counts_people: Mask
    numerator: Integers
    denominator: Integers
    has_small_numerator: Mask
    has_small_denominator: Mask
    has_small_complement: Mask
    has_few_old_cases: Mask
    is_of_small_group: Mask

    @classmethod
    def read(cls, frame: pd.DataFrame) -> "Rows":
        return cls(
            lay_out(frame),
            pd.factorize(frame["measure"], sort=True)[0],
            (frame["measure"] == "prevalence").to_numpy(bool),
            (frame["measure"] == "incidence").to_numpy(bool),
            (frame["case_status"] == "non_case").to_numpy(bool),
            frame["counts_people"].to_numpy(bool),
            frame["numerator"].to_numpy(np.int64),
            frame["denominator"].to_numpy(np.int64),
            *(frame[flag].to_numpy(bool) for flag in FLAGS),
        )

    @property
    def is_event(self) -> Mask:
        return ~(self.is_prevalence | self.is_incidence)

    @property
    def is_finest(self) -> Mask:
        return np.logical_not(self.grid.is_total.any(axis=0))

    @property
    def is_primary(self) -> Mask:
        flagged = self.has_small_numerator | self.is_of_small_group | self.has_small_complement
        return (flagged | self.has_few_old_cases) & (self.numerator > 0)

    def cells(self, rows: Integers, quantity: Integers | int) -> tuple[Integers | int, ...]:
        """Where a quantity of these rows lies in a layer's arrays."""
        return (self.grid.condition[rows], quantity, *self.grid.position[:, rows])
