"""Rank-normalized R-hat and effective sample sizes (Vehtari et al. 2021), for many quantities at once.

arviz-stats gives the same figures, and the tests check that it does. It takes one quantity at a time, which is too
slow for the 48,000 estimates of a county study.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri


class Diagnostics(NamedTuple):
    r_hat: np.ndarray
    ess: np.ndarray
    ess_tail: np.ndarray


def diagnose(draws: np.ndarray, ordered: np.ndarray, chains: int) -> Diagnostics:
    """A row of `draws` is one quantity's chains end to end, each of even length. `ordered` is the same, sorted."""
    halves = (len(draws), 2 * chains, -1)
    low, median, high = quantiles(ordered, [0.05, 0.5, 0.95]).astype(draws.dtype)[:, :, None]
    bulk = _normal_scores(draws).reshape(halves)
    folded = _normal_scores(np.abs(draws - median)).reshape(halves)
    tails = [_effective_size((draws <= limit).astype(np.float32).reshape(halves)) for limit in (low, high)]
    return Diagnostics(np.maximum(_r_hat(bulk), _r_hat(folded)), _effective_size(bulk), np.minimum(*tails))


def quantiles(ordered: np.ndarray, probabilities: list[float]) -> np.ndarray:
    """One row per probability, by linear interpolation within each sorted row."""
    positions = np.array(probabilities) * (ordered.shape[1] - 1)
    below, above = ordered[:, np.floor(positions).astype(int)], ordered[:, np.ceil(positions).astype(int)]
    return (below + (above - below) * (positions % 1)).T


def place_by_rank(values: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Replaces each row's smallest value by scores[0], and so on. The values are float32 and not negative."""
    # Such floats sort as their bits do, and sorting bits and position as one integer is far quicker than argsort.
    keys = values.view(np.uint32).astype(np.int64)
    keys <<= 32
    keys |= np.arange(values.size).reshape(values.shape)
    keys.sort(axis=1)
    keys &= 0xFFFFFFFF
    placed = np.empty(values.size, scores.dtype)
    placed[keys] = scores
    return placed.reshape(values.shape)


@lru_cache(maxsize=4)
def _blom_scores(count: int) -> np.ndarray:
    return ndtri((np.arange(1, count + 1) - 0.375) / (count + 0.25)).astype(np.float32)


def _normal_scores(draws: np.ndarray) -> np.ndarray:
    # Ties rank in order of appearance, so a chain that stands still looks worse, never better.
    return place_by_rank(draws, _blom_scores(draws.shape[1]))


def _variances(chains: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The centered chains, the variance within them, and the estimate of the posterior's variance."""
    count, length = chains.shape[1:]
    means = chains.mean(axis=2, keepdims=True)
    centered = chains - means
    squares = np.einsum("qcd,qcd->q", centered, centered).astype(float) / count
    return centered, squares / (length - 1), squares / length + means[:, :, 0].var(axis=1, ddof=1)


def _r_hat(chains: np.ndarray) -> np.ndarray:
    _, within, overall = _variances(chains)
    return np.sqrt(overall / within)


def _effective_size(chains: np.ndarray) -> np.ndarray:
    """Geyer's initial monotone sequence. Each quantity drops out at its first pair of lags with a negative sum."""
    centered, within, overall = _variances(chains)
    overall = np.maximum(overall, 1e-30)
    length, size = chains.shape[2], chains[0].size
    active = np.arange(len(chains))

    def correlation(lag: int) -> np.ndarray:
        covariance = np.einsum("qcd,qcd->q", centered[:, :, lag:], centered[:, :, :-lag]) / size
        return 1 - (within[active] - covariance) / overall[active]

    pair = 1 + correlation(1)
    time = 2 * pair - 1
    for lag in range(2, length - 2, 2):
        even = correlation(lag)
        pair = np.minimum(pair, even + correlation(lag + 1))
        continues = pair > 0
        time[active] += np.where(continues, 2 * pair, np.maximum(even, 0))
        if not continues.all():
            active, centered, pair = active[continues], centered[continues], pair[continues]
        if not len(active):
            break
    return size / np.maximum(time, 1 / np.log10(size))
