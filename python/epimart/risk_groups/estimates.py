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
    bands = sorted(set(classes["age_from"]))
    # With one band, its row is the row for all ages.
    ages = [(band, study.band_end(band), False) for band in bands if len(bands) > 1] + [(bands[0], None, True)]
    for sex in [*sorted(set(classes["sex"])), "all"]:
        for age_from, age_to, is_all_ages in ages:
            chosen = ((classes["sex"] == sex) | (sex == "all")) & ((classes["age_from"] == age_from) | is_all_ages)
            yield {"sex": sex, "age_from": age_from, "age_to": age_to, "is_all_ages": is_all_ages}, chosen.to_numpy()


def prevalence(risks: ClassRisks, counts: np.ndarray, critical_value: float) -> dict[str, np.ndarray]:
    people = counts.sum(axis=-1).ravel()
    cases, error = (values.ravel() for values in risks.cases(counts))
    divisor = np.where(people > 0, people, np.nan)
    interval = with_interval(cases / divisor, error / divisor, critical_value)
    return {"population": people, "cases": cases, "cases_se": error, **interval}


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

    frames = []
    for subgroup, chosen in subgroups(population.classes, study):
        part = ClassRisks(risks.risk[chosen], risks.gradient[chosen], risks.covariance)
        columns = prevalence(part, counts[..., chosen], critical_value)
        if subgroup["is_all_ages"]:
            base = base_counts[..., chosen]
            columns["base_population"] = base.sum(axis=-1).ravel()
            columns["base_cases"] = (base @ part.risk).ravel()
            columns["change_se"] = part.cases(counts[..., chosen] - base)[1].ravel()
        frames.append(keys.assign(**subgroup, **columns).astype({"age_to": float}))
    return pd.concat(frames, ignore_index=True)
