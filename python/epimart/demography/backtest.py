"""Forecasts the last observed years from the earlier ones, beside a straight line."""

import numpy as np
import pandas as pd

from epimart.demography.arrays import long_frame, notes, ratio, stacked
from epimart.demography.baseline import baseline_of
from epimart.demography.case_flow import Assumptions, carry_forward
from epimart.demography.counts import CASE, POOLED_YEARS, SEXES, Counts, counts_by_condition, with_total
from epimart.demography.forecast_totals import Totals, summed, with_all_jurisdictions
from epimart.rates.intervals import normal_quantile

BACKTEST_COLUMNS = {
    **dict.fromkeys(["jurisdiction", "condition", "sex", "note"], "text"),
    **dict.fromkeys(["year", "base_year", "jurisdiction_count"], "integer"),
    "observed_cases": "bigint",
    **dict.fromkeys(["forecast_cases", "ci_lower", "ci_upper", "forecast_error_percent"], "double"),
    **dict.fromkeys(["trend_cases", "trend_error_percent"], "double"),
}


def backtest(rows: pd.DataFrame, years: int, truncate: bool, confidence_level: float) -> tuple[pd.DataFrame, list[str]]:
    """From the reported years of claims_counts. Returns the comparison and any remarks for the log."""
    frames, remarks = [], []
    for counts in counts_by_condition(rows):
        tested = {name: _backtest(counts, place, years, truncate) for place, name in enumerate(counts.jurisdictions)}
        if untested := [name for name, totals in tested.items() if totals is None]:
            remarks.append(
                f"No backtest for {', '.join(untested)}: it needs four reported years in a row, with deaths."
            )
        if parts := [totals for totals in tested.values() if totals]:
            z = normal_quantile(confidence_level)
            frames += [_frame(counts.condition, totals, z) for totals in with_all_jurisdictions(parts)]
    return stacked(frames), list(dict.fromkeys(remarks))


def _backtest(counts: Counts, place: int, horizon: int, truncate: bool) -> Totals | None:
    reported = np.flatnonzero(~np.isnan(counts.population[place]).any(axis=(1, 2, 3)))
    reported = np.split(reported, np.flatnonzero(np.diff(reported) > 1) + 1)[-1]
    held_out = min(horizon, len(reported) - POOLED_YEARS)
    known, hidden = reported[:-held_out], reported[-held_out:]
    baseline = baseline_of(counts, place, known) if held_out > 0 else None
    if baseline is None:
        return None

    # Both methods are told the population that came to be, so that the error is theirs and not a projection's.
    populations = counts.population[place].sum(axis=2)
    even_shares = np.tile(np.append(1 / np.diff(counts.age_from), 0), (held_out, 1))
    forecast = carry_forward(baseline, populations[hidden], even_shares, Assumptions(truncate=truncate))
    all_ages = (counts.age_from >= counts.minimum_age)[None, :].astype(float)
    quantities = summed(forecast, all_ages)

    cases, people = counts.population[place, :, :, CASE].sum(axis=-1), populations @ all_ages[0]
    slope, intercept = np.polyfit(known, ratio(cases[known], people[known], otherwise=0), deg=1)
    trend = np.clip(intercept + slope * hidden[:, None], 0, 1) * people[hidden]
    quantities["trend_cases"] = with_total(trend, axis=1)[..., None]
    quantities["observed_cases"] = with_total(cases[hidden], axis=1)[..., None]
    has_sex = np.append(counts.has_sex[place], True)
    return Totals(counts.jurisdictions[place], int(counts.years[known[-1]]), counts.years[hidden], has_sex, quantities)


def _frame(condition: str, totals: Totals, z: float) -> pd.DataFrame:
    observed, forecast, trend = (
        totals.quantities[name][..., 0] for name in ("observed_cases", "prevalent_cases", "trend_cases")
    )
    lower, upper = totals.interval("prevalent_cases", z)
    columns = {
        "jurisdiction": totals.jurisdiction,
        "condition": condition,
        "base_year": totals.base_year,
        "jurisdiction_count": totals.jurisdiction_count,
        "observed_cases": observed,
        "forecast_cases": forecast,
        "ci_lower": lower[..., 0],
        "ci_upper": upper[..., 0],
        "forecast_error_percent": 100 * ratio(forecast - observed, observed),
        "trend_cases": trend,
        "trend_error_percent": 100 * ratio(trend - observed, observed),
        "note": notes({"No cases were observed, so there is no error in percent.": observed == 0}),
    }
    return long_frame({"year": totals.years, "sex": [*SEXES, "all"]}, columns, keep=totals.has_sex)
