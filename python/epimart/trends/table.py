"""The trend of every series of standardized rates, exact or as released."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from epimart.trends.changes import carried_over_margins, changes, independent_margins, influence
from epimart.trends.regression import FEWEST_YEARS, chosen_fits

SERIES_COLUMNS = {
    **dict.fromkeys(["jurisdiction", "condition", "sex"], "text"),
    **dict.fromkeys(["age_from", "age_to"], "integer"),
    **dict.fromkeys(["age_group", "measure", "case_status"], "text"),
}
TREND_COLUMNS = {
    **SERIES_COLUMNS,
    "statistic": "text",
    **dict.fromkeys(["first_year", "last_year"], "integer"),
    **dict.fromkeys(["estimate", "ci_lower", "ci_upper", "fitted_first_rate", "fitted_last_rate"], "double"),
    **dict.fromkeys(["per", "joinpoints", "years_fitted"], "integer"),
    **dict.fromkeys(["note", "warning"], "text"),
}
RELEASED_TREND_COLUMNS = TREND_COLUMNS | dict.fromkeys(["is_suppressed", "is_unreliable"], "boolean")
CARRIED_OVER = "The limits allow for a year's cases being mostly those of the year before."
# Old cases go on being found long after the run-in: as new ones, and as a rise in prevalence.
SETTLED_AFTER_YEARS = 10
UNSETTLED = {
    ("incidence", -1): "Part of this fall may be old cases that passed for new in the first years of records.",
    ("prevalence", 1): "Part of this rise may be old cases that were still being found in the first years of records.",
}


def trends(rates: pd.DataFrame, confidence_level: float) -> pd.DataFrame:
    """From rows like those of int_trend_rates. Released ones also have rounded_to, is_suppressed and is_unreliable."""
    if rates.empty:
        return pd.DataFrame()
    exact = {"rounded_to": 0.0, "is_suppressed": False, "is_unreliable": False}
    rates = rates.assign(**{name: value for name, value in exact.items() if name not in rates})
    rates = rates.sort_values(["series", "year"], ignore_index=True)
    whole = rates[~rates["is_partial"]]
    series = _described(rates, whole)
    fitted = _fitted(whole[whole["series"].isin(series.index[series["is_fitted"]])], confidence_level)
    unfitted = series.loc[~series["is_fitted"], ["first_year", "last_year"]].assign(statistic="aapc").reset_index()
    rows = pd.concat([*fitted, unfitted], ignore_index=True)
    rows = rows.join(series.drop(columns=["first_year", "last_year"]), on="series")
    rows = rows.sort_values(["series", "statistic", "first_year"], ignore_index=True)
    rows = rows.reindex(columns=["series", *RELEASED_TREND_COLUMNS])
    starts = pd.MultiIndex.from_frame(rows[["series", "first_year"]])
    earlier_years = rates.set_index(["series", "year"])["earlier_years"].astype(float).reindex(starts).to_numpy()
    for (measure, sign), sentence in UNSETTLED.items():
        applies = (rows["measure"] == measure) & (sign * rows["estimate"] > 0) & (earlier_years < SETTLED_AFTER_YEARS)
        rows["note"] = rows["note"].mask(applies, (rows["note"] + " ").fillna("") + sentence)
    return rows.drop(columns="series")


def _described(rates: pd.DataFrame, whole: pd.DataFrame) -> pd.DataFrame:
    """One row per series, with whether it can be fitted and its note."""
    series = rates.drop_duplicates("series").set_index("series")[[*SERIES_COLUMNS, "per", "warning"]]
    years = whole.groupby("series")["year"].agg(first_year="min", last_year="max", count="size").reindex(series.index)

    def in_any_year(rows: pd.DataFrame, holds: pd.Series) -> np.ndarray:
        return series.index.isin(rows["series"][holds.fillna(False).to_numpy(bool)])

    is_short = ~(years["count"] >= FEWEST_YEARS).to_numpy()
    # Fitting the other years alone would leave out the lowest rates, and bend the trend.
    is_suppressed = in_any_year(whole, whole["is_suppressed"]) & ~is_short
    has_zero = in_any_year(whole, ~(whole["estimate"] > 0) | ~(whole["se"] > 0)) & ~is_short & ~is_suppressed
    is_fitted = ~(is_short | is_suppressed | has_zero)
    sentences = {
        f"No trend: it takes {FEWEST_YEARS} whole years.": is_short,
        "No trend: a year's rate is withheld.": is_suppressed,
        "No trend: a year's rate is 0, or has nobody in its denominator.": has_zero,
        "Partial years are left out.": in_any_year(rates, rates["is_partial"]),
        CARRIED_OVER: is_fitted & (series["measure"] == "prevalence").to_numpy(),
    }
    note = ("Warning: " + series["warning"].astype("str") + ". ").fillna("")
    for sentence, applies in sentences.items():
        note += np.where(applies, f"{sentence} ", "")
    is_unreliable = in_any_year(whole, whole["is_unreliable"]) | series["warning"].notna()
    return series.assign(
        first_year=years["first_year"],
        last_year=years["last_year"],
        is_fitted=is_fitted,
        years_fitted=years["count"].where(is_fitted),
        note=note.str.strip().where(note != ""),
        warning=series["warning"].astype("str"),
        is_suppressed=is_suppressed,
        is_unreliable=is_unreliable.astype("boolean").where(~is_suppressed),
    )


def _fitted(rates: pd.DataFrame, level: float) -> Iterator[pd.DataFrame]:
    for length, own in rates.groupby(rates.groupby("series")["year"].transform("size")):
        series, x, rate, se, step = (
            own[name].fillna(0).to_numpy(float).reshape(-1, length)
            for name in ["series", "year", "estimate", "se", "rounded_to"]
        )
        is_prevalence = (own["measure"] == "prevalence").to_numpy()[::length, None]
        rounding_error = -np.log1p(-step / rate / 2)
        # A precise rate's step is at most half its error, and passes for noise. A coarser one can itself make a trend.
        coarse_error = np.where(step > 0.51 * se, rounding_error, 0)
        for chosen, fit in chosen_fits(x, np.log(rate), (rate / se) ** 2):
            variance = rounding_error[chosen] ** 2 / 3
            margins = np.maximum(
                independent_margins(fit, level, variance),
                is_prevalence[chosen] * carried_over_margins(fit, level, variance),
            )
            margins += np.einsum("sjy,sy->sj", np.abs(influence(fit)), coarse_error[chosen])
            own_series = series[chosen, 0].astype(int).repeat(fit.joinpoints + 2)
            yield pd.DataFrame(changes(fit, margins) | {"series": own_series, "joinpoints": fit.joinpoints})
