"""Gamma intervals, the part of a rate that SQL has no function for."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import gammaincinv, ndtri

Floats = NDArray[np.float64]

STANDARDIZED_SUMS = ("rate", "variance", "largest_step", "mean_step", "mean_squared_step")
SIMULTANEOUS_COLUMNS = {
    "observed": "bigint",
    "subgroup_count": "integer",
    "lower_limit": "double",
    "upper_limit": "double",
    "z": "double",
}


def normal_quantile(confidence_level: float) -> float:
    return float(ndtri((1 + confidence_level) / 2))


def count_limits(count: Floats, confidence_level: float | Floats) -> tuple[Floats, Floats]:
    """Exact Poisson limits, which is what every gamma interval comes to for a crude count."""
    tail = (1 - confidence_level) / 2
    return np.where(count > 0, gammaincinv(count, tail), 0.0), gammaincinv(count + 1, 1 - tail)


def simultaneous_limits(counts: pd.DataFrame, confidence_level: float) -> pd.DataFrame:
    """Exact limits of `observed` that hold for `subgroup_count` counts together, by Bonferroni's rule."""
    levels = 1 - (1 - confidence_level) / np.maximum(counts["subgroup_count"].to_numpy(float), 1)
    lower, upper = count_limits(counts["observed"].to_numpy(float), levels)
    return counts.assign(lower_limit=lower, upper_limit=upper, z=ndtri((1 + levels) / 2))


def standardized_limits(
    rate: Floats,
    variance: Floats,
    largest_step: Floats,
    mean_step: Floats,
    mean_squared_step: Floats,
    *,
    method: str,
    confidence_level: float,
) -> tuple[Floats, Floats]:
    """Limits of a weighted sum of Poisson counts; NaN where the rate is.

    A step is what one event in an age group adds to the rate. The methods share the lower limit, and differ in
    the size of the one further event that they allow for in the upper.
    """
    tail = (1 - confidence_level) / 2
    with np.errstate(divide="ignore", invalid="ignore"):
        typical_step = variance / rate
        step, squared_step = {
            "anderson_rosenberg": (typical_step, typical_step**2),
            "fay_feuer": (largest_step, largest_step**2),
            "tiwari": (mean_step, mean_squared_step),
        }[method]
        is_zero = rate == 0
        step, squared_step = np.where(is_zero, largest_step, step), np.where(is_zero, largest_step**2, squared_step)
        lower = np.where(is_zero, 0.0, _gamma_quantile(tail, rate, variance))
        return lower, _gamma_quantile(1 - tail, rate + step, variance + squared_step)


def _gamma_quantile(probability: float, mean: Floats, variance: Floats) -> Floats:
    return variance / mean * gammaincinv(mean**2 / variance, probability)
