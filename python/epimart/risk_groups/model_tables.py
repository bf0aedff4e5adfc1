"""Fitted models as the rows of their marts."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr

from epimart.risk_groups.candidates import residuals
from epimart.risk_groups.estimates import with_interval
from epimart.risk_groups.flowchart import Candidate
from epimart.risk_groups.logistic import Fit
from epimart.risk_groups.sample import Groups, Sample


def model_row(candidate: Candidate, fit: Fit, entry_log_p: float) -> dict[str, Any]:
    return {
        "size": len(fit.variables),
        "variables": ";".join(fit.variables),
        "entry_p_value": math.exp(entry_log_p),
        "entry_log10_p_value": entry_log_p / math.log(10),
        "risk_groups": float(candidate.risk_groups),
        "outcomes_per_variable": candidate.outcomes_per_variable,
        "sparse_groups_percent": candidate.sparse_groups_percent,
        "max_rse_percent": candidate.max_rse_percent,
        "modifiable_variables": candidate.modifiable_variables,
        "auc": candidate.auc,
        "household_correlation": fit.correlation,
    }


def coefficient_table(sample: Sample, fit: Fit, critical_value: float, degrees_of_freedom: float) -> pd.DataFrame:
    errors = np.sqrt(np.maximum(np.diag(fit.covariance), 0))
    fitted = dict(zip(fit.terms, zip(fit.coefficients[1:], errors[1:], strict=True), strict=True))
    totals = fit.groups.respondents.sum(), fit.groups.cases.sum()
    rows: list[tuple[Any, ...]] = [("(intercept)", "all", False, *totals, fit.coefficients[0], errors[0], None)]
    for variable in fit.variables:
        groups = sample.groups([variable])
        for code, category in enumerate(sample.categories[variable]):
            is_reference = code == sample.reference(variable)
            if is_reference:
                values: tuple[Any, ...] = (0.0, np.nan, "The reference category.")
            elif (variable, code) in fitted:
                values = (*fitted[variable, code], None)
            else:
                values = (np.nan, np.nan, "Earlier variables determine this category, so it has no coefficient.")
            rows.append((variable, category, is_reference, groups.respondents[code], groups.cases[code], *values))
    names = ["variable", "category", "is_reference", "respondents", "respondent_cases", "coefficient", "se", "note"]
    table = pd.DataFrame(rows, columns=names)
    return table.assign(
        term=table.index + 1,
        odds_ratio=np.exp(table["coefficient"]),
        ci_lower=np.exp(table["coefficient"] - critical_value * table["se"]),
        ci_upper=np.exp(table["coefficient"] + critical_value * table["se"]),
        p_value=2 * stdtr(degrees_of_freedom, -(table["coefficient"] / table["se"]).abs()),
    )


def risk_table(sample: Sample, fit: Fit, critical_value: float) -> pd.DataFrame:
    shape = [len(sample.categories[variable]) for variable in fit.variables]
    codes = dict(zip(fit.variables, np.indices(shape).reshape(len(shape), -1), strict=True))
    count = math.prod(shape)
    observed = np.ravel_multi_index(tuple(fit.groups.codes.values()), shape)
    respondents = np.bincount(observed, fit.groups.respondents, count)
    risk, gradient = fit.risks(codes)
    error = np.sqrt(np.maximum(((gradient @ fit.covariance) * gradient).sum(axis=1), 0))
    table = pd.DataFrame(
        {
            "term": np.arange(count),
            "risk_group": sample.labels(codes),
            "respondents": respondents,
            "respondent_cases": np.bincount(observed, fit.groups.cases, count),
            **with_interval(risk, error, critical_value),
            "note": None,
        }
    )
    table.loc[respondents == 0, "note"] = "No respondent is in this group."
    table.loc[np.isnan(risk), "note"] = "No respondent is in this group, and the model cannot tell its risk."
    return table


def residual_table(sample: Sample, fit: Fit, groups: Groups, is_final: bool) -> pd.DataFrame:
    found = residuals(sample, fit, groups)
    return pd.DataFrame(
        {
            "size": len(fit.variables),
            "term": np.arange(len(groups.weight)),
            "risk_group": sample.labels(groups.codes),
            "is_final": is_final,
            "respondents": groups.respondents,
            "respondent_cases": groups.cases,
            "observed": 100 * found.observed,
            "fitted": 100 * found.fitted,
            "residual": found.pearson,
        }
    )
