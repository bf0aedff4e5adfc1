"""Step II: the flowchart that leads from the candidate models to the final one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from epimart.risk_groups.decisions import Decisions, format_p
from epimart.risk_groups.settings import Settings

PART_1, PART_2 = "Step II part 1", "Step II part 2"


@dataclass(frozen=True, eq=False)
class Candidate:
    """The areas' figures are for the population's first year."""

    variables: tuple[str, ...]
    outcomes_per_variable: float
    risk_groups: int
    sparse_groups_percent: float
    auc: float
    area_cases: np.ndarray
    area_rse_percent: np.ndarray

    @property
    def max_rse_percent(self) -> float:
        return float(self.area_rse_percent.max())

    @property
    def modifiable_variables(self) -> int:
        return len(set(self.variables) - {"age", "sex"})


@dataclass(frozen=True)
class FitComparison:
    """A larger model against one nested in it. A positive `auc_z` favors the larger."""

    test: str
    test_log_p: float
    auc_z: float
    auc_log_p: float
    larger_outlying_percent: float
    smaller_outlying_percent: float


def failed_criteria(candidate: Candidate, settings: Settings, record: Decisions) -> set[str]:
    """Holds one model against A.1 to A.4."""
    sparse = f"% of {candidate.risk_groups:,} risk groups have fewer than {settings.sparse_below} respondents"
    rse = "% is the largest relative standard error of an area's cases"
    criteria = [
        ("A.1", candidate.outcomes_per_variable, " cases per variable", "least", settings.min_outcomes),
        ("A.2", candidate.sparse_groups_percent, sparse, "most", settings.max_sparse_percent),
        ("A.3", candidate.max_rse_percent, rse, "most", settings.max_rse_percent),
        ("A.4", candidate.modifiable_variables, " of its variables can be modified", "least", settings.min_modifiable),
    ]
    failed = set()
    for name, value, meaning, side, threshold in criteria:
        passes = value >= threshold if side == "least" else value <= threshold
        failed |= set() if passes else {name}
        figures = f"{round(value, 2):,g}{meaning}; the {side} allowed is {threshold:g}."
        decision = "Passes." if passes else "Fails."
        record.add(PART_1, name, figures, decision, model=candidate.variables, value=value, threshold=threshold)
    return failed


def apply_absolute_criteria(candidates: Sequence[Candidate], settings: Settings, record: Decisions) -> list[Candidate]:
    """Part 1: the remaining candidates, largest first. A.4 and then A.3 are given up to leave two."""
    failures = {candidate: failed_criteria(candidate, settings, record) for candidate in candidates}
    in_force = ["A.1", "A.2", "A.3", "A.4"]
    while True:
        remaining = [candidate for candidate in reversed(candidates) if failures[candidate].isdisjoint(in_force)]
        names = ", ".join(f"({';'.join(candidate.variables)})" for candidate in remaining) or "none"
        figures = f"Models that pass {', '.join(in_force)}: {names}."
        if len(remaining) >= 2 or len(in_force) == 2:
            decision = ["No model is left.", "One model is left, so there is no part 2.", "They go on to part 2."]
            record.add(
                PART_1, "remaining", figures, decision[min(len(remaining), 2)], value=len(remaining), threshold=2
            )
            return remaining
        decision_text = f"Part 2 needs two models, so {in_force.pop()} is abolished."
        record.add(PART_1, "relaxation", figures, decision_text, value=len(remaining), threshold=2)


def apply_comparative_criteria(
    remaining: Sequence[Candidate],
    compare: Callable[[Candidate, Candidate], FitComparison],
    settings: Settings,
    record: Decisions,
) -> Candidate:
    """Part 2: each smaller model in turn challenges the current one."""
    current = remaining[0]
    for alternative in remaining[1:]:
        if _alternative_fits_better(current, alternative, compare(current, alternative), settings, record):
            current, alternative = alternative, current
        if _estimates_are_similar(current, alternative, settings, record):
            _compare_precision(current, alternative, settings, record)
    return current


def _alternative_fits_better(
    current: Candidate, alternative: Candidate, fits: FitComparison, settings: Settings, record: Decisions
) -> bool:
    level = math.log(settings.fit_level)
    gap = fits.smaller_outlying_percent - fits.larger_outlying_percent
    # Points for the current model are positive, and those for the alternative negative.
    points = [
        1.0 if fits.test_log_p < level else 0.0,
        math.copysign(1, fits.auc_z) if fits.auc_log_p < level else 0.0,
        math.copysign(0.5, gap) if abs(gap) > settings.residual_margin_percent else 0.0,
    ]
    awards = [f"{abs(p):g} to the {'current' if p > 0 else 'alternative'} model" if p else "no points" for p in points]
    figures = (
        f"(a) {fits.test}: {awards[0]}. "
        f"(b) c-index {current.auc:.4f} against {alternative.auc:.4f}, DeLong's p = {format_p(fits.auc_log_p)}: "
        f"{awards[1]}. (c) Residuals beyond ±{settings.residual_limit:g} in {fits.larger_outlying_percent:.1f}% of "
        f"risk groups against {fits.smaller_outlying_percent:.1f}%: {awards[2]}."
    )
    lead = sum(points)
    if lead < 0:
        decision = "The alternative fits better, so the two swap places. Go to C.2."
    else:
        decision = "The current model fits better. Go to C.2." if lead else "No important difference. Go to C.2."
    record.add(
        PART_2,
        "C.1",
        figures,
        decision,
        model=current.variables,
        alternative=alternative.variables,
        value=lead,
        threshold=0,
    )
    return lead < 0


def _estimates_are_similar(current: Candidate, alternative: Candidate, settings: Settings, record: Decisions) -> bool:
    percent = 100 * alternative.area_cases / current.area_cases
    largest = round(float(np.abs(percent - 100).max()), 9)
    similar = largest <= settings.similarity_percent
    record.add(
        PART_2,
        "C.2",
        f"Over the areas, the alternative's cases are {percent.min():.2f}% to {percent.max():.2f}% of the current "
        f"model's; within {settings.similarity_percent:g}% of them is similar.",
        "No important difference. Go to C.3." if similar else "The estimates differ, so the current model is kept.",
        model=current.variables,
        alternative=alternative.variables,
        value=largest,
        threshold=settings.similarity_percent,
    )
    return similar


def _compare_precision(current: Candidate, alternative: Candidate, settings: Settings, record: Decisions) -> None:
    excess = (100 * alternative.area_rse_percent / current.area_rse_percent - 100).round(9)
    worse = 100 * float(np.mean(excess > settings.precision_percent))
    better = 100 * float(np.mean(excess < -settings.precision_percent))
    favors_alternative = better > settings.precision_areas_percent
    if favors_alternative:
        decision = (
            f"The model {';'.join(alternative.variables)} is more precise, a case that the method leaves open. "
            f"The better fitting {';'.join(current.variables)} is kept; final_variables can choose the other."
        )
    elif worse > settings.precision_areas_percent:
        decision = "The current model is more precise, and is kept."
    else:
        decision = "No important difference, so the current model is kept."
    record.add(
        PART_2,
        "C.3",
        f"The alternative's relative standard error is over {100 + settings.precision_percent:g}% of the current "
        f"model's in {worse:.0f}% of areas, and under {100 - settings.precision_percent:g}% of it in {better:.0f}%.",
        decision,
        model=current.variables,
        alternative=alternative.variables,
        value=max(worse, better),
        threshold=settings.precision_areas_percent,
        warn=favors_alternative,
    )
