"""Weighted logistic regression on risk groups, with one of three covariances."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit, log_expit
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM

from epimart.risk_groups.design import sum_rows
from epimart.risk_groups.gee import NoConvergenceError, fit_exchangeable
from epimart.risk_groups.replicates import Replicates
from epimart.risk_groups.sample import Codes, Groups, Sample

MAX_ITERATIONS = 30
# A risk of 1 in 10⁸, or as near to 1, comes only from a coefficient on its way to infinity.
MAX_LOG_ODDS = 18.4

Term = tuple[str, int]


class FitError(Exception):
    """No number from this fit may be used."""


@dataclass(frozen=True)
class Fit:
    """The coefficients are the intercept's and then those of `terms`, each a variable and a category's code.

    `aliased` terms repeat earlier ones in this sample and have no coefficient; `aliases` expresses them in the others.
    """

    variables: tuple[str, ...]
    groups: Groups
    terms: list[Term]
    aliased: list[Term]
    aliases: np.ndarray
    coefficients: np.ndarray
    covariance: np.ndarray
    plain_covariance: np.ndarray
    deviance: float
    correlation: float | None

    def risks(self, codes: Codes) -> tuple[np.ndarray, np.ndarray]:
        """Each group's risk and its gradient in the coefficients; NaN where the sample cannot determine it."""
        matrix = _indicators(codes, self.terms)
        risk = expit(matrix @ self.coefficients)
        risk[(np.abs(matrix @ self.aliases - _indicators(codes, self.aliased)[:, 1:]) > 1e-6).any(axis=1)] = np.nan
        return risk, matrix * (risk * (1 - risk))[:, None]


def fit_model(sample: Sample, variables: Sequence[str], variance: str, smaller: Fit | None = None) -> Fit:
    """`smaller`, a fit of the leading variables, gives the starting values."""
    _refuse_pure_categories(sample, variables)
    groups = sample.groups(variables)
    all_terms = [
        (variable, code)
        for variable in variables
        for reference in [sample.reference(variable)]
        for code in range(len(sample.categories[variable]))
        if code != reference
    ]
    full_matrix = _indicators(groups.codes, all_terms)
    independent, aliases = _independent_columns(full_matrix)
    matrix = full_matrix[:, independent]
    start = None if smaller is None else np.pad(smaller.coefficients, (0, matrix.shape[1] - len(smaller.coefficients)))
    coefficients = _maximize_likelihood(matrix, groups, start)

    log_odds = matrix @ coefficients
    risk = expit(log_odds)
    deviance = -2 * (
        groups.case_weight @ log_expit(log_odds) + (groups.weight - groups.case_weight) @ log_expit(-log_odds)
    )
    covariance = plain = np.linalg.inv((matrix.T * (groups.weight * risk * (1 - risk))) @ matrix)
    correlation = None
    if variance == "design":
        if isinstance(sample.design, Replicates):
            covariance = sample.design.spread(coefficients, _refit(sample, groups, matrix, coefficients, plain))
        else:
            group = groups.of_cell[sample.cell]
            score = sample.weight * (sample.outcome - risk[group])
            covariance = plain @ sample.design.covariance(group, score, matrix) @ plain
    elif variance == "gee":
        try:
            coefficients, covariance, correlation = fit_exchangeable(
                matrix, groups.of_cell[sample.cell], sample.outcome, sample.weight, sample.household, coefficients
            )
        except (NoConvergenceError, np.linalg.LinAlgError) as error:
            raise FitError(f"the GEE fit does not converge: {error}") from None
    terms = [term for term, kept in zip(all_terms, independent[1:], strict=True) if kept]
    aliased = [term for term in all_terms if term not in terms]
    return Fit(
        tuple(variables), groups, terms, aliased, aliases, coefficients, covariance, plain, float(deviance), correlation
    )


def _refit(sample: Sample, groups: Groups, matrix: np.ndarray, fitted: np.ndarray, plain: np.ndarray) -> np.ndarray:
    """Each replicate's coefficients, as a column. All take Newton's steps at once, with the full sample's curvature."""
    cells = np.arange(len(groups.of_cell))
    weight, case_weight = (sum_rows(groups.of_cell, cells, np.ones(len(cells)), one) for one in sample.replicated_cells)
    if len(emptied := np.flatnonzero((matrix.T @ weight <= 0).any(axis=0))):
        raise FitError(f"with replicate weight {emptied[0] + 1}, a category has nobody in it")
    coefficients = np.tile(fitted[:, None], weight.shape[1])
    scores, moving = matrix.T @ case_weight, np.arange(weight.shape[1])
    for _ in range(MAX_ITERATIONS):
        steps = plain @ (scores[:, moving] - matrix.T @ (weight[:, moving] * expit(matrix @ coefficients[:, moving])))
        coefficients[:, moving] += steps
        moving = moving[~(np.abs(steps).max(axis=0) < 1e-8)]
    # Those that are too unlike the full sample for that are fitted on their own.
    for replicate in moving:
        kept = weight[:, replicate] > 0
        own = replace(groups, weight=weight[kept, replicate], case_weight=case_weight[kept, replicate])
        try:
            coefficients[:, replicate] = _maximize_likelihood(matrix[kept], own, fitted)
        except (FitError, np.linalg.LinAlgError) as error:
            raise FitError(f"with replicate weight {replicate + 1}, {error}") from None
    return coefficients


def _indicators(codes: Codes, terms: Sequence[Term]) -> np.ndarray:
    # The model without variables has one group.
    count = max(map(len, codes.values()), default=1)
    return np.column_stack([np.ones(count), *(codes[variable] == code for variable, code in terms)])


def _independent_columns(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which columns add to those before them, and the others as combinations of these."""
    gram = matrix.T @ matrix
    remainder = gram.copy()
    kept = np.zeros(len(gram), dtype=bool)
    for column in range(len(gram)):
        if remainder[column, column] > 1e-8 * gram[column, column]:
            kept[column] = True
            remainder -= np.outer(remainder[column], remainder[column]) / remainder[column, column]
    return kept, np.linalg.solve(gram[np.ix_(kept, kept)], gram[np.ix_(kept, ~kept)])


def _refuse_pure_categories(sample: Sample, variables: Sequence[str]) -> None:
    for variable in variables:
        codes = sample.cells.codes[variable]
        cases, respondents = np.bincount(codes, sample.cells.cases), np.bincount(codes, sample.cells.respondents)
        for code in np.flatnonzero((cases == 0) | (cases == respondents)).tolist():
            held = "no cases" if cases[code] == 0 else "only cases"
            raise FitError(f"separation, since {variable} = {sample.categories[variable][code]} has {held}")


def _maximize_likelihood(matrix: np.ndarray, groups: Groups, start: np.ndarray | None) -> np.ndarray:
    prevalence = np.clip(groups.case_weight / groups.weight, 0, 1)
    # statsmodels takes a saturated fit to groups for separation, and misses real separation. It is judged below.
    # The filter stays, since catch_warnings is not safe among dbt's threads.
    warnings.filterwarnings("ignore", module=r"statsmodels\.(genmod|regression)")
    model = GLM(prevalence, matrix, family=Binomial(), var_weights=groups.weight, hasconst=True)
    result = model.fit(start, maxiter=MAX_ITERATIONS, tol=1e-7, tol_criterion="params", scale=1.0, wls_method="qr")
    is_extreme = not np.abs(matrix @ result.params).max() < MAX_LOG_ODDS
    if start is not None and (is_extreme or not result.converged):
        # Newton's steps can overshoot from a smaller model when the new variable is strong.
        return _maximize_likelihood(matrix, groups, None)
    if is_extreme:
        raise FitError("separation, since a combination of categories has no cases or only cases")
    if not result.converged:
        raise FitError(f"the fit does not converge in {MAX_ITERATIONS} iterations")
    return np.asarray(result.params)
