"""Makes a study's covariates ready for the models: gaps filled, standardized, and the noise of claims allowed for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import logit

from epimart.errors import EpimartError
from epimart.small_area.part import Covariates

CLAIMS = "claims:"
FEWEST_RATES = 3


@dataclass(frozen=True)
class Source:
    """Where a covariate came from. One that could not be used has `unused`, the reason."""

    name: str
    year: int | None = None
    mean: float = np.nan
    deviation: float = np.nan
    filled: tuple[str, ...] = ()
    unused: str | None = None


def gather(
    names: Sequence[str], regions: pd.Series, given: pd.DataFrame, claims: pd.DataFrame
) -> tuple[Covariates, tuple[Source, ...]]:
    """`regions` has each area's, in the study's order. The tables are the study's rows of two models:
    int_small_area_covariates and int_small_area_claims."""
    sources, values, errors = [], [], []
    for name in names:
        table = claims if name.startswith(CLAIMS) else given
        rows = table[table["covariate"] == name]
        year = None if rows["year"].isna().all() else int(rows["year"].max())
        by_area = rows.dropna(subset="area").set_index("area").reindex(regions.index)
        if not name.startswith(CLAIMS):
            known, variances = by_area["value"].astype(float), pd.Series(0.0, regions.index)
        elif reason := _why_unused(rows, by_area):
            sources.append(Source(name, unused=reason))
            continue
        else:
            known, variances = _true_logits(by_area)
        filled = known.fillna(known.groupby(regions).transform("mean")).fillna(known.mean())
        mean, deviation = filled.mean(), np.sqrt(filled.var(ddof=0) + variances.mean())
        sources.append(Source(name, year, mean, deviation, tuple(known.index[known.isna()])))
        values.append((filled - mean) / deviation)
        errors.append(np.sqrt(variances) / deviation)
    used = tuple(source.name for source in sources if not source.unused)
    return Covariates(used, np.array(values), np.array(errors)) if used else Covariates(), tuple(sources)


def _why_unused(rows: pd.DataFrame, by_area: pd.DataFrame) -> str | None:
    if faults := rows["fault"].dropna().tolist():
        raise EpimartError(faults[0])
    if reasons := rows["unused"].dropna().tolist():
        return reasons[0]
    if _is_usable(by_area).sum() < FEWEST_RATES:
        return f"the release shows its rate in fewer than {FEWEST_RATES} of the areas"
    return None


def _is_usable(rates: pd.DataFrame) -> pd.Series:
    return rates["rate"].between(0, 1, inclusive="neither") & (rates["se"] > 0)


def _true_logits(rates: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """The mean and variance of each area's logit, were it free of noise. An area without a rate has only a variance.

    True logits are taken as normal, with flat priors on their mean and their deviation, which a grid sums over.
    """
    usable = rates[_is_usable(rates)]
    rate = usable["rate"].to_numpy(float)
    seen, noise = logit(rate), (usable["se"].to_numpy(float) / (rate * (1 - rate))) ** 2
    between = np.linspace(0.01, 4, 400)[:, None] ** 2 * (seen.var() + noise.min())
    precisions = 1 / (between + noise)
    total = precisions.sum(axis=1, keepdims=True)
    center = (precisions * seen).sum(axis=1, keepdims=True) / total
    fit = ((np.log(precisions) - precisions * (seen - center) ** 2).sum(axis=1, keepdims=True) - np.log(total)) / 2
    weights = np.exp(fit - fit.max()) / np.exp(fit - fit.max()).sum()
    trust = between * precisions
    means = center + trust * (seen - center)
    mean = (weights * means).sum(axis=0)
    variance = (weights * (trust * noise + (means - mean) ** 2)).sum(axis=0)
    return (
        pd.Series(mean, usable.index).reindex(rates.index),
        pd.Series(variance, usable.index).reindex(rates.index, fill_value=(weights * between).sum()),
    )
