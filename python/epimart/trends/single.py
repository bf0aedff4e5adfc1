"""The public fit of one series."""

from numbers import Integral

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epimart.errors import EpimartError
from epimart.trends.changes import changes, independent_margins
from epimart.trends.grid import MOST_PLACEMENTS, fewest_years, placements
from epimart.trends.regression import FEWEST_YEARS, best_fits, chosen_fits

COLUMNS = ["statistic", "first_year", "last_year", "estimate", "ci_lower", "ci_upper"]


def fit_joinpoints(
    years: ArrayLike, rates: ArrayLike, standard_errors: ArrayLike | None = None, joinpoints: int | None = None
) -> pd.DataFrame:
    """A row for each segment's annual percent change (`apc`) and one for the average (`aapc`), with 95% limits.

    Without `standard_errors`, the logarithms of the rates weigh alike. `joinpoints` is how many to place, and
    without it the weighted BIC chooses. Years may have gaps, and come in any order.
    """
    x = _numbers("years", years)
    if not np.isfinite(x).all() or len(np.unique(x)) < len(x):
        raise EpimartError(
            "fit_joinpoints: years has a missing or repeated value. Give one series, with a rate a year."
        )
    values = _positive("rates", rates, x)
    weights = (
        np.ones(len(x)) if standard_errors is None else (values / _positive("standard_errors", standard_errors, x))
    )
    _check_length(len(x), joinpoints)

    x, y, weights = (column[None, np.argsort(x)] for column in (x, np.log(values), weights**2))
    fit = next(chosen_fits(x, y, weights))[1] if joinpoints is None else best_fits(x, y, weights, joinpoints)[-1]
    rows = pd.DataFrame(changes(fit, independent_margins(fit, 0.95)))[COLUMNS]
    return rows if (x % 1).any() else rows.astype({"first_year": int, "last_year": int})


def _numbers(name: str, values: ArrayLike) -> np.ndarray:
    try:
        return pd.Series(values).to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError):
        raise EpimartError(f"fit_joinpoints: {name} is not a list of numbers. Give one number a year.") from None


def _positive(name: str, values: ArrayLike, years: np.ndarray) -> np.ndarray:
    numbers = _numbers(name, values)
    if len(numbers) != len(years):
        raise EpimartError(f"fit_joinpoints: {name} has {len(numbers)} values for {len(years)} years. Give one a year.")
    for bad in np.flatnonzero(~(np.isfinite(numbers) & (numbers > 0))):
        raise EpimartError(
            f"fit_joinpoints: {name} has {numbers[bad]:g} in {years[bad]:g}, and the fit needs values above 0. "
            "Pool years or groups until each has some events."
        )
    return numbers


def _check_length(years: int, joinpoints: int | None) -> None:
    if joinpoints is not None and (not isinstance(joinpoints, Integral) or joinpoints < 0):
        raise EpimartError(
            f"fit_joinpoints: joinpoints is {joinpoints!r}. Give how many to place, from 0, or None to have it chosen."
        )
    if years < (needed := max(FEWEST_YEARS, fewest_years(joinpoints or 0))):
        cure = "Ask for fewer joinpoints." if joinpoints else "Give a longer series."
        raise EpimartError(f"fit_joinpoints: this fit needs {needed} years, and there are {years}. {cure}")
    if max(placements(years, k) for k in range((joinpoints or 0) + 1)) > MOST_PLACEMENTS:
        raise EpimartError(
            f"fit_joinpoints: {joinpoints} joinpoints in {years} years have too many placements to try. Ask for fewer."
        )
