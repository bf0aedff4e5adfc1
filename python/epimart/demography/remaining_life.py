"""Lifetime risk and Sullivan's years, for any number of populations at once. Age groups are the last axis.

Each is what someone gains in an age group, plus the chance of going on times its value at the next. So one pass from
the oldest age down gives it at every age, and its errors too.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from epimart.demography.arrays import ratio

# From the rates of all age groups, what is gained in each and the chance of going on.
Terms = Callable[..., tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Rate:
    value: np.ndarray
    se: np.ndarray
    # The most that one person, or their event, changes it.
    step: np.ndarray


@dataclass(frozen=True)
class Outlook:
    """NaN marks what the data cannot support. An unknown rate spoils its own age and the younger ones."""

    estimate: np.ndarray
    se: np.ndarray
    # For each rate, the most that one step of it, at that age or an older one, moves the estimate.
    reaches: list[np.ndarray]


def lifetime_risk(age_from: np.ndarray, incidence: Rate, death_rate: Rate) -> Outlook:
    """The chance that a non-case falls ill before dying. Both rates are the non-cases'."""
    width = np.diff(age_from, append=age_from[-1])
    is_closed = width > 0

    def terms(falling_ill: np.ndarray, dying: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        staying_well = is_closed * np.exp(-width * (falling_ill + dying))
        return ratio(falling_ill, falling_ill + dying, otherwise=0) * (1 - staying_well), staying_well

    return _outlook(terms, [incidence, death_rate])


def years_in_state(age_from: np.ndarray, share: Rate, death_rate: Rate, fraction_lived: np.ndarray) -> Outlook:
    """Sullivan's method: everyone's life table, with each age's years times the share of people in the state."""
    width = np.diff(age_from, append=age_from[-1])
    is_closed = width > 0

    def terms(in_state: np.ndarray, rate: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        dying = np.minimum(width * rate / (1 + width * (1 - fraction_lived) * rate), 1)
        years = np.where(is_closed, width * (1 - (1 - fraction_lived) * dying), ratio(1, rate))
        return in_state * years, is_closed * (1 - dying)

    # Chiang's binomial variance of the chance of dying, as a share of the Poisson one.
    hazard = width * death_rate.value
    binomial = np.maximum((1 + (1 - fraction_lived) * hazard) * (1 - fraction_lived * hazard), 0)
    return _outlook(terms, [share, Rate(death_rate.value, death_rate.se * np.sqrt(binomial), death_rate.step)])


def _outlook(terms: Terms, rates: Sequence[Rate]) -> Outlook:
    values = [rate.value for rate in rates]
    gain, going_on = terms(*values)
    estimate = _from_oldest(gain, going_on)
    at_next_age = np.concatenate([estimate[..., 1:], np.zeros_like(estimate[..., :1])], axis=-1)

    def moved(which: int, by: np.ndarray) -> np.ndarray:
        """How far each age's estimate moves when that age's rate alone does."""
        other_gain, other_going_on = terms(*values[:which], np.maximum(values[which] + by, 0), *values[which + 1 :])
        return np.abs(other_gain - gain + (other_going_on - going_on) * at_next_age)

    nudge = 1e-5
    variance = sum((moved(which, nudge * rate.se) / nudge) ** 2 for which, rate in enumerate(rates))
    reaches = [
        _from_oldest(np.maximum(moved(which, rate.step), moved(which, -rate.step)), going_on, np.maximum)
        for which, rate in enumerate(rates)
    ]
    return Outlook(estimate, np.sqrt(_from_oldest(np.asarray(variance), going_on**2)), reaches)


def _from_oldest(own: np.ndarray, going_on: np.ndarray, combine: np.ufunc = np.add) -> np.ndarray:
    result = np.where(np.isnan(going_on), np.nan, own)
    for group in reversed(range(result.shape[-1] - 1)):
        result[..., group] = combine(result[..., group], going_on[..., group] * result[..., group + 1])
    return result
