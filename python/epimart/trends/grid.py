"""The search of every placement of joinpoints, for many series of one length at once."""

from math import comb

import numpy as np

# Two observations lie before the first joinpoint, after the last and between any two.
BETWEEN = 2
# All placements of 7 joinpoints in 43 years.
MOST_PLACEMENTS = 1_000_000
# Series are searched in batches whose arrays fit in a processor's cache.
VALUES_AT_ONCE = 100_000


def fewest_years(joinpoints: int) -> int:
    return (BETWEEN + 1) * joinpoints + BETWEEN


def placements(years: int, joinpoints: int) -> int:
    return comb(years - BETWEEN * (joinpoints + 1), joinpoints)


def most_joinpoints(years: int) -> int:
    """NCI's default, lowered for a series so long that the search would take minutes."""
    return max(k for k in range(min(7, (years - 2) // 5) + 1) if placements(years, k) <= MOST_PLACEMENTS)


def best_placements(x: np.ndarray, y: np.ndarray, weights: np.ndarray, most: int) -> list[np.ndarray]:
    """From series × years. For each number of joinpoints from 0, their positions with the least weighted error."""
    count, years = x.shape
    size = max(1, VALUES_AT_ONCE // max(years**2, *(placements(years, k) for k in range(most + 1))))
    parts = [slice(start, start + size) for start in range(0, count, size)]
    batches = [_search(x[part].T, y[part].T, weights[part].T, most) for part in parts]
    return [np.concatenate(found) for found in zip(*batches, strict=True)]


def _search(x: np.ndarray, y: np.ndarray, weights: np.ndarray, most: int) -> list[np.ndarray]:
    """Series are the last axis here.

    The least error up to a joinpoint is a quadratic in the line's height there. Carrying its three coefficients
    from one joinpoint to the next costs a few operations a placement, where a regression would cost hundreds.
    """
    last = len(x) - 1
    segments = _segment_errors(x, y, weights)

    def extended(errors: np.ndarray, starts: np.ndarray, end: int) -> np.ndarray:
        start_squared, product, end_squared, start_y, end_y, y_squared = segments[:, starts, end]
        square, linear = errors[0] + start_squared, errors[1] + start_y
        pull = product / square
        return np.stack(
            [end_squared - pull * product, end_y - pull * linear, errors[2] + y_squared - linear**2 / square]
        )

    # Each path starts at the first year. Paths are in the order of their latest joinpoint.
    paths = np.zeros((1, 1), np.int16)
    errors = np.stack([weights[:1], weights[:1] * y[:1], weights[:1] * y[:1] ** 2])
    best = [np.zeros((x.shape[1], 0), int)]
    for k in range(1, most + 1):
        ends = np.arange(fewest_years(k - 1), last - BETWEEN + 1)
        counts = np.searchsorted(paths[:, -1], ends - BETWEEN - (k > 1), side="right")
        steps = list(zip(counts.tolist(), ends.tolist(), strict=True))
        errors = np.concatenate([extended(errors[:, :n], paths[:n, -1], end) for n, end in steps], axis=1)
        paths = np.concatenate([np.insert(paths[:n], k, end, axis=1) for n, end in steps])
        square, linear, constant = extended(errors, paths[:, -1], last)
        best.append(paths[(constant - linear**2 / square).argmin(axis=0), 1:].astype(int))
    return best


def _segment_errors(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """[:, s, e] has the sums that give the error of the years after s up to e, from the line's height at s and e."""
    sums = (weights * np.stack([np.ones_like(x), x, x**2, y, x * y, y**2])).cumsum(axis=1)
    total, of_x, of_xx, of_y, of_xy, of_yy = sums[:, None] - sums[:, :, None]
    start = x[:, None]
    width = np.where(x > start, x - start, 1)
    # Of the share of the way from s to e.
    way = (of_x - start * total) / width
    way_squared = (of_xx - 2 * start * of_x + start**2 * total) / width**2
    way_y = (of_xy - start * of_y) / width
    return np.stack([total - 2 * way + way_squared, way - way_squared, way_squared, of_y - way_y, way_y, of_yy])
