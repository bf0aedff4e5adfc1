"""The extended model (class intercepts, area effects and region effects), with or without spatial effects."""

import numpy as np

from epimart.small_area.algebra import collapsed_information, color, covariance_roots, draw_normal, multiply, whiten
from epimart.small_area.effects import Effects
from epimart.small_area.likelihood import Stride
from epimart.small_area.part import Layout, Part, Priors
from epimart.small_area.sampler import Sampler

# Moving the covariances, and factorizing afresh after it, costs more than a step of the effects does.
STEPS_PER_COVARIANCE = 3


class ExtendedSampler(Sampler):
    def __init__(
        self, part: Part, priors: Priors, generator: np.random.Generator, layout: Layout, is_spatial: bool
    ) -> None:
        super().__init__(part, priors, generator, layout)
        self.layout = layout
        self.areas = Effects(self.each_area, priors, self._starting_deviation())
        # A lone region's effect cannot be told from the flat intercepts, which then take its place.
        self.regions = Effects(layout.region_starts, priors, self._starting_deviation()) if layout.regions > 1 else None
        self.space = Effects(layout.region_starts, priors, self._starting_deviation()) if is_spatial else None
        self._region_sizes = np.diff(layout.region_starts)
        self._area_stride, self._region_stride = Stride(part.trials.shape[1]), Stride(layout.regions)
        self._order = np.arange(len(priors.scale))
        self._steps = 0
        self._factors = np.empty(0), np.empty(0)

    def step(self) -> None:
        self._move_effects()
        self._move_covariates()
        # In warm-up the stand-in changes at every step, so the factors would not last anyway.
        self._steps = 0 if self._adaptation else (self._steps + 1) % STEPS_PER_COVARIANCE
        if not self._steps:
            self._move_covariances()

    def _move_covariates(self) -> None:
        if self.regression.covariates.names:
            levels = [effects.level() for effects in (self.areas, self.regions) if effects]
            self.regression.move_coefficients(self, [*levels, self._intercept_level()])
            self.regression.move_values(self, self.areas.level())

    def _move_covariances(self) -> None:
        self._interweave(self.areas, self.areas.values)
        if self.regions:
            self._recenter_intercepts(self.regions)
            if self.space:
                self._interweave(self.space, self._recenter_space(self.regions, self.space))
            self._interweave(self.regions, self.regions.values)

    def _interweave(self, effects: Effects, independent: np.ndarray) -> None:
        """The first move mixes well where data are plentiful, and the second where they are thin."""
        effects.draw_precision(independent, self.generator)
        effects.move_loadings(self.likelihood.cells, self.intercepts, self.generator)
        if self.priors.is_learned:
            effects.learn_scale(self.likelihood, self.generator)

    def _factorize(self) -> tuple[np.ndarray, np.ndarray]:
        """The roots of each area's conditional covariance, and of each region's with its areas integrated out."""
        weights = self.likelihood.weights
        precisions = self.areas.precision[:, :, None].repeat(weights.shape[1], axis=2)
        precisions[self._order, self._order] += weights
        roots = covariance_roots(precisions)
        information = collapsed_information(roots, weights, self.layout.region_starts)
        if self.regions:
            information += self.regions.precision[:, :, None]
        else:
            information[self._order, self._order, 0] += self.priors.intercept_precisions
        return roots, covariance_roots(information)

    def _move_effects(self) -> None:
        if not self._steps:
            self._factors = self._factorize()
        roots, region_roots = self._factors
        distances = whiten(roots, self.likelihood.slopes - multiply(self.areas.precision, self.areas.values))
        self._move_regions(region_roots, roots, distances)
        steps = color(roots, self.propose(self._area_stride, distances))
        accepted = self._try(steps, self.each_area)
        self._area_stride.record(accepted, self._adaptation)
        self.areas.values += np.where(accepted, steps, 0)

    def _move_regions(self, roots: np.ndarray, area_roots: np.ndarray, distances: np.ndarray) -> None:
        """The area effects follow at a fixed distance from their conditional means, which collapses them."""
        weights, starts = self.likelihood.weights, self.layout.region_starts
        pull = np.add.reduceat(self.likelihood.slopes - weights * color(area_roots, distances), starts[:-1], axis=1)
        if self.regions:
            values = self.regions.values
            pull -= multiply(self.regions.precision, values)
        else:
            values = self.intercepts[:, None]
            pull[:, 0] += self._intercept_pull()
        shift = color(roots, self.propose(self._region_stride, whiten(roots, pull)))
        shift_by_area = shift.repeat(self._region_sizes, axis=1)
        following = color(area_roots, whiten(area_roots, weights * shift_by_area))
        accepted = self._try(shift_by_area - following, starts)
        self._region_stride.record(accepted, self._adaptation)
        values += np.where(accepted, shift, 0)
        self.areas.values -= np.where(accepted.repeat(self._region_sizes), following, 0)

    def _recenter_intercepts(self, regions: Effects) -> None:
        """An exact draw of the intercepts, given their sums with the region effects."""
        precision = self.layout.regions * regions.precision
        precision[self._order, self._order] += self.priors.intercept_precisions
        pull = multiply(regions.precision, regions.values).sum(axis=1) + self._intercept_pull()
        shift = draw_normal(precision[:, :, None], pull[:, None], self.generator)
        self.intercepts += shift[:, 0]
        regions.values -= shift

    def _recenter_space(self, regions: Effects, space: Effects) -> np.ndarray:
        """An exact draw of the spatial effects, given their sums with the region effects.

        Returns their amounts of each pattern, scaled to share one covariance.
        """
        roughness, patterns = self.layout.patterns
        sums = regions.values + space.values
        precisions = regions.precision[:, :, None] + space.precision[:, :, None] * roughness
        amounts = draw_normal(precisions, multiply(regions.precision, multiply(sums, patterns)), self.generator)
        space.values[:] = np.einsum("jp,rp->jr", amounts, patterns)
        regions.values[:] = sums - space.values
        return amounts * np.sqrt(roughness)
