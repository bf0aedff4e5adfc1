"""Step IV: cases and prevalence for every place, sex and age band."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from epimart.risk_groups.population import ClassRisks, Population
from epimart.risk_groups.settings import Study


def with_interval(risk: np.ndarray, error: np.ndarray, critical_value: float) -> dict[str, np.ndarray]:
    """Per 100. The interval is symmetric in the log odds, which keeps it within 0 and 100."""
    inner = np.where((risk > 0) & (risk < 1 - 1e-12), risk, np.nan)
    margin = critical_value * error / (inner * (1 - inner))
    return {
        "estimate": 100 * risk,
        "se": 100 * error,
        "ci_lower": 100 * expit(logit(inner) - margin),
        "ci_upper": 100 * expit(logit(inner) + margin),
    }


def subgroups(classes: pd.DataFrame, study: Study) -> Iterator[tuple[dict[str, Any], np.ndarray]]:
    """Each sex and band, and all of either: the rows' keys, and which classes they cover."""
    sexes, ages_from = classes["sex"].to_numpy(), classes["age_from"].to_numpy()
    bands = sorted(set(ages_from))
    # With one band, its row is the row for all ages.
    ages = [(band, study.band_end(band), False) for band in bands if len(bands) > 1] + [(bands[0], None, True)]
    for sex in [*sorted(set(sexes)), "all"]:
        for age_from, age_to, is_all_ages in ages:
            chosen = ((sexes == sex) | (sex == "all")) & ((ages_from == age_from) | is_all_ages)
            yield {"sex": sex, "age_from": age_from, "age_to": age_to, "is_all_ages": is_all_ages}, chosen


def prevalence(risks: ClassRisks, counts: np.ndarray, critical_value: float) -> dict[str, np.ndarray]:
    people = counts.sum(axis=-1).ravel()
    cases, error = (values.ravel() for values in risks.cases(counts))
    divisor = np.where(people > 0, people, np.nan)
    interval = with_interval(cases / divisor, error / divisor, critical_value)
    return {"population": people, "cases": cases, "cases_se": error, **interval}


def stack(keys: pd.DataFrame, subgroup_keys: list[dict[str, Any]], values: list[dict[str, np.ndarray]]) -> pd.DataFrame:
    """One row per subgroup and row of `keys`."""
    rows = pd.DataFrame(subgroup_keys).astype({"age_to": float}).merge(keys, how="cross")
    return rows.assign(**{name: np.concatenate([columns[name] for columns in values]) for name in values[0]})


def area_estimates(population: Population, risks: ClassRisks, study: Study, critical_value: float) -> pd.DataFrame:
    areas = population.areas
    regions = sorted(areas["region"].dropna().unique())
    places = pd.DataFrame(
        [*(("area", area) for area in areas["area"]), *(("region", region) for region in regions), ("total", "all")],
        columns=["level", "area"],
    )
    members = np.array([*(areas["region"] == region for region in regions), np.ones(len(areas))], dtype=float)
    counts = np.concatenate([population.counts, members @ population.counts], axis=1)
    base_counts = counts[[population.base_period(scenario) for scenario in population.periods["scenario"]]]
    keys = population.periods.merge(places, how="cross").assign(base_year=population.periods["year"].min())

    subgroup_keys, values = [], []
    for subgroup, chosen in subgroups(population.classes, study):
        part = ClassRisks(risks.risk[chosen], risks.gradient[chosen], risks.covariance)
        people, base = counts[..., chosen], base_counts[..., chosen]
        since_base = {
            "base_population": base.sum(axis=-1).ravel(),
            "base_cases": (base @ part.risk).ravel(),
            "change_se": part.cases(people - base)[1].ravel(),
        }
        subgroup_keys.append(subgroup)
        values.append(prevalence(part, people, critical_value) | since_base)
    return stack(keys, subgroup_keys, values)
