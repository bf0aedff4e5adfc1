"""One level of multivariate effects (area, region or spatial) and the two ways in which its covariance moves."""

import numpy as np

from epimart.small_area.algebra import covariance_roots, multiply
from epimart.small_area.metropolis import SCALE_STEPS, move_loadings
from epimart.small_area.part import Priors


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

    def draw_precision(self, independent: np.ndarray, generator: np.random.Generator) -> None:
        """The conjugate Wishart draw, given columns that are independent with this covariance (Bartlett's method)."""
        scale = self.priors.scale + np.einsum("ji,ki->jk", independent, independent)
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
            priors.intercept_means, priors.intercept_precisions, priors.scale, priors.df, noise, margins, *self._work,
        )  # fmt: skip
