"""Variance from replicate weights: an estimate is made again with each, as in R's survey."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse


@dataclass(frozen=True)
class Replicates:
    """`factors` has a row for each of the survey's respondents, with what each replicate multiplies their weight by.

    `rows` are those of the respondents at hand.
    """

    factors: np.ndarray
    rows: np.ndarray
    scales: np.ndarray
    is_centered_on_estimate: bool

    def subset(self, chosen: np.ndarray) -> "Replicates":
        return replace(self, rows=self.rows[chosen])

    @cached_property
    def degrees_of_freedom(self) -> int:
        """One less than the rank of the weights, which random sums of the respondents have too."""
        count, size = len(self.scales), len(self.rows)
        buckets = min(size, 4 * count)
        mixed = self.sums(np.arange(size) % buckets, np.random.default_rng(0).standard_normal(size), buckets)
        return int(np.linalg.matrix_rank(mixed, rtol=1e-5 / np.sqrt(count))) - 1

    def sums(self, group: np.ndarray, weight: np.ndarray, groups: int) -> np.ndarray:
        """Each group's weight in each replicate."""
        members = sparse.csr_array((weight, (group, self.rows)), shape=(groups, len(self.factors)))
        # In pieces, since the product copies the factors to double precision.
        return np.hstack([members @ self.factors[:, at : at + 50] for at in range(0, len(self.scales), 50)])

    def spread(self, estimates: np.ndarray, replicated: np.ndarray) -> np.ndarray:
        """The covariance of the estimates. A replicate in which one of them has nobody is left out."""
        is_whole = np.isfinite(replicated).all(axis=0)
        replicated, scales = replicated[:, is_whole], self.scales[is_whole]
        center = estimates if self.is_centered_on_estimate else replicated[:, scales > 0].mean(axis=1)
        gaps = replicated - center[:, None]
        return (gaps * scales) @ gaps.T

    def ratio_covariance(self, group: np.ndarray, above: np.ndarray, below: np.ndarray) -> np.ndarray:
        ratios = np.bincount(group, above) / np.bincount(group, below)
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.spread(ratios, self.sums(group, above, len(ratios)) / self.sums(group, below, len(ratios)))
