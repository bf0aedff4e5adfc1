"""The basic model: a class intercept plus one effect per area, with a half-Cauchy standard deviation."""

import numpy as np

from epimart.small_area.algebra import color, covariance_roots, whiten
from epimart.small_area.likelihood import Stride
from epimart.small_area.metropolis import walk_deviation
from epimart.small_area.part import Layout, Part, Priors
from epimart.small_area.regression import Level
from epimart.small_area.sampler import Sampler

WALK_STEPS = 8


class BasicSampler(Sampler):
    def __init__(self, part: Part, priors: Priors, generator: np.random.Generator, layout: Layout) -> None:
        super().__init__(part, priors, generator, layout)
        areas = part.trials.shape[1]
        self.effects = np.zeros(areas)
        self.deviation = self._starting_deviation()
        self._area_stride, self._intercept_stride = Stride(areas), Stride(1)
        # The posterior of the log deviation is anything from narrow to very wide, so the walk tries all widths.
        self._walk_widths = np.geomspace(min(1.0, 1.5 / np.sqrt(areas)), 2.0, WALK_STEPS)

    def step(self) -> None:
        self._move_effects()
        self._move_deviation()
        self._move_covariates()

    def _move_covariates(self) -> None:
        if self.regression.covariates.names:
            self.regression.move_coefficients(self, [self._area_level(), self._intercept_level()])
            self.regression.move_values(self, self._area_level())

    def _area_level(self) -> Level:
        return Level(self.each_area, self.effects, self.deviation**-2, -self.effects / self.deviation**2)

    def _move_effects(self) -> None:
        weights, slopes = self.likelihood.weights, self.likelihood.slopes
        variances = 1 / (self.deviation**-2 + weights.sum(axis=0))
        distances = variances * (slopes.sum(axis=0) - self.effects / self.deviation**2)

        # The effects follow the intercepts at a fixed distance from their conditional means, which collapses them.
        own = np.diag(weights.sum(axis=1) + self.priors.intercept_precisions)
        roots = covariance_roots((own - np.einsum("ji,ki->jk", weights * variances, weights))[:, :, None])
        pull = (slopes - weights * distances).sum(axis=1) + self._intercept_pull()
        shift = color(roots, self.propose(self._intercept_stride, whiten(roots, pull[:, None])))
        following = -variances * (weights * shift).sum(axis=0)
        accepted = self._try(shift + following, self.all_areas)
        self._intercept_stride.record(accepted, self._adaptation)
        if accepted[0]:
            self.intercepts += shift[:, 0]
            self.effects += following

        spreads = np.sqrt(variances)
        steps = spreads * self.propose(self._area_stride, distances / spreads)
        accepted = self.try_by_area(steps, self.each_area, self._area_stride)
        self.effects += np.where(accepted, steps, 0)

    def _move_deviation(self) -> None:
        """Draws the deviation with the effects integrated out; they keep their conditional z-scores."""
        weights = self.likelihood.weights.sum(axis=0)
        pulls = self.likelihood.slopes.sum(axis=0) + weights * self.effects
        # Widths in random order make the walk reversible.
        walk = self.generator.permutation(self._walk_widths) * self.generator.standard_normal(WALK_STEPS)
        deviation = walk_deviation(
            self.deviation, weights, pulls, walk, self.generator.standard_exponential(WALK_STEPS)
        )
        before, after = 1 / (self.deviation**-2 + weights), 1 / (deviation**-2 + weights)
        effects = after * pulls + np.sqrt(after / before) * (self.effects - before * pulls)
        if self._try(np.tile(effects - self.effects, (len(self.intercepts), 1)), self.all_areas)[0]:
            self.deviation, self.effects = deviation, effects
