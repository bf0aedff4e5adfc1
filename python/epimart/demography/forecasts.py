"""Forecasts of prevalent cases, new cases and deaths under each population scenario."""

from collections import defaultdict

import numpy as np
import pandas as pd

from epimart.demography.arrays import long_frame, notes, ratio, stacked
from epimart.demography.baseline import baseline_of
from epimart.demography.case_flow import Assumptions, carry_forward
from epimart.demography.counts import POOLED_YEARS, SEXES, Counts, counts_by_condition, with_total
from epimart.demography.forecast_totals import Totals, summed, with_all_jurisdictions
from epimart.demography.projections import Projection, read_projections
from epimart.rates.intervals import normal_quantile

ADULT_AGE = 20
FORECAST_COLUMNS = {
    **dict.fromkeys(["jurisdiction", "condition", "scenario", "sex", "note"], "text"),
    **dict.fromkeys(["year", "age_from", "age_to", "base_year", "jurisdiction_count"], "integer"),
    **dict.fromkeys(["population", "prevalence", "prevalent_cases", "ci_lower", "ci_upper"], "double"),
    **dict.fromkeys(["incident_cases", "incident_cases_ci_lower", "incident_cases_ci_upper"], "double"),
    **dict.fromkeys(["deaths", "deaths_ci_lower", "deaths_ci_upper"], "double"),
}


def forecasts(
    rows: pd.DataFrame, projection_rows: pd.DataFrame, years: int, assumptions: Assumptions, confidence_level: float
) -> tuple[pd.DataFrame, list[str]]:
    """From the reported years of claims_counts. Returns the forecasts and any warnings."""
    projections = read_projections(projection_rows)
    if not projections and not rows.empty:
        return pd.DataFrame(), [
            "No forecasts: they need the input table population_projections, with rows for F and M."
        ]
    frames, warnings = [], list[str]()
    for counts in counts_by_condition(rows):
        by_scenario = defaultdict(list)
        for place, name in enumerate(counts.jurisdictions):
            if name not in projections:
                warnings.append(f"No forecast for {name}: population_projections covers only {', '.join(projections)}.")
                continue
            for scenario, totals in _forecast(counts, place, projections[name], years, assumptions, warnings).items():
                by_scenario[scenario].append(totals)
        for scenario, parts in by_scenario.items():
            for totals in with_all_jurisdictions(parts):
                frames.append(_frame(counts, scenario, totals, normal_quantile(confidence_level)))
                if not len(totals.years):
                    warnings.append(f"No forecast for `all` in scenario {scenario}: its parts share no year.")
    return stacked(frames), list(dict.fromkeys(warnings))


def age_spans(counts: Counts) -> tuple[np.ndarray, np.ndarray]:
    """The first and last ages of each group from the minimum age, then of children, adults and everyone."""
    first = counts.minimum_age
    groups = zip(counts.age_from, np.nan_to_num(counts.age_to, nan=np.inf), strict=True)
    # As in the rates, adults start with the group that holds their first age.
    adult = counts.age_from[counts.age_from <= ADULT_AGE].max(initial=first)
    spans = [*groups, (first, adult - 1), (adult, np.inf), (first, np.inf)]
    age_from, age_to = np.array([span for span in dict.fromkeys(spans) if first <= span[0] <= span[1]]).T
    return age_from, age_to


def _forecast(
    counts: Counts,
    place: int,
    scenarios: dict[str, Projection],
    horizon: int,
    assumptions: Assumptions,
    warnings: list[str],
) -> dict[str, Totals]:
    name, reported = counts.jurisdictions[place], np.flatnonzero(counts.is_reported[place])
    baseline = baseline_of(counts, place, reported) if len(reported) else None
    if baseline is None:
        warnings.append(f"No forecast for {name}: it needs prevalence, incidence and deaths in its last three years.")
        return {}
    base_year, registry = int(counts.years[reported[-1]]), counts.population[place, reported[-1]].sum(axis=1)
    age_from, age_to = age_spans(counts)
    spans = ((counts.age_from >= age_from[:, None]) & (counts.age_from <= age_to[:, None])).astype(float)

    results = {}
    for scenario, projection in scenarios.items():
        years = projection.years_after(base_year, horizon)
        if base_year not in projection.by_year or not years:
            warnings.append(
                f"No forecast from {projection.name}: it covers {min(projection.by_year)} to "
                f"{max(projection.by_year)}. Add the last observed year, {base_year}, and the years after it."
            )
            continue
        if years < horizon:
            warnings.append(f"{projection.name} ends in {base_year + years}, and so does its forecast.")
        populations, shares, is_held = projection.populations_and_shares(base_year, years, counts.age_from, registry)
        quantities = summed(carry_forward(baseline, populations, shares, assumptions), spans)
        shape = quantities["population"].shape
        quantities["held_groups"] = np.broadcast_to(with_total(is_held @ spans.T, axis=0), shape)
        quantities["short_pools"] = np.full(shape, len(reported) < POOLED_YEARS)
        forecast_years = base_year + 1 + np.arange(years)
        results[scenario] = Totals(name, base_year, forecast_years, np.append(counts.has_sex[place], True), quantities)
    return results


def _frame(counts: Counts, scenario: str, totals: Totals, z: float) -> pd.DataFrame:
    quantities = totals.quantities
    population, cases = quantities["population"], quantities["prevalent_cases"]
    age_from, age_to = age_spans(counts)
    columns = {
        "jurisdiction": totals.jurisdiction,
        "condition": counts.condition,
        "scenario": scenario,
        "age_to": np.where(np.isinf(age_to), np.nan, age_to),
        "base_year": totals.base_year,
        "jurisdiction_count": totals.jurisdiction_count,
        "population": population,
        "prevalence": np.minimum(100 * ratio(cases, population), 100),
    }
    for name, prefix in [("prevalent_cases", ""), ("incident_cases", "incident_cases_"), ("deaths", "deaths_")]:
        columns[name] = quantities[name]
        columns[f"{prefix}ci_lower"], columns[f"{prefix}ci_upper"] = totals.interval(name, z)
    columns["note"] = notes(
        {
            "Nobody is in this group, so there is no prevalence.": population == 0,
            "More cases age into this group than it is projected to hold.": cases > population,
            "A group with no projected population in the base year keeps its size.": quantities["held_groups"] > 0,
            "Too low if there are younger cases, since the counts have none to age into this group.": (
                (counts.age_from[0] > 0) & (age_from == counts.age_from[0])
            ),
            "The rates pool fewer than three years.": quantities["short_pools"] > 0,
            "Leaves out the jurisdictions that have no forecast in this scenario.": (
                totals.jurisdiction == "all" and totals.jurisdiction_count < len(counts.jurisdictions)
            ),
        }
    )
    axes = {"year": totals.years, "sex": [*SEXES, "all"], "age_from": age_from}
    return long_frame(axes, columns, keep=totals.has_sex[:, None])
