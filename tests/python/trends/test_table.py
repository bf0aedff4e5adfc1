"""Many series at once: their notes, their limits' coverage, and the released ones."""

import numpy as np
import pandas as pd
import pytest

from epimart.trends import fit_joinpoints
from epimart.trends.table import CARRIED_OVER, SERIES_COLUMNS, trends
from illness_and_death import simulate

FIGURES = ["first_year", "last_year", "estimate", "ci_lower", "ci_upper"]


def rate_rows(estimate, se, measure="incidence", **columns):
    """From series × years. Each series is a jurisdiction, and other columns are broadcast."""
    estimate = np.atleast_2d(estimate).astype(float)
    series, year = np.indices(estimate.shape)
    columns = {"series": series, "year": 2000 + year, "estimate": estimate, "se": se, "is_partial": False} | columns
    columns.setdefault("earlier_years", np.nan)
    rows = pd.DataFrame({name: np.broadcast_to(values, estimate.shape).ravel() for name, values in columns.items()})
    labels = dict.fromkeys([*SERIES_COLUMNS, "per"]) | {"jurisdiction": rows["series"], "measure": measure}
    return rows.assign(**labels, warning=rows.get("warning"))


def test_series_of_any_length_are_fitted_as_they_would_be_alone():
    random = np.random.default_rng(0)
    rates = np.exp(random.normal(0, 0.05, (40, 18)).cumsum(axis=1))
    rows = rate_rows(rates, random.uniform(0.01, 0.03, rates.shape), is_partial=random.random(rates.shape) < 0.2)
    table = trends(rows.sample(frac=1, random_state=0), 0.95)
    assert table["joinpoints"].nunique() > 2
    for name, own in rows.groupby("jurisdiction"):
        whole, found = own[~own["is_partial"]], table[table["jurisdiction"] == name]
        alone = fit_joinpoints(whole["year"], whole["estimate"], whole["se"]).sort_values(["statistic", "first_year"])
        assert found[FIGURES].to_numpy() == pytest.approx(alone[FIGURES].to_numpy())
        assert (found["years_fitted"] == len(whole)).all()
        assert ((found["note"] == "Partial years are left out.") == own["is_partial"].any()).all()


def test_the_fitted_rates_are_the_lines_ends():
    table = trends(rate_rows([10, 20, 40, 80, 40, 20, 10, 5], 1), 0.95)
    ends = table[["first_year", "last_year", "fitted_first_rate", "fitted_last_rate"]].to_numpy()
    assert ends == pytest.approx(np.array([[2000, 2007, 10, 5], [2000, 2003, 10, 80], [2003, 2007, 80, 5]]))


@pytest.mark.parametrize(
    ("rates", "columns", "note"),
    [
        ([5], {}, "No trend: it takes 3 whole years."),
        (
            [5, 6, 7],
            {"is_partial": [False, False, True]},
            "No trend: it takes 3 whole years. Partial years are left out.",
        ),
        ([5, 6, 7], {"is_partial": True}, "No trend: it takes 3 whole years. Partial years are left out."),
        ([5, 0, 7, 8], {}, "No trend: a year's rate is 0, or has nobody in its denominator."),
        ([5, None, 7, 8], {}, "No trend: a year's rate is 0, or has nobody in its denominator."),
        ([5, None, 7, 8], {"is_suppressed": [False, True, False, False]}, "No trend: a year's rate is withheld."),
        ([5, 6], {"warning": "odd"}, "Warning: odd. No trend: it takes 3 whole years."),
    ],
)
def test_a_series_without_a_trend_has_one_row_that_says_why(rates, columns, note):
    (row,) = trends(rate_rows(rates, 1, **columns), 0.95).to_dict("records")
    assert (row["statistic"], row["note"], row["is_suppressed"]) == ("aapc", note, "withheld" in note)
    assert pd.isna([row[name] for name in ["estimate", "ci_lower", "ci_upper", "fitted_first_rate"]]).all()


def test_a_zero_in_a_partial_year_does_not_cost_the_trend():
    table = trends(rate_rows([4, 8, 16, 0], 1, is_partial=[False, False, False, True]), 0.95)
    assert table[FIGURES[:3]].to_numpy() == pytest.approx(np.array([[2000, 2002, 100]] * 2))


@pytest.mark.parametrize("measure", ["incidence", "prevalence"])
@pytest.mark.parametrize(
    ("rates", "se", "step"),
    [([6.0, 6.2, 6.4], 0.5, 0.2), ([6.2] * 10 + [6.3] * 10, 0.01, 0.1), ([6.0] * 8, 0.5, 0.2)],
)
def test_rounding_alone_makes_no_trend_and_no_certainty(rates, se, step, measure):
    table = trends(rate_rows(rates, se, measure, rounded_to=step), 0.95)
    assert (table["ci_lower"] < -0.01).all()
    assert (table["ci_upper"] > 0.01).all()


@pytest.mark.parametrize(
    ("measure", "earlier_years", "noted"),
    [
        ("incidence", 3, [("aapc", 2000), ("apc", 2000)]),
        ("prevalence", 3, [("apc", 2004)]),
        ("prevalence", 6, []),
        ("incidence", 10, []),
        ("incidence", np.nan, []),
        ("mortality", 3, []),
    ],
)
def test_a_change_that_the_start_of_the_records_could_make_says_so(measure, earlier_years, noted):
    table = trends(rate_rows([16, 8, 4, 2, 1, 2, 4, 8], 0.1, measure, earlier_years=earlier_years + np.arange(8)), 0.95)
    rows = table[table["note"].str.contains("old cases", na=False)]
    assert list(zip(rows["statistic"], rows["first_year"], strict=True)) == noted


def test_the_limits_follow_the_confidence_level():
    rows = rate_rows([5, 7, 6, 9, 8], 1)
    wide, narrow = (
        np.log1p(trends(rows, level).loc[0, ["estimate", "ci_upper"]].astype(float) / 100) for level in (0.95, 0.8)
    )
    # Student's quantiles with 3 degrees of freedom.
    assert np.diff(wide) / np.diff(narrow) == pytest.approx(3.1824 / 1.6377, rel=1e-4)


@pytest.mark.parametrize("years", [8, 20])
def test_coverage_where_nothing_changes(years):
    """With `-s`, this prints the table of docs/trends.md."""
    counts = simulate(200_000, years, populations=2000, seed=years)

    def coverage(measure, taken_as, is_rounded=False):
        rates, se = counts.standardized(measure)
        step = se.mean() / 2 * is_rounded
        rows = rate_rows(np.round(rates / step) * step if step else rates, se, taken_as, rounded_to=step)
        table = trends(rows, 0.95)
        assert ((table["note"] == CARRIED_OVER) == (taken_as == "prevalence")).all()
        covers = ((table["ci_lower"] <= 0) & (table["ci_upper"] >= 0)).groupby(table["statistic"]).mean()
        print(f"\n{years} years of {measure} as {taken_as}, rounded {is_rounded}: {covers.round(3).to_dict()}", end="")
        return covers

    for covers in coverage("incidence", "incidence"), coverage("mortality", "mortality"):
        assert 0.93 < covers["aapc"] < 0.97
        assert covers["apc"] > 0.87
    assert coverage("prevalence", "incidence")["aapc"] < 0.7
    for covers in coverage("prevalence", "prevalence"), coverage("prevalence", "prevalence", is_rounded=True):
        assert 0.94 < covers["aapc"] < 0.998
        assert covers["apc"] > 0.9
