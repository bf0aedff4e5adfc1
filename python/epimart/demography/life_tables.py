"""Life tables for people with and without each condition, and the years of life between them."""

from typing import Any

import numpy as np
import pandas as pd

from epimart.demography.arrays import long_frame, notes, onward, stacked
from epimart.demography.chiang import FEW_DEATHS, difference_se, life_table
from epimart.demography.counts import (
    CASE,
    CASE_STATUSES,
    NON_CASE,
    POOLED_YEARS,
    SEXES,
    Counts,
    counts_by_condition,
    with_total,
)
from epimart.demography.life_table_inputs import fractions_lived, infant_rates
from epimart.demography.pooled_rates import IS_CASE, pooled_rates, window_sums
from epimart.rates.intervals import normal_quantile

SMALL_POPULATION = 5_000
LARGE_SE = 2.5
DOUBTFUL_OPEN_EXPECTANCY = 20
WIDEST_GROUP, YOUNGEST_OPEN_GROUP = 10, 80
LIFE_TABLE_COLUMNS = {
    **dict.fromkeys(["jurisdiction", "condition", "sex", "case_status", "rate_source", "closure", "note"], "text"),
    **dict.fromkeys(["year", "age_from", "age_to", "jurisdiction_count"], "integer"),
    **dict.fromkeys(["population", "deaths"], "bigint"),
    **dict.fromkeys(["death_rate", "death_probability", "survivors"], "double"),
    **dict.fromkeys(["life_expectancy", "se", "ci_lower", "ci_upper"], "double"),
    **dict.fromkeys(["years_of_life_lost", "years_of_life_lost_ci_lower", "years_of_life_lost_ci_upper"], "double"),
    "is_imprecise": "boolean",
}


def life_tables(
    rows: pd.DataFrame, infant_rows: pd.DataFrame, fraction_rows: pd.DataFrame, closure: str, confidence_level: float
) -> tuple[pd.DataFrame, list[str]]:
    """From the reported years of claims_counts. Returns the tables and any warnings."""
    frames, warnings = [], []
    for counts in counts_by_condition(rows):
        infant_rate, infant_warnings = infant_rates(infant_rows, counts.jurisdictions)
        fractions = fractions_lived(fraction_rows, counts.age_from)
        warnings += infant_warnings
        covered = set()
        if len(counts.years) >= POOLED_YEARS:
            frames.append(_condition_tables(counts, infant_rate, fractions, closure, normal_quantile(confidence_level)))
            covered = set(frames[-1]["jurisdiction"].unique())
        if short := [name for name in counts.jurisdictions if name not in covered]:
            warnings.append(f"No life tables for {', '.join(short)}: a table pools three reported years in a row.")
    return stacked(frames), list(dict.fromkeys(warnings))


def _condition_tables(
    counts: Counts, infant_rate: np.ndarray, fractions: np.ndarray, closure: str, z: float
) -> pd.DataFrame:
    pooled = pooled_rates(counts, infant_rate)
    table = life_table(counts.age_from, pooled.rate, pooled.deaths_behind_rate, fractions, closure)
    people_onward, deaths_onward = onward(pooled.population), _deaths_used(pooled.deaths, table.uses_hsieh)
    lacks_deaths = np.isnan(pooled.deaths)
    lacks_cases = IS_CASE & (people_onward[..., :1] == 0)
    expectancy = np.where(lacks_cases | lacks_deaths, np.nan, table.life_expectancy)
    is_known = ~np.isnan(expectancy)
    se = np.where(is_known, table.se, np.nan)

    # Where no case is this old, both tables are the same by construction, which is no evidence of a gap of 0.
    is_compared = IS_CASE & (people_onward > 0)
    lost = np.where(is_compared, expectancy[..., NON_CASE, None, :] - expectancy, np.nan)
    errors = table.errors[..., CASE, :, :], table.errors[..., NON_CASE, :, :]
    lost_se = difference_se(*errors, is_shared=pooled.source[..., CASE, :] != "own")[..., None, :]

    is_capped = onward((table.death_probability == 1) & ~np.isnan(counts.age_to)) > 0
    is_coarse, is_doubtful = weak_ages(counts, expectancy[..., -1:])
    is_small = (people_onward[..., :1] < SMALL_POPULATION) | (deaths_onward < FEW_DEATHS) | (se > LARGE_SE)
    is_explained = lacks_cases | lacks_deaths
    lacks_rate = np.isnan(pooled.rate) & ~is_explained
    note = {
        "Deaths were not supplied in all three years.": lacks_deaths,
        "No table: there are no cases.": lacks_cases & ~lacks_deaths,
        "No death rate at this age or an older one.": ~is_known & (onward(lacks_rate) > 0),
        "Too few deaths at the oldest ages to close the table.": ~is_known[..., -1:] & ~is_explained,
        "No death rate at a younger age, so no survivors.": np.isnan(table.survivors) & ~is_explained,
        "Imprecise: it rests on few people or deaths.": is_known & is_small,
        "Imprecise: the age groups are too wide to show how deaths rise with age.": is_known & is_coarse,
        "The death rate at this age or an older one is so high that nobody survives the group.": is_known & is_capped,
        "The oldest group's death rate is implausibly low: deaths may be missing.": is_known & is_doubtful,
        "Closed with constant_hazard, as hsieh does not apply.": (
            is_known & ~table.uses_hsieh[..., None] & (closure == "hsieh")
        ),
        "No cases at this age: the rate is the non-cases'.": (pooled.source == "non_case") & ~is_explained,
        "No years of life lost: they need both tables, and cases this old.": IS_CASE & is_known & np.isnan(lost),
        "Cases outlive non-cases here.": lost < 0,
    }

    axes, has_table = table_axes(counts)
    axes |= {"case_status": CASE_STATUSES, "age_from": counts.age_from}
    columns = {
        "condition": counts.condition,
        "age_to": counts.age_to,
        "jurisdiction_count": pooled.jurisdiction_count,
        "population": pooled.population,
        "deaths": pooled.deaths,
        "rate_source": pooled.source,
        "death_rate": np.where(is_explained, np.nan, pooled.rate),
        "death_probability": np.where(is_explained, np.nan, table.death_probability),
        "survivors": np.where(is_explained, np.nan, table.survivors),
        "closure": np.where(table.uses_hsieh, "hsieh", "constant_hazard").astype(object)[..., None],
        "life_expectancy": expectancy,
        "se": se,
        "ci_lower": np.maximum(expectancy - z * se, 0),
        "ci_upper": expectancy + z * se,
        "years_of_life_lost": lost,
        "years_of_life_lost_ci_lower": lost - z * lost_se,
        "years_of_life_lost_ci_upper": lost + z * lost_se,
        "is_imprecise": is_known & (is_small | is_coarse | is_capped | is_doubtful),
        "note": notes(note),
    }
    return long_frame(axes, columns, keep=has_table[..., None, None])


def _deaths_used(deaths: np.ndarray, uses_hsieh: np.ndarray) -> np.ndarray:
    """From each age on. Hsieh's closure ignores the open group's deaths, and rests on those of the group before."""
    closed = onward(deaths[..., :-1])
    return np.where(uses_hsieh[..., None], np.concatenate([closed, closed[..., -1:]], axis=-1), onward(deaths))


def table_axes(counts: Counts) -> tuple[dict[str, Any], np.ndarray]:
    """The labels of the pooled counts' first three axes, and which of their cells have a table."""
    has_window = window_sums(with_total(counts.is_reported, axis=0) > 0) == POOLED_YEARS
    has_sex = with_total(with_total(counts.has_sex, axis=0), axis=1) > 0
    axes = {
        "jurisdiction": [*counts.jurisdictions, "all"],
        "year": counts.years[POOLED_YEARS - 1 :],
        "sex": [*SEXES, "all"],
    }
    return axes, has_window[:, :, None] & has_sex[:, None, :]


def weak_ages(counts: Counts, open_expectancy: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where the age groups are too coarse to follow, and where the last one's years are too many to believe."""
    closes_early = counts.age_from[-1] < YOUNGEST_OPEN_GROUP
    is_coarse = (onward(counts.age_to - counts.age_from >= WIDEST_GROUP) > 0) | closes_early
    return is_coarse, (open_expectancy > DOUBTFUL_OPEN_EXPECTANCY) & (not closes_early)
