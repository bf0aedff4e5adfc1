"""The c-index and DeLong's paired test, from counts: the respondents of a group share their risks."""

import math

import numpy as np
from scipy.special import log_ndtr


def c_index(risk: np.ndarray, cases: np.ndarray, non_cases: np.ndarray) -> float:
    return float(cases @ _share_below(risk, non_cases) / cases.sum())


def delong_test(first: np.ndarray, second: np.ndarray, cases: np.ndarray, non_cases: np.ndarray) -> tuple[float, float]:
    """z for the first risks' c-index less the second's, and the log of its two-sided p-value."""
    difference = c_index(first, cases, non_cases) - c_index(second, cases, non_cases)
    among_cases = _share_below(first, non_cases) - _share_below(second, non_cases)
    among_non_cases = _share_below(second, cases) - _share_below(first, cases)
    variance = sum(
        counts @ (placements - difference) ** 2 / (counts.sum() * max(counts.sum() - 1, 1))
        for counts, placements in ((cases, among_cases), (non_cases, among_non_cases))
    )
    if variance < 1e-24:
        return 0.0, 0.0
    z = difference / math.sqrt(variance)
    return z, math.log(2) + float(log_ndtr(-abs(z)))


def _share_below(risk: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """For each group, the share of the counted people with a lower risk, ties counting half."""
    _, rank = np.unique(risk.round(12), return_inverse=True)
    at_rank = np.bincount(rank, counts)
    return ((np.cumsum(at_rank) - at_rank / 2) / counts.sum())[rank]
