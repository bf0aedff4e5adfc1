"""The respondents that all of a study's models share, and their risk groups."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from epimart.risk_groups.design import Design
from epimart.risk_groups.replicates import Replicates

# For each variable, every group's category as an index.
Codes = Mapping[str, np.ndarray]


@dataclass(frozen=True)
class Groups:
    """The combinations of some variables' categories that have respondents, with their sums."""

    codes: Codes
    of_cell: np.ndarray
    respondents: np.ndarray
    cases: np.ndarray
    weight: np.ndarray
    case_weight: np.ndarray


@dataclass(frozen=True)
class Sample:
    """`cells` are the groups of all candidates together. The arrays have an entry per respondent.

    Weights have mean 1. A variable's codes index its `categories`.
    """

    categories: Mapping[str, Sequence[str]]
    cells: Groups
    cell: np.ndarray
    outcome: np.ndarray
    weight: np.ndarray
    household: np.ndarray
    design: Design | Replicates

    @cached_property
    def replicated_cells(self) -> tuple[np.ndarray, np.ndarray]:
        """Each cell's weight and its cases' weight, in each replicate."""
        assert isinstance(self.design, Replicates)
        sums, cells = self.design.sums, len(self.cells.weight)
        return sums(self.cell, self.weight, cells), sums(self.cell, self.weight * self.outcome, cells)

    def groups(self, variables: Sequence[str]) -> Groups:
        key = np.zeros(len(self.cells.weight), dtype=np.int64)
        for variable in variables:
            key = key * len(self.categories[variable]) + self.cells.codes[variable]
        _, first, of_cell = np.unique(key, return_index=True, return_inverse=True)
        sums = (self.cells.respondents, self.cells.cases, self.cells.weight, self.cells.case_weight)
        codes = {variable: self.cells.codes[variable][first] for variable in variables}
        return Groups(codes, of_cell, *(np.bincount(of_cell, values) for values in sums))

    def combinations(self, variables: Sequence[str]) -> int:
        return math.prod(len(self.categories[variable]) for variable in variables)

    def degrees_of_freedom(self, variance: str) -> float:
        """Of the t distribution that intervals use."""
        return self.design.degrees_of_freedom if variance == "design" else math.inf

    def reference(self, variable: str) -> int:
        """The youngest band, or the category with the most respondents."""
        return 0 if variable == "age" else int(np.bincount(self.cells.codes[variable], self.cells.respondents).argmax())

    def labels(self, codes: Codes) -> list[str]:
        parts = [
            np.array([f"{variable} = {name}" for name in self.categories[variable]], dtype=object)[codes[variable]]
            for variable in codes
        ]
        return ["; ".join(group) for group in zip(*parts, strict=True)]
