"""A synthetic `claims_rates` of any size, drawn as counts, for trying out disclosure control."""

from collections.abc import Mapping, Sequence

import duckdb
import numpy as np
import pandas as pd

AGES = [(1, 4), *((age, age + 4) for age in range(5, 85, 5)), (85, None)]
# Yearly events per person at age 60, and how steeply they rise with age.
EVENTS = {
    "mortality": (0.008, 0.09),
    "gp_visits": (4.0, 0.01),
    "specialist_visits": (2.0, 0.015),
    "hospital_days": (0.8, 0.04),
    "hospitalized_cardiovascular_disease": (0.03, 0.06),
    "hospitalized_ischemic_heart_disease": (0.012, 0.06),
    "hospitalized_hypertensive_disease": (0.015, 0.06),
    "hospitalized_acute_myocardial_infarction": (0.003, 0.06),
    "hospitalized_heart_failure": (0.003, 0.09),
    "hospitalized_stroke": (0.002, 0.08),
    "hospitalized_chronic_kidney_disease": (0.002, 0.07),
    "hospitalized_lower_limb_amputation": (0.0002, 0.05),
}
NOT_PEOPLE = ("gp_visits", "specialist_visits", "hospital_days")
# Minimum age, and prevalence at age 60.
CONDITIONS = [(1, 0.12), (1, 0.125), (20, 0.35), (20, 0.1), (40, 0.02), (35, 0.1), (1, 0.09)]

_SUMS = """
    with banded as (
        select * exclude (age_from, age_to), unnest([
            {'age_from': age_from, 'age_to': age_to},
            {'age_from': greatest(minimum_age, if(age_from < 20, 0, 20)), 'age_to': if(age_from < 20, 19, null)},
            if(minimum_age < 20, {'age_from': minimum_age, 'age_to': null}, null)
        ]) as band, unnest([false, true, true]) as is_pooled_age
        from finest
    )
    select
        coalesce(jurisdiction, 'all') as jurisdiction, condition, year, coalesce(sex, 'all') as sex,
        cast(band.age_from as integer) as age_from, cast(band.age_to as integer) as age_to, measure, case_status,
        cast(sum(numerator) as bigint) as numerator, cast(sum(denominator) as bigint) as denominator,
        any_value(per) as per, is_pooled_age
    from banded
    where band is not null
    group by condition, year, band.age_from, band.age_to, is_pooled_age, measure, case_status, cube (jurisdiction, sex)
    order by all
"""


def random_rates(
    seed: int,
    populations: Sequence[int],
    years: int = 1,
    conditions: Sequence[tuple[int, float]] = CONDITIONS,
    events: Mapping[str, tuple[float, float]] = EVENTS,
    ages: Sequence[tuple[int, int | None]] = AGES,
    other_sex_share: float = 0.0,
    lacking_share: float = 0.0,
) -> pd.DataFrame:
    """The mart's keys and counts. Each jurisdiction but the first lacks about `lacking_share` of the event series."""
    random = np.random.default_rng(seed)
    strata = pd.DataFrame(
        [
            (f"site_{site}", site, 2000 + year, sex, age_from, age_to, people * share / len(ages))
            for site, people in enumerate(populations)
            for year in range(years)
            for sex, share in [("F", 0.5), ("M", 0.5), ("X", other_sex_share * (site % 2 == 0))]
            for age_from, age_to in ages
            if share
        ],
        columns=["jurisdiction", "site", "year", "sex", "age_from", "age_to", "expected"],
    ).astype({"age_to": "Int64"})
    past_60 = strata["age_from"].to_numpy() - 60
    population = random.poisson(strata["expected"] * np.minimum(1, np.exp(-0.035 * past_60)) * 1.15)
    totals = {}
    for measure, (rate, slope) in events.items():
        risk = rate * np.exp(slope * past_60)
        totals[measure] = (
            random.poisson(population * risk) if measure in NOT_PEOPLE else random.binomial(population, risk.clip(0, 1))
        )
    lacks = random.random((len(events), 2, len(populations))) < lacking_share
    lacks[:, :, 0] = False

    parts = []
    for number, (minimum_age, prevalence) in enumerate(conditions):
        cases = random.binomial(population, np.minimum(0.9, prevalence * np.exp(0.055 * np.minimum(past_60, 15))))
        new_cases = random.binomial(cases, np.where(past_60 < -40, 0.25, 0.1))
        others = population - cases
        everywhere = np.ones(len(strata), dtype=bool)
        series = [
            ("prevalence", "all", cases, population, 100, everywhere),
            ("incidence", "all", new_cases, others + new_cases, 1000, everywhere),
        ]
        for lacked, (measure, total) in zip(lacks, totals.items(), strict=True):
            among_cases = random.binomial(total, 2 * cases / np.maximum(1, cases + population))
            if measure not in NOT_PEOPLE:
                among_cases = among_cases.clip(total - others, cases)
            per, supplied = (1 if measure in NOT_PEOPLE else 1000), ~lacked[:, strata["site"]]
            series.append((measure, "case", among_cases, cases, per, supplied[0]))
            series.append((measure, "non_case", total - among_cases, others, per, supplied[1]))
        for measure, status, numerator, denominator, per, kept in series:
            part = strata.assign(measure=measure, case_status=status, numerator=numerator, denominator=denominator)
            part = part.assign(condition=f"condition_{number}", minimum_age=minimum_age, per=per)
            parts.append(part[kept & (strata["age_from"] >= minimum_age)])
    return with_totals(pd.concat(parts))


def with_totals(finest: pd.DataFrame) -> pd.DataFrame:
    """Adds the sums over jurisdictions, sexes and ages. Each row needs its condition's `minimum_age`."""
    with duckdb.connect() as connection:
        return connection.register("finest", finest).sql(_SUMS).df()
