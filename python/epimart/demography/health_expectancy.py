"""Each condition's lifetime risk, and the years lived with and without it, from three years of counts."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from epimart.demography.arrays import long_frame, notes, onward, ratio, stacked
from epimart.demography.chiang import FEW_DEATHS, constant_hazard_expectancy
from epimart.demography.counts import CASE, NON_CASE, POOLED_YEARS, Counts, counts_by_condition
from epimart.demography.life_table_inputs import fractions_lived, infant_rates
from epimart.demography.life_tables import SMALL_POPULATION, table_axes, weak_ages
from epimart.demography.pooled_rates import PooledRates, pooled, pooled_rates, supplied
from epimart.demography.remaining_life import Outlook, Rate, lifetime_risk, years_in_state
from epimart.rates.intervals import count_limits, normal_quantile

STATISTICS = ("lifetime_risk", "years_with_condition", "years_without_condition")
HEALTH_EXPECTANCY_COLUMNS = {
    **dict.fromkeys(["jurisdiction", "condition", "sex", "statistic", "note", "public_note"], "text"),
    **dict.fromkeys(["year", "age_from", "jurisdiction_count"], "integer"),
    **dict.fromkeys(["estimate", "se", "ci_lower", "ci_upper", "reach"], "double"),
    "smallest_count": "bigint",
    "is_imprecise": "boolean",
}


@dataclass(frozen=True)
class Statistic:
    """By jurisdiction, window, sex and age group."""

    outlook: Outlook
    is_risk: bool
    rates: PooledRates
    death_rate: Rate
    people: np.ndarray
    # From each age on: the fewest events that set its precision, and all the counts that it could give away.
    events: np.ndarray
    counts_behind: list[np.ndarray]
    if_not_supplied: str


def health_expectancies(
    rows: pd.DataFrame,
    lapsing: Collection[str],
    infant_rows: pd.DataFrame,
    fraction_rows: pd.DataFrame,
    confidence_level: float,
) -> pd.DataFrame:
    """From the reported years of claims_counts. The life tables give the warnings on these same inputs."""
    frames = []
    for counts in counts_by_condition(rows):
        if len(counts.years) < POOLED_YEARS:
            continue
        infant_rate, _ = infant_rates(infant_rows, counts.jurisdictions)
        statistics = [
            _risk(counts, infant_rate, counts.condition in lapsing),
            *_years(counts, infant_rate, fractions_lived(fraction_rows, counts.age_from)),
        ]
        tables = [_columns(counts, statistic, confidence_level) for statistic in statistics]
        columns = {name: np.stack([table[name] for table in tables], axis=-2) for name in tables[0]}
        axes, has_table = table_axes(counts)
        axes |= {"statistic": STATISTICS, "age_from": counts.age_from}
        frames.append(long_frame(axes, columns, has_table[..., None, None]).assign(condition=counts.condition))
    return stacked(frames).astype({"public_note": "str"}) if frames else pd.DataFrame()


def _risk(counts: Counts, infant_rate: np.ndarray, is_lapsing: bool) -> Statistic:
    # A jurisdiction's year counts only if it has both rates, so that a total's two describe the same places.
    new_cases = counts.incident_cases[..., [CASE], :]
    is_supplied = supplied(counts.population + counts.deaths + new_cases) & (not is_lapsing)
    rates = pooled_rates(replace(counts, deaths=np.where(is_supplied, counts.deaths, np.nan)), infant_rate)
    new_cases = pooled(new_cases, is_supplied)[..., 0, :]
    non_cases, deaths = rates.population[..., NON_CASE, :], rates.deaths[..., NON_CASE, :]

    at_risk = non_cases + new_cases
    incidence = Rate(ratio(new_cases, at_risk), ratio(np.sqrt(new_cases), at_risk), _step(new_cases, at_risk))
    death_rate = _death_rate(counts, rates, deaths, non_cases)
    events = [onward(new_cases), onward(deaths)]
    return Statistic(
        lifetime_risk(counts.age_from, incidence, death_rate),
        is_risk=True,
        rates=rates,
        death_rate=death_rate,
        people=at_risk,
        events=np.minimum(*events),
        counts_behind=[*events, _individuals(non_cases)],
        if_not_supplied=(
            "No lifetime risk: people can stop being cases of this condition."
            if is_lapsing
            else "Deaths or new cases were not supplied in all three years."
        ),
    )


def _years(counts: Counts, infant_rate: np.ndarray, fractions: np.ndarray) -> list[Statistic]:
    rates = pooled_rates(counts, infant_rate)
    people, deaths = rates.population.sum(axis=-2), rates.deaths.sum(axis=-2)
    in_state = [rates.population[..., status, :] for status in (CASE, NON_CASE)]
    death_rate = _death_rate(counts, rates, deaths, people)
    # The three years count mostly the same people, and so tell as much of the prevalence as one.
    se = np.sqrt(POOLED_YEARS * ratio(in_state[0] * in_state[1], people**3))
    step = POOLED_YEARS / np.maximum(people - POOLED_YEARS, POOLED_YEARS)
    return [
        Statistic(
            years_in_state(counts.age_from, Rate(ratio(own, people), se, step), death_rate, fractions),
            is_risk=False,
            rates=rates,
            death_rate=death_rate,
            people=people,
            events=np.minimum(onward(deaths), _individuals(own)),
            counts_behind=[onward(deaths), *map(_individuals, in_state)],
            if_not_supplied="Deaths were not supplied in all three years.",
        )
        for own in in_state
    ]


def _death_rate(counts: Counts, rates: PooledRates, deaths: np.ndarray, people: np.ndarray) -> Rate:
    rate, behind = ratio(deaths, people), deaths.copy()
    if counts.starts_with_infants:
        rate[..., 0], behind[..., 0] = rates.rate[..., NON_CASE, 0], rates.deaths_behind_rate[..., NON_CASE, 0]
    rate[..., -1] = 1 / constant_hazard_expectancy(rate[..., -1], deaths[..., -1])
    return Rate(rate, ratio(rate, np.sqrt(behind), otherwise=0), _step(deaths, people))


def _step(events: np.ndarray, people: np.ndarray) -> np.ndarray:
    """What one event more does to a rate, together with one person fewer in each year."""
    return (events + 1) / np.maximum(people - POOLED_YEARS, 1) - ratio(events, people)


def _individuals(person_years: np.ndarray) -> np.ndarray:
    """The fewest people that the three years can have counted, from each age on."""
    return np.ceil(onward(person_years) / POOLED_YEARS)


def _limits(statistic: Statistic, level: float) -> tuple[np.ndarray, np.ndarray]:
    """Normal on the scale of the logit for a risk, and of the logarithm for years."""
    estimate, margin = statistic.outlook.estimate, normal_quantile(level) * statistic.outlook.se
    if statistic.is_risk:
        center, margin = logit(estimate), ratio(margin, estimate * (1 - estimate))
        lower, upper = expit(center - margin), expit(center + margin)
    else:
        lower, upper = (estimate * np.exp(sign * ratio(margin, estimate)) for sign in (-1, 1))
    # As for a standardized rate of 0, the events that were missed are put where they would weigh most.
    above_zero = count_limits(np.zeros(1), level)[1] * statistic.outlook.reaches[0]
    upper = np.where(estimate == 0, np.minimum(above_zero, 1) if statistic.is_risk else above_zero, upper)
    return np.where(estimate == 0, 0, lower), upper


def _columns(counts: Counts, statistic: Statistic, level: float) -> dict[str, np.ndarray]:
    outlook, death_rate = statistic.outlook, statistic.death_rate.value
    is_known = ~np.isnan(outlook.estimate)
    is_supplied = ~np.isnan(statistic.rates.deaths).any(axis=-2)
    is_coarse, is_doubtful = weak_ages(counts, 1 / death_rate[..., -1:])
    is_small = (statistic.events < FEW_DEATHS) | (statistic.people.sum(axis=-1, keepdims=True) < SMALL_POPULATION)
    # These tell of no count, so a release may repeat them.
    public = {
        statistic.if_not_supplied: ~is_supplied,
        "No estimate: too few people or deaths at this age or an older one.": ~is_known & is_supplied,
        "Imprecise: the age groups are too wide to show how the rates change with age.": is_known & is_coarse,
    }
    private = {
        "Imprecise: it rests on few people or events.": is_known & is_small,
        "The oldest group's death rate is implausibly low: deaths may be missing.": is_known & is_doubtful,
    }
    lower, upper = _limits(statistic, level)
    figures = {"estimate": outlook.estimate, "se": outlook.se, "ci_lower": lower, "ci_upper": upper}
    figures["reach"] = np.sum(outlook.reaches, axis=0)
    per = 100 if statistic.is_risk else 1
    return {
        **{name: np.where(is_known, per * values, np.nan) for name, values in figures.items()},
        "jurisdiction_count": np.broadcast_to(statistic.rates.jurisdiction_count[..., 0], is_known.shape),
        "smallest_count": np.fmin.reduce([np.where(count > 0, count, np.nan) for count in statistic.counts_behind]),
        "is_imprecise": is_known & (is_small | is_coarse | is_doubtful),
        "note": notes(public | private),
        "public_note": notes(public),
    }
