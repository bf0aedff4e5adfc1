"""Where a jurisdiction's forecast starts."""

import numpy as np

from epimart.demography.arrays import ratio
from epimart.demography.case_flow import Baseline
from epimart.demography.counts import CASE, NON_CASE, POOLED_YEARS, Counts


def baseline_of(counts: Counts, place: int, reported: np.ndarray) -> Baseline | None:
    """By sex and age group, from the last of these years (as positions). None if a measure is missing in them."""
    pooled = reported[-POOLED_YEARS:]
    population, deaths = counts.population[place, pooled].sum(axis=0), counts.deaths[place, pooled].sum(axis=0)
    incident = counts.incident_cases[place, pooled, :, CASE].sum(axis=0)
    if np.isnan(population).any() or np.isnan(deaths[:, CASE] + incident).any():
        return None
    at_risk = population[:, NON_CASE] + incident
    # Cases can age into a group that has had none, and are not immortal there.
    non_case_rate = np.nan_to_num(ratio(deaths[:, NON_CASE], population[:, NON_CASE]))
    return Baseline(
        prevalent_cases=counts.population[place, pooled[-1], :, CASE],
        deaths=counts.deaths[place, pooled[-1], :, CASE],
        incidence=ratio(incident, at_risk, otherwise=0),
        incidence_se=_rate_se(incident, at_risk) * (counts.age_from >= counts.minimum_age),
        death_rate=ratio(deaths[:, CASE], population[:, CASE], otherwise=non_case_rate),
        death_rate_se=_rate_se(deaths[:, CASE], population[:, CASE]),
    )


def _rate_se(events: np.ndarray, people: np.ndarray) -> np.ndarray:
    """That of Jeffreys' posterior, which unlike the binomial's is not 0 when no event was seen."""
    mean = np.minimum((events + 0.5) / (people + 1), 1)
    return np.sqrt(mean * (1 - mean) / (people + 2))
