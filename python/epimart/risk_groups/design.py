"""Variance under a stratified, clustered sample."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse


@dataclass(frozen=True)
class Design:
    """Each respondent's stratum and PSU as integers, PSUs being numbered across strata.

    `stratum_psus` counts each stratum's PSUs in the whole survey, of which the respondents may be a subpopulation.
    """

    stratum: np.ndarray
    psu: np.ndarray
    stratum_psus: np.ndarray

    def subset(self, chosen: np.ndarray) -> "Design":
        return Design(self.stratum[chosen], self.psu[chosen], self.stratum_psus)

    @cached_property
    def psu_sizes(self) -> np.ndarray:
        return np.bincount(self.psu)

    @cached_property
    def degrees_of_freedom(self) -> int:
        psus = np.count_nonzero(self.psu_sizes)
        # Where every stratum has one PSU, all are centered on one mean.
        return int(psus - len(np.unique(self.stratum)) or psus - 1)

    def ratio_covariance(self, group: np.ndarray, above: np.ndarray, below: np.ndarray) -> np.ndarray:
        """Of each group's sum of `above` over its sum of `below`."""
        totals = np.bincount(group, below)
        ratios = np.bincount(group, above) / totals
        return self.covariance(group, (above - ratios[group] * below) / totals[group], np.eye(len(totals)))

    def covariance(self, group: np.ndarray, score: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        """Covariance of the sum of `score[i] * matrix[group[i]]`, whose terms must add up to zero.

        That makes the grand mean zero, on which a stratum with one PSU is centered.
        """
        counts = self.stratum_psus
        inflation = counts / np.maximum(counts - 1, 1)
        scaled = score * np.sqrt(inflation)[self.stratum]
        # A PSU of one respondent needs no row of its own, which saves most of the work in telephone surveys.
        alone = self.psu_sizes[self.psu] == 1
        squares = np.bincount(group[alone], scaled[alone] ** 2, len(matrix))
        shared_psu = (np.cumsum(self.psu_sizes > 1) - 1)[self.psu[~alone]]
        psu_totals = sum_rows(shared_psu, group[~alone], scaled[~alone], matrix)
        centering = np.where(counts > 1, 1 / np.sqrt(np.maximum(counts, 1)), 0)
        stratum_totals = sum_rows(self.stratum, group, scaled * centering[self.stratum], matrix)
        return (matrix.T * squares) @ matrix + psu_totals.T @ psu_totals - stratum_totals.T @ stratum_totals


def sum_rows(cluster: np.ndarray, group: np.ndarray, factor: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """For each cluster, the sum over its respondents of `factor[i] * matrix[group[i]]`."""
    return sparse.coo_array((factor, (cluster, group)), shape=(cluster.max(initial=0) + 1, len(matrix))) @ matrix
