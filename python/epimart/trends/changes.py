"""A fit's annual percent changes and their limits. The last axis has each segment, and then the average."""

import numpy as np
from scipy.special import ndtri, stdtrit

from epimart.trends.regression import Fit


def changes(fit: Fit, margins: np.ndarray) -> dict[str, np.ndarray]:
    """Columns with a row for each series and statistic. `margins` are those of the slopes."""
    slopes = np.einsum("sjy,sy->sj", influence(fit), fit.y)
    segments = np.arange(fit.joinpoints + 1)
    firsts, lasts = [*segments, 0], [*(segments + 1), -1]
    years, rates = fit.at_corners(fit.x), np.exp(fit.at_corners(fit.fitted))
    columns = {
        "statistic": np.where(np.append(segments, -1) < 0, "aapc", "apc"),
        "first_year": years[:, firsts],
        "last_year": years[:, lasts],
        "estimate": 100 * np.expm1(slopes),
        "ci_lower": 100 * np.expm1(slopes - margins),
        # Three years at a high level of confidence could overflow.
        "ci_upper": 100 * np.expm1(np.minimum(slopes + margins, 700)),
        "fitted_first_rate": rates[:, firsts],
        "fitted_last_rate": rates[:, lasts],
    }
    return {name: np.broadcast_to(values, slopes.shape).ravel() for name, values in columns.items()}


def influence(fit: Fit) -> np.ndarray:
    """[series, statistic, year] is how far the statistic's slope moves with that year's y."""
    return np.concatenate([fit.influence, np.einsum("sj,sjy->sy", _shares(fit), fit.influence)[:, None]], axis=1)


def independent_margins(fit: Fit, level: float, rounding_variance: np.ndarray | float = 0) -> np.ndarray:
    """NCI's parametric limits, from a separate line through each segment without its joinpoints.

    Rounded rates can fall on a line by chance, so the scatter is never taken to be less than the rounding's.
    """
    years = fit.x.shape[1]
    position, edges = np.arange(years), fit.corners[..., None]
    is_inside = ((position > edges[:, :-1]) | (edges[:, :-1] == 0)) & (
        (position < edges[:, 1:]) | (edges[:, 1:] == years - 1)
    )
    weights = fit.weights[:, None] * is_inside
    x, y = (
        values[:, None] - (weights * values[:, None]).sum(axis=2, keepdims=True) / weights.sum(axis=2, keepdims=True)
        for values in (fit.x, fit.y)
    )
    spread = (weights * x**2).sum(axis=2)
    slopes = (weights * x * y).sum(axis=2) / spread
    df = years - 3 * fit.joinpoints - 2
    scatter = (weights * (y - slopes[..., None] * x) ** 2).sum(axis=(1, 2)) / (df or np.nan)
    variances = np.maximum(scatter, (fit.weights * rounding_variance).mean(axis=1))[:, None] / spread
    t = stdtrit(df, (1 + level) / 2)
    average = (ndtri((1 + level) / 2) if fit.joinpoints else t) * np.sqrt((_shares(fit) ** 2 * variances).sum(axis=1))
    return np.column_stack([t * np.sqrt(variances), average])


def carried_over_margins(fit: Fit, level: float, rounding_variance: np.ndarray | float = 0) -> np.ndarray:
    """Limits where each year keeps the last one's error and adds its own, as a random walk does."""
    step_variances = np.diff(fit.x) * (1 / fit.weights[:, 1:] + 1 / fit.weights[:, :-1]) / 2
    # A step shifts all the years after it.
    leverage = influence(fit)[..., :0:-1].cumsum(axis=2)[..., ::-1]
    df = fit.x.shape[1] - 3 * fit.joinpoints - 2
    scatter = (np.diff(fit.y - fit.fitted) ** 2 / step_variances).sum(axis=1) / df
    scatter = np.maximum(scatter, (fit.weights * rounding_variance).mean(axis=1))
    variances = scatter[:, None] * np.einsum("sjy,sy->sj", leverage**2, step_variances)
    return stdtrit(df, (1 + level) / 2) * np.sqrt(variances)


def _shares(fit: Fit) -> np.ndarray:
    widths = np.diff(fit.at_corners(fit.x))
    return widths / widths.sum(axis=1, keepdims=True)
