"""The figures by which Step II judges a candidate model."""

from dataclasses import dataclass

import numpy as np

from epimart.risk_groups.discrimination import c_index, delong_test
from epimart.risk_groups.flowchart import Candidate, FitComparison
from epimart.risk_groups.logistic import Fit
from epimart.risk_groups.population import Population, class_risks
from epimart.risk_groups.sample import Groups, Sample
from epimart.risk_groups.settings import Settings
from epimart.risk_groups.significance import compare_nested


@dataclass(frozen=True)
class Residuals:
    observed: np.ndarray
    fitted: np.ndarray
    pearson: np.ndarray


def describe_candidate(sample: Sample, fit: Fit, population: Population, settings: Settings) -> Candidate:
    groups, combinations = fit.groups, sample.combinations(fit.variables)
    sparse_groups = combinations - int((groups.respondents >= settings.sparse_below).sum())
    counts = population.counts[population.base_period()]
    cases, errors = class_risks(sample, fit, population)[0].cases(counts[counts.any(axis=1)])
    return Candidate(
        variables=fit.variables,
        outcomes_per_variable=groups.cases.sum() / len(fit.variables),
        risk_groups=combinations,
        sparse_groups_percent=100 * sparse_groups / combinations,
        auc=c_index(fit.risks(groups.codes)[0], groups.cases, groups.respondents - groups.cases),
        area_cases=cases,
        area_rse_percent=100 * errors / cases,
    )


def residuals(sample: Sample, fit: Fit, groups: Groups) -> Residuals:
    """Over groups as fine as the model's or finer. Each group's size is Kish's effective one, as weights vary."""
    observed, fitted = groups.case_weight / groups.weight, fit.risks(groups.codes)[0]
    effective_size = groups.weight**2 / np.bincount(groups.of_cell[sample.cell], sample.weight**2)
    return Residuals(observed, fitted, (observed - fitted) / np.sqrt(fitted * (1 - fitted) / effective_size))


def compare_fits(
    sample: Sample, larger: Fit, smaller: Fit, groups: Groups, variance: str, settings: Settings
) -> FitComparison:
    """C.1's three indications, with both models' residuals taken over the same groups."""
    test = compare_nested(sample, larger, smaller, variance, settings.design_df)
    of_larger, of_smaller = residuals(sample, larger, groups), residuals(sample, smaller, groups)
    z, log_p = delong_test(of_larger.fitted, of_smaller.fitted, groups.cases, groups.respondents - groups.cases)
    outlying = [100 * float(np.mean(np.abs(r.pearson) > settings.residual_limit)) for r in (of_larger, of_smaller)]
    return FitComparison(str(test), test.log_p, z, log_p, *outlying)
