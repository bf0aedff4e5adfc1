"""The death rates that go into life tables: pooled over three years, with stand-ins where a group has none."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from epimart.demography.arrays import ratio
from epimart.demography.counts import CASE, CASE_STATUSES, NON_CASE, POOLED_YEARS, Counts, with_total

IS_CASE = (np.arange(len(CASE_STATUSES)) == CASE)[:, None]


@dataclass(frozen=True)
class PooledRates:
    """By jurisdiction, window, sex, case status and age group. Jurisdictions and sexes end with `all`."""

    population: np.ndarray
    deaths: np.ndarray
    rate: np.ndarray
    deaths_behind_rate: np.ndarray
    source: np.ndarray
    jurisdiction_count: np.ndarray


def pooled_rates(counts: Counts, infant_rate: np.ndarray) -> PooledRates:
    # `all` takes the years in which a jurisdiction supplies both statuses, so that its two tables are comparable.
    is_supplied = supplied(counts.population + counts.deaths)
    pool = partial(pooled, is_supplied=is_supplied)
    population, deaths = pool(counts.population), pool(counts.deaths)
    is_borrowed = IS_CASE & (population == 0)
    behind = np.where(is_borrowed, deaths[..., NON_CASE, None, :], deaths)
    rate = ratio(behind, np.where(is_borrowed, population[..., NON_CASE, None, :], population))
    source = np.where(is_borrowed, "non_case", "own").astype(object)

    jurisdiction_count = with_total(window_sums(is_supplied) > 0, axis=0)
    if not counts.starts_with_infants:
        return PooledRates(population, deaths, rate, behind, source, jurisdiction_count)

    # Given rates are weighted by the registry's infants, and equally where it has none.
    given = infant_rate[:, None, :, None, None]
    is_given = ~np.isnan(given)
    infants = counts.population[..., :1].sum(axis=3, keepdims=True) + 1e-9 * is_given
    counted = pool(np.where(is_given, 0, counts.deaths[..., :1].sum(axis=3, keepdims=True)))
    expected = counted + pool(np.where(is_given, given * infants, 0))
    rate[..., :1] = ratio(expected, pool(infants))
    behind[..., :1] = ratio(expected**2, counted, otherwise=np.inf)
    source[..., :1] = np.where(pool(is_given * infants) > 0, "infant_death_rates", "all_infants")
    return PooledRates(population, deaths, rate, behind, source, jurisdiction_count)


def supplied(values: np.ndarray) -> np.ndarray:
    """Whether each jurisdiction's year has all its values."""
    return ~np.isnan(values).any(axis=(2, 3, 4), keepdims=True)


def pooled(values: np.ndarray, is_supplied: np.ndarray) -> np.ndarray:
    """Sums over each window of years, with the totals of the sexes and of the jurisdictions that are supplied."""
    total = np.where(is_supplied, values, 0).sum(axis=0, keepdims=True)
    total = np.where(is_supplied.any(axis=0), total, np.nan)
    return with_total(window_sums(np.concatenate([values, total])), axis=2)


def window_sums(values: np.ndarray) -> np.ndarray:
    """Sums over each window of years, which are the second axis."""
    return sliding_window_view(values, POOLED_YEARS, axis=1).sum(axis=-1)
