"""All effects of the model `neighbors` as one Gaussian, given their spreads and the likelihood's stand-in.

A cell's logit is its class's intercept, the covariates' share, and four effects on a unit scale, each times its spread.
The cells' and the areas' own effects are integrated out by hand, which leaves a sparse system.
"""

from typing import NamedTuple

import numpy as np

from epimart.small_area.algebra import covariance_roots, multiply
from epimart.small_area.part import COEFFICIENT_DEVIATION, Layout, Priors
from epimart.small_area.sparse import Pattern


class Spreads(NamedTuple):
    space: float
    area: float
    cell: float
    region: float


class System:
    """The unknowns that stay: spatial effects, region effects, intercepts and coefficients, in that order."""

    def __init__(self, layout: Layout, priors: Priors) -> None:
        self.priors, self.adjacency, self.region_starts = priors, layout.adjacency, layout.region_starts[:-1]
        areas, classes = int(layout.region_starts[-1]), len(priors.scale)
        fixed = classes + len(layout.covariates.names)
        self.region_of = np.repeat(np.arange(layout.regions), np.diff(layout.region_starts))
        thin = areas + layout.regions
        self.parts = slice(areas), slice(areas, thin), slice(thin, thin + classes), slice(thin + classes, thin + fixed)
        self.lower = np.tril_indices(fixed)
        prior, across = self.adjacency.lower_precision, np.indices((fixed, thin)).reshape(2, -1)
        rows = [prior.row, np.arange(thin), areas + self.region_of, thin + across[0], thin + self.lower[0]]
        columns = [prior.col, np.arange(thin), np.arange(areas), across[1], thin + self.lower[1]]
        self.pattern = Pattern(np.concatenate(rows), np.concatenate(columns), fixed)

    def by_unit(self, by_area: np.ndarray, space: float, region: float) -> np.ndarray:
        """Passes what falls on each area on to its spatial effect and its region's effect."""
        return np.concatenate([space * by_area, region * np.add.reduceat(by_area, self.region_starts, axis=-1)], -1)


class Field:
    """Maps standard normal scores to effects. The scores are the system's, then the areas', then the cells'.

    The stand-in for a cell's log-likelihood is pull × logit − weight × logit² / 2.
    """

    def __init__(
        self, system: System, spreads: Spreads, weights: np.ndarray, pulls: np.ndarray, covariates: np.ndarray
    ) -> None:
        self._system, self.spreads, self._covariates = system, spreads, covariates
        space, area, cell, region = spreads
        self._cell_share = 1 / (1 + cell**2 * weights)
        self._cell_deviation = np.sqrt(self._cell_share)
        self._weights, self._pulls = weights * self._cell_share, pulls * self._cell_share
        self._cell_offset, self._cell_spread = cell**2 * self._pulls, cell * self._cell_deviation
        self._area_weights, self._area_pulls = self._weights.sum(axis=0), self._pulls.sum(axis=0)
        self._area_share = 1 / (1 + area**2 * self._area_weights)
        self._area_deviation = np.sqrt(self._area_share)

        priors, classes = system.priors, len(weights)
        left, by_class = self._area_weights * self._area_share, self._weights * self._area_share
        across = np.concatenate([by_class, covariates * left])
        fixed = multiply(np.concatenate([-(area**2) * self._weights, covariates]), across.T.copy())
        fixed[np.diag_indices(len(fixed))] += np.concatenate(
            [self._weights.sum(axis=1) + priors.intercept_precisions, [COEFFICIENT_DEVIATION**-2] * len(covariates)]
        )
        diagonal = system.by_unit(left, space**2, region**2)
        diagonal[system.parts[1]] += 1
        entries = [diagonal, space * region * left, system.by_unit(across, space, region).ravel(), fixed[system.lower]]
        self._root = system.pattern.factorize(np.concatenate([system.adjacency.lower_precision.data, *entries]))

        # An orthonormal basis of the scores that would move a group's sum of spatial effects off zero.
        sums = np.zeros((len(system.adjacency.groups), system.pattern.size))
        for row, group in zip(sums, system.adjacency.groups, strict=True):
            row[group] = 1
            row[:] = self._root.solve(row)
        inverse = np.tril(covariance_roots(np.einsum("gi,hi->gh", sums, sums)[:, :, None])[:, :, 0])
        self._barred = multiply(inverse, sums)

        pull = self._onto_system(self._pulls, self._area_pulls)
        pull[system.parts[2]] += priors.intercept_precisions * priors.intercept_means
        self._center = self._allowed(self._root.solve(pull))
        self._splits = system.pattern.size, system.pattern.size + weights.shape[1]
        self.size = self._splits[1] + classes * weights.shape[1]
        fit = np.einsum("ji,ji", self._cell_offset, pulls) + (self._center**2).sum()
        fit += area**2 * (self._area_pulls**2 * self._area_share).sum()
        volume = sum(np.log(one).sum() for one in (self._cell_deviation, self._area_deviation, np.diag(inverse)))
        # The stand-in's marginal likelihood of the spreads.
        self.log_evidence = float(fit / 2 + volume - self._root.log_determinant)

    def logits(self, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The cells' logits, with the system's unknowns and the areas' own effects that are in them."""
        first, second = self._splits
        unknowns = self._root.solve_transposed(self._center + self._allowed(scores[:first]))
        shared, means = self._given(unknowns)
        own = means + self._area_deviation * scores[first:second]
        logits = unknowns[self._system.parts[2], None] + (shared + self.spreads.area * own)
        logits *= self._cell_share
        logits += self._cell_offset
        logits += self._cell_spread * scores[second:].reshape(logits.shape)
        return logits, unknowns, own

    def gradient(self, slopes: np.ndarray) -> np.ndarray:
        """Turns a gradient in the logits into one in the scores."""
        passed = slopes * self._cell_share
        by_area = passed.sum(axis=0)
        system = self._allowed(self._root.solve(self._onto_system(passed, by_area)))
        areas = self.spreads.area * self._area_deviation * by_area
        return np.concatenate([system, areas, (slopes * self._cell_spread).ravel()])

    def scores(
        self, logits: np.ndarray, unknowns: np.ndarray, own: np.ndarray, generator: np.random.Generator
    ) -> np.ndarray:
        """The inverse of `logits`. The scores that change nothing are drawn."""
        shared, means = self._given(unknowns)
        idle = np.einsum("g,gi->i", generator.standard_normal(len(self._barred)), self._barred)
        system = self._allowed(self._root.multiply_transposed(unknowns)) - self._center + idle
        if self.spreads.cell:
            rest = unknowns[self._system.parts[2], None] + (shared + self.spreads.area * own)
            cells = (logits - rest * self._cell_share - self._cell_offset) / self._cell_spread
        else:
            cells = generator.standard_normal(logits.shape)
        return np.concatenate([system, (own - means) / self._area_deviation, cells.ravel()])

    def _given(self, unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What the unknowns add to each area's logits, and then the mean of its own effect."""
        space, regions, intercepts, coefficients = (unknowns[part] for part in self._system.parts)
        shared = self.spreads.space * space + (self.spreads.region * regions)[self._system.region_of]
        shared += np.einsum("k,ki->i", coefficients, self._covariates)
        rest = self._area_pulls - np.einsum("j,ji->i", intercepts, self._weights) - self._area_weights * shared
        return shared, self.spreads.area * self._area_share * rest

    def _onto_system(self, by_cell: np.ndarray, by_area: np.ndarray) -> np.ndarray:
        left = by_area * self._area_share
        intercepts = by_cell.sum(axis=1) - self.spreads.area**2 * np.einsum("ji,i->j", self._weights, left)
        units = self._system.by_unit(left, self.spreads.space, self.spreads.region)
        return np.concatenate([units, intercepts, np.einsum("ki,i->k", self._covariates, left)])

    def _allowed(self, scores: np.ndarray) -> np.ndarray:
        return scores - np.einsum("g,gi->i", np.einsum("gi,i->g", self._barred, scores), self._barred)
