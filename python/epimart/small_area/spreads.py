"""The spreads of the model `neighbors`: their prior, and proposals from Laplace's approximation to their posterior."""

import math
from collections.abc import Callable
from itertools import combinations

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from epimart.small_area.field import Spreads
from epimart.small_area.part import LEARNED_DEVIATION

TAIL_FREEDOM = 5
WALKING_SHARE = 0.25


class SpreadProposals:
    """A point is the logit of BYM2's spatial share, and the square roots of the area's, cell's and region's deviations.

    On those scales the posterior is nearly normal, whether areas differ or not. One class or one region has no
    deviation of its own, which could not be told from the area's or from the intercepts.
    """

    def __init__(self, has_cells: bool, has_regions: bool) -> None:
        self._is_used = np.array([True, has_cells, has_regions])
        roots = int(self._is_used.sum())
        self.center = np.array([0, *[0.5] * roots])
        self._widest = np.array([3, *[0.25] * roots])
        self._axes, self._widths = np.diag(self._widest), np.ones(roots + 1)

    def spreads(self, point: np.ndarray) -> Spreads:
        deviations = np.zeros(3)
        deviations[self._is_used] = point[1:] ** 2
        area, cell, region = deviations.tolist()
        return Spreads(area * math.sqrt(expit(point[0])), area * math.sqrt(expit(-point[0])), cell, region)

    @staticmethod
    def log_prior(point: np.ndarray) -> float:
        """The share is Beta(½, ½) and each deviation half-normal."""
        if point[1:].min() <= 0 or abs(point[0]) > 40:
            return -math.inf
        share = -np.logaddexp(point[0] / 2, -point[0] / 2)
        return float(share + (np.log(point[1:]) - point[1:] ** 4 / (2 * LEARNED_DEVIATION**2)).sum())

    def propose(self, point: np.ndarray, generator: np.random.Generator) -> tuple[np.ndarray, float]:
        """A draw from Student's t, or now and then a step of a random walk, with the log of Hastings' correction."""
        noise = generator.standard_normal(len(point))
        if generator.random() < WALKING_SHARE:
            return point + self._axes @ (self._widths * noise), 0.0
        noise *= math.sqrt(TAIL_FREEDOM / generator.chisquare(TAIL_FREEDOM))
        back = np.linalg.solve(self._axes, point - self.center) / self._widths
        tails = (TAIL_FREEDOM + noise @ noise) / (TAIL_FREEDOM + back @ back)
        return self.center + self._axes @ (self._widths * noise), (TAIL_FREEDOM + len(point)) / 2 * math.log(tails)

    def fit(self, log_evidence: Callable[[Spreads], float]) -> None:
        """Finds the mode, and the curvature there. For warm-up only."""

        def loss(point: np.ndarray) -> float:
            return -log_evidence(self.spreads(point)) - self.log_prior(point)

        base, units = loss(self.center), np.sqrt(((self._axes * self._widths) ** 2).sum(axis=1))
        limits = np.array([[-8, 8], *[[0.04, 2.5]] * (len(units) - 1)]) / units[:, None]
        found = minimize(
            lambda scaled: loss(scaled * units) - base,
            self.center / units,
            method="L-BFGS-B",
            bounds=limits,
            options={"eps": 1e-4, "ftol": 2e-4, "gtol": 0.1, "maxfun": 150},
        )
        self.center = found.x * units

        steps = np.diag(self._widest / 20)
        least = base + found.fun
        up, down = (np.array([loss(self.center + sign * step) for step in steps]) - least for sign in (1, -1))
        curvature = np.diag(up + down)
        for j, k in combinations(range(len(steps)), 2):
            curvature[j, k] = curvature[k, j] = loss(self.center + steps[j] + steps[k]) - least - up[j] - up[k]
        values, vectors = np.linalg.eigh(curvature * 20**2)
        self._axes, self._widths = self._widest[:, None] * vectors, np.maximum(values, 1) ** -0.5
