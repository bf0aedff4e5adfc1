"""The fit of one series, against NCI's Joinpoint program and a plain search."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.stats import linregress, t

from epimart.errors import EpimartError
from epimart.trends import fit_joinpoints
from epimart.trends.grid import most_joinpoints
from epimart.trends.regression import best_fits, penalty_weight, weighted_bic

FIGURES = ["first_year", "last_year", "estimate", "ci_lower", "ci_upper"]
YEARS = np.arange(2000, 2020)


def recorded(public_data, name):
    return pd.read_csv(public_data / "expected" / "trends" / f"{name}.csv")


def test_fifty_series_of_overdose_deaths_have_ncis_printed_digits(public_data):
    segments, averages = (
        recorded(public_data, f"overdose_{name}").set_index("series") for name in ["segments", "aapc"]
    )
    same_choice = 0
    for name, series in recorded(public_data, "overdose_series").groupby("series"):
        rows = fit_joinpoints(series["year"], series["rate"], series["se"], averages.loc[name, "joinpoints"])
        expected = np.vstack(
            [
                table.loc[[name], ["year_from", "year_to", change, f"{change}_lower", f"{change}_upper"]]
                for table, change in [(segments, "apc"), (averages, "aapc")]
            ]
        )
        assert rows[FIGURES].to_numpy() == pytest.approx(expected, abs=0.00051), name
        same_choice += len(fit_joinpoints(series["year"], series["rate"], series["se"])) == len(rows)
    # The program chose these by its permutation test.
    assert same_choice == 43


def test_the_weighted_bic_of_ncis_sample_is_the_programs(public_data):
    series, selection, trends = (
        recorded(public_data, f"nci_sample_{name}") for name in ["series", "selection", "trends"]
    )
    x, rate, se = (series[name].to_numpy(float)[None] for name in ["year", "rate", "se"])
    fits = best_fits(x, np.log(rate), (rate / se) ** 2, 4)
    # Its rates were printed to two decimals.
    assert [fit.sse[0] for fit in fits] == pytest.approx(selection["sse"], rel=0.0025)
    assert [penalty_weight(fit)[0] for fit in fits[1:]] == pytest.approx(list(selection["weight"][1:]), abs=0.001)
    assert weighted_bic(fits)[:, 0] == pytest.approx(selection["wbic"], abs=0.002)
    rows = fit_joinpoints(series["year"], series["rate"], series["se"])
    expected = trends[:3][["year_from", "year_to", "estimate", "parametric_lower", "parametric_upper"]]
    assert list(rows) == ["statistic", *FIGURES]
    assert list(rows["statistic"]) == ["apc", "apc", "aapc"]
    assert rows[FIGURES].to_numpy() == pytest.approx(expected.to_numpy(), abs=0.002)


@pytest.mark.parametrize(("years", "joinpoints"), [(5, 1), (9, 2), (14, 3), (17, 4)])
def test_the_search_finds_what_a_regression_at_every_placement_does(years, joinpoints):
    random = np.random.default_rng(years)
    x = 1990.0 + random.integers(1, 4, (8, years)).cumsum(axis=1)
    y, weights = random.normal(size=x.shape).cumsum(axis=1), random.lognormal(0, 2, x.shape)
    fit = best_fits(x, y, weights, joinpoints)[-1]
    allowed = [own for own in combinations(range(2, years - 2), joinpoints) if (np.diff(own) >= 3).all()]
    for row in range(len(x)):
        errors = {}
        for own in allowed:
            design = np.column_stack([np.ones(years), *(np.maximum(x[row] - x[row, at], 0) for at in (0, *own))])
            root = np.sqrt(weights[row])
            errors[own] = np.linalg.lstsq(design * root[:, None], y[row] * root)[1][0]
        assert tuple(fit.corners[row, 1:-1]) == min(errors, key=errors.get)
        assert fit.sse[row] == pytest.approx(min(errors.values()))


def test_a_straight_line_has_the_limits_of_a_plain_regression_in_any_order():
    years, rates = [2004, 2001, 2002, 2007, 2000], [6.1, 5.2, 5.9, 7.4, 5.0]
    line = linregress(years, np.log(rates))
    expected = 100 * np.expm1(line.slope + np.array([0, -1, 1]) * t.ppf(0.975, 3) * line.stderr)
    assert fit_joinpoints(years, rates)[FIGURES].to_numpy() == pytest.approx(np.array([[2000, 2007, *expected]] * 2))


@pytest.mark.parametrize(
    ("rates", "expected"),
    [
        (np.full(20, 7.0), [[2000, 2019, 0]]),
        (3 * 1.04 ** np.arange(20), [[2000, 2019, 4]]),
        (
            1.05 ** np.minimum(YEARS - 2008, 0) * 0.98 ** np.maximum(YEARS - 2008, 0),
            [[2000, 2008, 5], [2008, 2019, -2]],
        ),
    ],
)
def test_a_series_without_noise_gets_only_its_own_joinpoints(rates, expected):
    segments = fit_joinpoints(YEARS, rates, rates / 50).query("statistic == 'apc'")
    assert segments[FIGURES[:3]].to_numpy() == pytest.approx(np.array(expected), abs=1e-9)


def test_the_most_joinpoints_are_ncis_until_the_search_grows_too_long():
    lengths = [3, 6, 7, 11, 12, 16, 17, 21, 22, 36, 37, 43, 44, 100]
    assert [most_joinpoints(years) for years in lengths] == [0, 0, 1, 1, 2, 2, 3, 3, 4, 6, 7, 7, 6, 3]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2], [1, 2]), "needs 3 years, and there are 2"),
        (([], []), "needs 3 years, and there are 0"),
        (([1, 2, 3], [1, 0, 2]), "rates has 0 in 2"),
        (([1, 2, 3], [1, None, 2]), "rates has nan in 2"),
        (([1, 2, 3], [1, 2, 2], [1, 1, 0]), "standard_errors has 0 in 3"),
        (([1, 2, 3], [1, 2]), "rates has 2 values for 3 years"),
        (([1, 2, 2], [1, 2, 3]), "repeated"),
        ((["2001/02", "2002/03", "2003/04"], [1, 2, 3]), "years is not a list of numbers"),
        ((YEARS[:7], YEARS[:7], None, 2), "needs 8 years, and there are 7. Ask for fewer"),
        ((YEARS, YEARS, None, [2008]), "how many to place"),
        ((YEARS, YEARS, None, -1), "how many to place"),
        ((range(1, 90), range(1, 90), None, 7), "too many placements"),
    ],
)
def test_a_series_that_cannot_be_fitted_is_refused(arguments, message):
    with pytest.raises(EpimartError, match=message):
        fit_joinpoints(*arguments)
