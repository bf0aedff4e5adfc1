"""Tests between nested models. They give log p-values, since large surveys take p below the smallest float."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize, special

from epimart.risk_groups.decisions import format_p
from epimart.risk_groups.logistic import Fit, FitError
from epimart.risk_groups.sample import Sample


@dataclass(frozen=True)
class NestedTest:
    name: str
    statistic: float
    degrees_of_freedom: int
    log_p: float

    def __str__(self) -> str:
        return f"{self.name} {self.statistic:.1f} on {self.degrees_of_freedom} df, p = {format_p(self.log_p)}"


def compare_nested(sample: Sample, larger: Fit, smaller: Fit, variance: str, design_df: str) -> NestedTest:
    """The test that suits the study's variance. The smaller model's variables lead the larger's."""
    added = slice(len(smaller.coefficients), None)
    count = len(larger.coefficients) - len(smaller.coefficients)
    if count == 0:
        raise FitError("it has one category, or repeats variables that are already in the model")
    covariance = larger.covariance[added, added]
    if variance == "gee":
        if np.linalg.matrix_rank(covariance) < count:
            raise FitError("there are too few households to test it")
        wald = float(larger.coefficients[added] @ np.linalg.solve(covariance, larger.coefficients[added]))
        return NestedTest("Wald chi-square", wald, count, log_chi_square_tail(wald, count))
    ratio = max(smaller.deviance - larger.deviance, 0.0)
    if variance == "model":
        return NestedTest("likelihood-ratio chi-square", ratio, count, log_chi_square_tail(ratio, count))

    effects = np.maximum(linalg.eigvalsh(covariance, larger.plain_covariance[added, added]), 0)
    if effects.max() < 1e-10:
        raise FitError("it does not vary within the design's PSUs, so it has no variance")
    available = sample.design.degrees_of_freedom
    denominator = {"residual": max(available + 1 - len(larger.coefficients), 1), "design": available}.get(design_df)
    log_p = log_rao_scott_tail(ratio, effects, denominator)
    return NestedTest("Rao-Scott likelihood ratio", ratio / effects.mean(), count, log_p)


def log_chi_square_tail(statistic: float, degrees_of_freedom: float) -> float:
    tail = special.chdtrc(degrees_of_freedom, statistic)
    if tail > 1e-290:
        return math.log(tail)
    # The incomplete gamma function's asymptotic series.
    shape, half = degrees_of_freedom / 2, statistic / 2
    series = 1 + np.cumprod((shape - np.arange(1, 30)) / half).sum()
    return (shape - 1) * math.log(half) - half - math.lgamma(shape) + math.log(series)


def log_rao_scott_tail(statistic: float, effects: np.ndarray, denominator_df: int | None) -> float:
    """log P(Σ effect·χ²₁ > statistic·χ²_d / d) by the saddlepoint approximation (Kuonen 1999); d may be infinite."""
    statistic, effects = statistic / effects.max(), effects / effects.max()
    if statistic < 1e-8:
        return 0.0
    weights, counts, point, lowest = effects, np.ones(len(effects)), statistic, -len(effects) / (2 * statistic)
    if denominator_df is not None:
        weights, counts = np.append(effects, -statistic / denominator_df), np.append(counts, denominator_df)
        point, lowest = 0.0, (1 - 1e-12) / (2 * weights[-1])
    root = optimize.brentq(
        lambda zeta: counts @ (weights / (1 - 2 * zeta * weights)) - point, lowest, 0.5 - 1e-13, xtol=1e-14, maxiter=500
    )
    if abs(root) < 1e-4:
        # At the mean the formula is 0/0, and Satterthwaite's is good.
        degrees = effects.sum() ** 2 / (effects @ effects)
        ratio = statistic / effects.sum()
        if denominator_df is None:
            return log_chi_square_tail(ratio * degrees, degrees)
        return math.log(special.fdtrc(degrees, denominator_df, ratio))
    w = math.copysign(math.sqrt(2 * root * point + counts @ np.log1p(-2 * root * weights)), root)
    v = root * math.sqrt(2 * counts @ (weights / (1 - 2 * root * weights)) ** 2)
    return float(special.log_ndtr(-w - math.log(v / w) / w))
