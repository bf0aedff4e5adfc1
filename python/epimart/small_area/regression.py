"""The covariates' share of the logits, which is the same for all classes of an area."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from epimart.small_area.algebra import color, covariance_roots, whiten
from epimart.small_area.likelihood import Stride
from epimart.small_area.part import COEFFICIENT_DEVIATION, Covariates

if TYPE_CHECKING:
    from epimart.small_area.sampler import Sampler


class Level(NamedTuple):
    """Effects that can make way for a covariate. A unit is the run of areas between two `starts`.

    The precision and the pulls are the curvature and slope of the log prior, as all of a unit's values shift alike.
    """

    starts: np.ndarray
    values: np.ndarray
    precision: float
    pulls: np.ndarray


class Regression:
    def __init__(self, covariates: Covariates, areas: int) -> None:
        self.covariates = covariates
        self.coefficients = np.zeros(len(covariates.names))
        self.values = covariates.values.reshape(-1, areas).copy()
        self.noisy: list[int] = [row for row, errors in enumerate(covariates.errors) if errors.any()]
        self._stride, self._value_stride = Stride(1), Stride(areas)

    def move_coefficients(self, sampler: "Sampler", levels: Sequence[Level]) -> None:
        """The levels, finest first, follow at a fixed distance from their conditional means, which collapses them."""
        weights, slopes = sampler.likelihood.weights.sum(axis=0), sampler.likelihood.slopes.sum(axis=0)
        directions, following = _make_way(self.values, weights, levels)
        information = np.einsum("ki,li->kl", directions * weights, directions)
        information += np.eye(len(information)) / COEFFICIENT_DEVIATION**2
        pull = np.einsum("ki,i->k", directions, slopes) - self.coefficients / COEFFICIENT_DEVIATION**2
        for level, shifts in zip(levels, following, strict=True):
            information += level.precision * np.einsum("ku,lu->kl", shifts, shifts)
            pull -= np.einsum("ku,u->k", shifts, level.pulls)
        roots = covariance_roots(information[:, :, None])
        change = color(roots, sampler.propose(self._stride, whiten(roots, pull[:, None])))[:, 0]
        if sampler.try_by_area(np.einsum("k,ki->i", change, directions), sampler.all_areas, self._stride)[0]:
            self.coefficients += change
            for level, shifts in zip(levels, following, strict=True):
                level.values[:] -= np.einsum("k,ku->u", change, shifts)

    def move_values(self, sampler: "Sampler", areas: Level) -> None:
        """Draws the true values behind each noisy covariate. The areas' effects follow."""
        weights, pulls = sampler.likelihood.weights.sum(axis=0), areas.pulls
        absorbed = weights / (weights + areas.precision)
        for row in self.noisy:
            errors = self.covariates.errors[row]
            scores = (self.values[row] - self.covariates.values[row]) / np.where(errors > 0, errors, 1)
            loadings = self.coefficients[row] * errors
            spreads = (1 + loadings**2 * absorbed * areas.precision) ** -0.5
            pull = loadings * ((1 - absorbed) * sampler.likelihood.slopes.sum(axis=0) - absorbed * pulls) - scores
            steps = spreads * sampler.propose(self._value_stride, spreads * pull)
            steps *= sampler.try_by_area((1 - absorbed) * loadings * steps, sampler.each_area, self._value_stride)
            self.values[row] += errors * steps
            areas.values[:] -= absorbed * loadings * steps
            pulls = pulls + areas.precision * absorbed * loadings * steps


def _make_way(values: np.ndarray, weights: np.ndarray, levels: Sequence[Level]) -> tuple[np.ndarray, list[np.ndarray]]:
    """Splits each covariate into what each of the nested levels would absorb of it, and what reaches the logits."""
    sums, starts, scores = [], np.arange(len(weights)), values * weights
    for level in levels:
        firsts = np.searchsorted(starts, level.starts[:-1])
        weights, scores = np.add.reduceat(weights, firsts), np.add.reduceat(scores, firsts, axis=1)
        sums.append((weights, scores))
        passed = level.precision / (weights + level.precision)
        starts, weights, scores = level.starts[:-1], weights * passed, scores * passed
    absorbed, following = np.zeros(values.shape), []
    for level, (weights, scores) in zip(levels[::-1], sums[::-1], strict=True):
        following.append((scores - weights * absorbed[:, level.starts[:-1]]) / (weights + level.precision))
        absorbed += following[-1].repeat(np.diff(level.starts), axis=1)
    return values - absorbed, following[::-1]
