"""Joinpoint regression as NCI's program does it, for many series of one length at once."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from epimart.trends.grid import best_placements, most_joinpoints

# Less than this share of the straight line's error is the arithmetic's, and no reason for another joinpoint.
EXACT_FIT = 1e-12
# Two years leave nothing to estimate the error from.
FEWEST_YEARS = 3


@dataclass(frozen=True)
class Fit:
    """Joined lines through series with the same number of joinpoints. Series are the first axis."""

    x: np.ndarray
    y: np.ndarray
    weights: np.ndarray
    # The positions of the first year, the joinpoints and the last year.
    corners: np.ndarray
    # [series, segment, year] is how far the segment's slope moves with that year's y.
    influence: np.ndarray
    fitted: np.ndarray

    @property
    def joinpoints(self) -> int:
        return self.corners.shape[1] - 2

    @property
    def sse(self) -> np.ndarray:
        return (self.weights * (self.y - self.fitted) ** 2).sum(axis=1)

    def at_corners(self, values: np.ndarray) -> np.ndarray:
        return np.take_along_axis(values, self.corners, axis=1)


def fit_at(x: np.ndarray, y: np.ndarray, weights: np.ndarray, joinpoints: np.ndarray) -> Fit:
    """Weighted least squares, with the joinpoints at the given positions."""
    corners = np.pad(joinpoints, [(0, 0), (1, 1)], constant_values=(0, x.shape[1] - 1))
    edges = np.take_along_axis(x, corners, axis=1)[..., None]
    years_in_segment = np.clip(x[:, None], edges[:, :-1], edges[:, 1:]) - edges[:, :-1]
    design = np.concatenate([np.ones_like(x)[:, None], years_in_segment], axis=1)
    weighted = design * weights[:, None]
    influence = np.linalg.inv(weighted @ design.transpose(0, 2, 1)) @ weighted
    fitted = np.einsum("sp,spy->sy", np.einsum("spy,sy->sp", influence, y), design)
    return Fit(x, y, weights, corners, influence[:, 1:], fitted)


def best_fits(x: np.ndarray, y: np.ndarray, weights: np.ndarray, most: int) -> list[Fit]:
    """The best fit with each number of joinpoints from 0."""
    # The search subtracts sums of squares, which keep their digits once the straight line is taken out.
    residuals = y - fit_at(x, y, weights, np.zeros((len(x), 0), int)).fitted
    return [fit_at(x, y, weights, found) for found in best_placements(x - x[:, :1], residuals, weights, most)]


def penalty_weight(fit: Fit) -> np.ndarray:
    """The most that any joinpoint explains of what a straight line leaves, between its two neighbors."""
    position = np.arange(fit.x.shape[1])
    largest = np.zeros(len(fit.x))
    for j in range(1, fit.joinpoints + 1):
        is_near = ((position > fit.corners[:, [j - 1]]) | (j == 1)) & (position <= fit.corners[:, [j + 1]])
        line, bent = (
            fit_at(fit.x, fit.y, fit.weights * is_near, fit.corners[:, j : j + bends]).sse for bends in (0, 1)
        )
        largest = np.maximum(largest, (line - bent) / np.maximum(line, _negligible(fit)))
    return largest


def weighted_bic(fits: list[Fit]) -> np.ndarray:
    """Numbers of joinpoints × series."""
    years = fits[0].x.shape[1]
    least = np.maximum(EXACT_FIT * fits[0].sse, _negligible(fits[0]))
    return np.array(
        [
            np.log(np.maximum(fit.sse, least) / years)
            + ((2 + penalty_weight(fit)) * fit.joinpoints + 2) * np.log(years) / years
            for fit in fits
        ]
    )


def chosen_fits(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> Iterator[tuple[np.ndarray, Fit]]:
    """For each number of joinpoints, the series for which the weighted BIC chooses it, and their fit."""
    fits = best_fits(x, y, weights, most_joinpoints(x.shape[1]))
    choice = weighted_bic(fits).argmin(axis=0)
    for k in np.unique(choice):
        own = np.flatnonzero(choice == k)
        yield own, fit_at(x[own], y[own], weights[own], fits[k].corners[own, 1:-1])


def _negligible(fit: Fit) -> np.ndarray:
    return 1e-20 * fit.weights.sum(axis=1)
