"""Logistic GEE with an exchangeable correlation, as R's geepack estimates it.

statsmodels takes one weight per household, where surveys weight each person, so the equations are solved here.
An exchangeable matrix has a closed inverse, which needs only sums over households.
"""

import numpy as np
from scipy.special import expit

from epimart.risk_groups.design import sum_rows

MAX_ITERATIONS = 100


class NoConvergenceError(ArithmeticError):
    pass


def fit_exchangeable(
    matrix: np.ndarray,
    group: np.ndarray,
    outcome: np.ndarray,
    weight: np.ndarray,
    household: np.ndarray,
    start: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, float]:
    """Coefficients, their robust covariance and the correlation. Respondent i has the row `matrix[group[i]]`."""
    sizes = np.bincount(household)
    root_weight = np.sqrt(weight)
    pair_weight = _pair_sum(household, weight)
    coefficients = start
    for _ in range(MAX_ITERATIONS):
        risk = expit(matrix @ coefficients)[group]
        if not 1e-10 < risk.min() <= risk.max() < 1 - 1e-10:
            break
        deviation = np.sqrt(risk * (1 - risk))
        residual = root_weight * (outcome - risk) / deviation
        scale = residual @ residual / weight.sum()
        correlation = _pair_sum(household, root_weight * residual) / pair_weight / scale if sizes.max() > 1 else 0.0
        if not -1 / max(sizes.max() - 1, 1) < correlation < 1:
            raise NoConvergenceError(f"its household correlation, {correlation:.2f}, is not a possible one")

        # The inverse correlation is proportional to I - shrinkage * J, and the factor cancels throughout.
        shrinkage = correlation / (1 + (sizes - 1) * correlation)
        slope = root_weight * deviation
        totals = sum_rows(household, group, slope, matrix)
        information = (matrix.T * np.bincount(group, slope**2, len(matrix))) @ matrix - (totals.T * shrinkage) @ totals
        score = slope * (residual - (shrinkage * np.bincount(household, residual))[household])
        step = np.linalg.solve(information, matrix.T @ np.bincount(group, score, len(matrix)))
        coefficients = coefficients + step
        if np.abs(step).max() < 1e-9:
            influence = np.linalg.solve(information, sum_rows(household, group, score, matrix).T)
            return coefficients, influence @ influence.T, float(correlation)
    raise NoConvergenceError("its estimating equations did not settle")


def _pair_sum(household: np.ndarray, values: np.ndarray) -> float:
    """The sum of products over all pairs within households."""
    return float((np.bincount(household, values) ** 2).sum() - values @ values) / 2
