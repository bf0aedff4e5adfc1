"""Carries cases forward a year at a time: deaths out, a year older, new cases in. Age groups are the last axis."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Baseline:
    """The last observed year, and the rates pooled up to it with their standard errors."""

    prevalent_cases: np.ndarray
    deaths: np.ndarray
    incidence: np.ndarray
    incidence_se: np.ndarray
    death_rate: np.ndarray
    death_rate_se: np.ndarray


@dataclass(frozen=True)
class Assumptions:
    """Changes are in percent a year, and compound."""

    incidence_change: float = 0
    mortality_change: float = 0
    truncate: bool = False


@dataclass(frozen=True)
class Uncertain:
    """Counts, and how far each moves with one standard error in each independent source of error.

    The sources are the last axis of `errors`. Keeping them apart gives any sum over ages its right variance.
    """

    value: np.ndarray
    errors: np.ndarray


@dataclass(frozen=True)
class ForecastYear:
    population: np.ndarray
    prevalent_cases: Uncertain
    incident_cases: Uncertain
    deaths: Uncertain


def carry_forward(
    baseline: Baseline, populations: np.ndarray, oldest_shares: np.ndarray, assumptions: Assumptions
) -> Iterator[ForecastYear]:
    """The first axis of `populations` is the forecast years, and that of `oldest_shares` the year before each."""

    def whole(values: np.ndarray) -> np.ndarray:
        # Like SAS's INT, this does not lose a person to a rounding error.
        return np.floor(values + 1e-9) if assumptions.truncate else values

    groups = baseline.prevalent_cases.shape[-1]
    identity = np.eye(groups)
    survivors = baseline.prevalent_cases - baseline.deaths
    # The sources come in blocks of one per age group: the two rates, then each year's aging, onsets and deaths.
    survivor_errors = np.zeros((*survivors.shape, 2 * groups))
    for step, (projected, share) in enumerate(zip(populations, oldest_shares, strict=True), start=1):
        survivor_errors = np.concatenate([survivor_errors, np.zeros((*survivors.shape, 3 * groups))], axis=-1)
        incidence_factor = (1 + assumptions.incidence_change / 100) ** step
        mortality_factor = (1 + assumptions.mortality_change / 100) ** step
        incidence = np.minimum(baseline.incidence * incidence_factor, 1)
        death_rate = np.minimum(baseline.death_rate * mortality_factor, 1)

        # Nobody leaves the open group, so rolling brings nothing around to the first.
        leaving = share * survivors
        leaving_errors = share[..., None] * survivor_errors
        leaving_errors[..., -3 * groups : -2 * groups] = identity * _binomial_se(survivors, share)
        aged = whole(survivors - leaving + np.roll(leaving, 1, axis=-1))
        aged_errors = survivor_errors - leaving_errors + np.roll(leaving_errors, 1, axis=-2)

        population = whole(projected)
        at_risk = np.maximum(population - aged, 0)
        incident = whole(incidence * at_risk)
        incident_errors = -(incidence * (at_risk > 0))[..., None] * aged_errors
        incident_errors[..., :groups] += identity * (at_risk * baseline.incidence_se * incidence_factor)[..., None]
        incident_errors[..., -2 * groups : -groups] = identity * _binomial_se(at_risk, incidence)
        prevalent, prevalent_errors = aged + incident, aged_errors + incident_errors

        deaths = whole(death_rate * prevalent)
        death_errors = death_rate[..., None] * prevalent_errors
        rate_error = prevalent * baseline.death_rate_se * mortality_factor
        death_errors[..., groups : 2 * groups] += identity * rate_error[..., None]
        death_errors[..., -groups:] = identity * _binomial_se(prevalent, death_rate)

        yield ForecastYear(
            population,
            Uncertain(prevalent, prevalent_errors),
            Uncertain(incident, incident_errors),
            Uncertain(deaths, death_errors),
        )
        survivors, survivor_errors = prevalent - deaths, prevalent_errors - death_errors


def _binomial_se(people: np.ndarray, risk: np.ndarray) -> np.ndarray:
    return np.sqrt(np.maximum(people * risk * (1 - risk), 0))[..., None]
