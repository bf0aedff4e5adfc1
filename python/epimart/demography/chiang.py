"""Chiang's abridged life table, for any number of populations at once. Age groups are the last axis."""

from dataclasses import dataclass

import numpy as np

from epimart.demography.arrays import ratio

RADIX = 100_000
# Past this five-year survival, Hsieh's expectancy falls as survival rises.
HSIEH_SURVIVAL_LIMIT = 0.9
FEW_DEATHS = 20
# An open group's expectancy above this, from few deaths, is an accident of the sample.
WILD_OPEN_EXPECTANCY = 30


@dataclass(frozen=True)
class LifeTable:
    """NaN marks what the data cannot support. An unknown rate spoils the expectancy at younger ages only."""

    death_probability: np.ndarray
    survivors: np.ndarray
    life_expectancy: np.ndarray
    # [..., x, i] is how far the expectancy at age x moves with one standard error in the deaths of group i.
    errors: np.ndarray
    uses_hsieh: np.ndarray

    @property
    def se(self) -> np.ndarray:
        return np.sqrt((self.errors**2).sum(axis=-1))


def life_table(
    age_from: np.ndarray, death_rate: np.ndarray, deaths: np.ndarray, fraction_lived: np.ndarray, closure: str
) -> LifeTable:
    """`deaths` is the count behind each rate, and sets its variance: infinity for a rate taken as known."""
    width, rate, fraction = np.diff(age_from), death_rate[..., :-1], fraction_lived[:-1]
    divisor = 1 + width * (1 - fraction) * rate
    dying = np.minimum(width * rate / divisor, 1)
    surviving = 1 - dying
    # Chiang's binomial variance vanishes where everyone dies, so there the deaths are taken as Poisson.
    variance = np.where(dying < 1, dying**2 * surviving, (width * rate / divisor**2) ** 2)
    surviving_se = np.sqrt(ratio(variance, deaths[..., :-1], otherwise=0))

    expectancy = np.empty(death_rate.shape)
    errors = np.zeros((*death_rate.shape, len(age_from)))
    last_survival = surviving[..., -1]
    uses_hsieh = (last_survival > 0) & (last_survival <= HSIEH_SURVIVAL_LIMIT) & (closure == "hsieh" and width[-1] == 5)
    survival = np.where(uses_hsieh, last_survival, 0.5)
    constant = constant_hazard_expectancy(death_rate[..., -1], deaths[..., -1])
    expectancy[..., -1] = np.where(uses_hsieh, hsieh_expectancy(survival), constant)
    errors[..., -1, -1] = np.where(uses_hsieh, 0, ratio(constant, np.sqrt(deaths[..., -1])))
    errors[..., -1, -2] = np.where(uses_hsieh, _hsieh_error(survival, surviving_se[..., -1]), 0)

    for group in reversed(range(len(width))):
        gained_by_surviving = (1 - fraction[group]) * width[group] + expectancy[..., group + 1]
        expectancy[..., group] = fraction[group] * width[group] + surviving[..., group] * gained_by_surviving
        errors[..., group, :] = surviving[..., group, None] * errors[..., group + 1, :]
        errors[..., group, group] += gained_by_surviving * surviving_se[..., group]
    errors[np.isnan(expectancy)] = np.nan

    ones = np.ones((*death_rate.shape[:-1], 1))
    survivors = RADIX * np.concatenate([ones, surviving.cumprod(axis=-1)], axis=-1)
    return LifeTable(np.concatenate([dying, ones], axis=-1), survivors, expectancy, errors, uses_hsieh)


def constant_hazard_expectancy(death_rate: np.ndarray, deaths: np.ndarray) -> np.ndarray:
    """The open group's life expectancy from its own rate, and NaN where too few deaths support it."""
    expectancy = ratio(1, death_rate)
    return np.where((expectancy > WILD_OPEN_EXPECTANCY) & (deaths < FEW_DEATHS), np.nan, expectancy)


def hsieh_expectancy(survival: np.ndarray) -> np.ndarray:
    """The open group's life expectancy, from the share who survive the five years before it.

    With l[w−5] = 1, the closure's 2Aw + B is (l[w] − 1) / 5 + 5A, so the age w drops out.
    """
    curvature = (1 - np.sqrt(0.97 * survival)) ** 2 / 25
    slope = (survival - 1) / 5 + 5 * curvature
    return -(slope**3) / (24 * curvature**2) / survival


def _hsieh_error(survival: np.ndarray, survival_se: np.ndarray) -> np.ndarray:
    # The curve levels off near its limit, where the tangent alone would claim a precision that is not there.
    slopes = [
        (hsieh_expectancy(survival) - hsieh_expectancy(survival - step)) / step
        for step in (survival * 1e-6, np.clip(2 * survival_se, survival * 1e-6, survival / 2))
    ]
    return np.maximum(*slopes) * survival_se


def difference_se(first_errors: np.ndarray, second_errors: np.ndarray, is_shared: np.ndarray) -> np.ndarray:
    """The standard error of the gap between two tables that have the very same rate in some age groups."""
    shared, separate = (first_errors - second_errors) ** 2, first_errors**2 + second_errors**2
    return np.sqrt(np.where(is_shared[..., None, :], shared, separate).sum(axis=-1))
