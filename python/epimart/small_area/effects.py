"""One level of multivariate effects (area, region or spatial) and the ways in which its covariance moves."""

import numpy as np

from epimart.small_area.algebra import covariance_roots, multiply
from epimart.small_area.likelihood import Likelihood
from epimart.small_area.metropolis import SCALE_STEPS, move_loadings
from epimart.small_area.part import LEARNED_DEVIATION, Priors
from epimart.small_area.regression import Level

LEAST_DEVIATION = 1e-4


class Effects:
    """`values` has a row per class and a column per unit. A unit is the run of areas between two `starts`."""

    def __init__(self, starts: np.ndarray, priors: Priors, deviation: float) -> None:
        classes = len(priors.scale)
        self.starts, self.priors = starts, priors
        self._design = np.zeros((classes + 4, len(starts) - 1))
        self.values = self._design[:classes]
        self.precision = np.eye(classes) / deviation**2
        self._work = np.zeros((3, classes + 2, classes + 2)), np.zeros((4, starts[-1]))
        self._lower, self._order = np.tri(classes), np.arange(classes)
        # A learned scale has two sides: what a unit's classes share, and how they differ. Each is a projection, with
        # its rank, and what multiplies its variance in the scale.
        shared, extra = np.full((classes, classes), 1 / classes), priors.df - classes - 1
        self._sides = [(shared, 1, extra * classes), (np.eye(classes) - shared, classes - 1, extra)][:classes]
        self.deviations = np.full(len(self._sides), deviation)

    @property
    def scale(self) -> np.ndarray:
        if not self.priors.is_learned:
            return self.priors.scale
        sides = zip(self._sides, self.deviations, strict=True)
        return np.sum([factor * deviation**2 * side for (side, _, factor), deviation in sides], axis=0)

    def level(self) -> Level:
        totals = self.precision.sum(axis=0)
        return Level(self.starts, self.values, totals.sum(), -np.einsum("j,ju->u", totals, self.values))

    def draw_precision(self, independent: np.ndarray, generator: np.random.Generator) -> None:
        """The conjugate Wishart draw, given columns that are independent with this covariance (Bartlett's method)."""
        scale = self.scale + np.einsum("ji,ki->jk", independent, independent)
        root = covariance_roots(scale[:, :, None])[:, :, 0] * self._lower
        triangle = generator.standard_normal(scale.shape) * self._lower
        df = self.priors.df + independent.shape[1]
        triangle[self._order, self._order] = np.sqrt(2 * generator.standard_gamma((df - self._order) / 2))
        factor = multiply(root.T.copy(), triangle)
        self.precision = multiply(factor, factor.T.copy())

    def move_loadings(self, cells: np.ndarray, intercepts: np.ndarray, generator: np.random.Generator) -> None:
        classes, priors = len(intercepts), self.priors
        noise = generator.standard_normal((classes, classes + SCALE_STEPS + 1))
        margins = generator.standard_exponential((classes, SCALE_STEPS + 1))
        move_loadings(
            cells, self.starts, self._design, self.precision, intercepts,
            priors.intercept_means, priors.intercept_precisions, self.scale, priors.df, noise, margins, *self._work,
        )  # fmt: skip

    def learn_scale(self, likelihood: Likelihood, generator: np.random.Generator) -> None:
        """Draws each side's deviation given the covariance, and then stretches it with the covariance and effects."""
        for number, (side, rank, factor) in enumerate(self._sides):
            rate = (factor * (side * self.precision).sum() + LEARNED_DEVIATION**-2) / 2
            deviation = np.sqrt(generator.standard_gamma((rank * self.priors.df + 1) / 2) / rate)
            held = multiply(side, self.values) / deviation
            direction = held.repeat(np.diff(self.starts), axis=1)
            information = np.einsum("ji,ji,ji", direction, direction, likelihood.weights) + LEARNED_DEVIATION**-2
            pull = np.einsum("ji,ji", direction, likelihood.slopes) - deviation / LEARNED_DEVIATION**2
            step = pull / information + generator.standard_normal() / np.sqrt(information)
            everywhere = self.starts[[0, -1]]
            # Nearer to zero, the precision could not be factorized.
            is_usable = abs(deviation + step) > LEAST_DEVIATION
            if is_usable and likelihood.try_steps(step * direction, everywhere, generator.standard_exponential(1))[0]:
                self.values += step * held
                shrink = np.eye(len(side)) - side * step / (deviation + step)
                precision = multiply(multiply(shrink, self.precision), shrink)
                self.precision, deviation = (precision + precision.T) / 2, abs(deviation + step)
            self.deviations[number] = deviation
