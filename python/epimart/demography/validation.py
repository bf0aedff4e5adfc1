"""How well a case definition agrees with a reference standard."""

import math
from typing import NamedTuple

import pandas as pd

from epimart.rates.intervals import normal_quantile

CELLS = {
    ("reference_positive", "case"): "true_positives",
    ("reference_negative", "case"): "false_positives",
    ("reference_positive", "non_case"): "false_negatives",
    ("reference_negative", "non_case"): "true_negatives",
}
VALIDATION_COLUMNS = {
    **dict.fromkeys(["jurisdiction", "condition", "statistic", "note"], "text"),
    **dict.fromkeys(["estimate", "ci_lower", "ci_upper"], "double"),
    **dict.fromkeys(CELLS.values(), "bigint"),
    "jurisdiction_count": "integer",
}


class Statistic(NamedTuple):
    estimate: float = math.nan
    ci_lower: float = math.nan
    ci_upper: float = math.nan
    note: str | None = None


def validation(rows: pd.DataFrame, confidence_level: float) -> pd.DataFrame:
    """From the rows of claims_counts whose measure is reference_positive or reference_negative."""
    results = []
    for condition, own in rows.groupby("condition"):
        for jurisdiction, part in [*own.groupby("jurisdiction"), ("all", own)]:
            sums = part.groupby(["measure", "case_status"])["value"].sum()
            cells = {name: int(sums.get(key, 0)) for key, name in CELLS.items()}
            key = {"jurisdiction": jurisdiction, "condition": condition}
            shared = key | cells | {"jurisdiction_count": part["jurisdiction"].nunique()}
            statistics = agreement(**cells, confidence_level=confidence_level)
            results += [shared | {"statistic": name} | value._asdict() for name, value in statistics.items()]
    return pd.DataFrame(results)


def agreement(
    true_positives: int, false_positives: int, false_negatives: int, true_negatives: int, confidence_level: float
) -> dict[str, Statistic]:
    z = normal_quantile(confidence_level)
    sensitivity = _wilson(true_positives, false_negatives, z, "Nobody in the reference standard has the condition.")
    specificity = _wilson(true_negatives, false_positives, z, "Everyone in the reference standard has the condition.")
    return {
        "sensitivity": sensitivity,
        "specificity": specificity,
        "ppv": _wilson(true_positives, false_positives, z, "Nobody in the reference standard is a case."),
        "npv": _wilson(true_negatives, false_negatives, z, "Everyone in the reference standard is a case."),
        "kappa": _kappa([[true_positives, false_positives], [false_negatives, true_negatives]], z),
        "youden_index": _youden_index(sensitivity, specificity),
    }


def _wilson(right: int, wrong: int, z: float, if_empty: str) -> Statistic:
    people = right + wrong
    if not people:
        return Statistic(note=if_empty)
    center = (right + z**2 / 2) / (people + z**2)
    margin = z * math.sqrt(right * wrong / people + z**2 / 4) / (people + z**2)
    return Statistic(right / people, center - margin if right else 0, center + margin if wrong else 1)


def _youden_index(sensitivity: Statistic, specificity: Statistic) -> Statistic:
    """Newcombe's interval for two independent proportions, from their Wilson limits."""
    if note := sensitivity.note or specificity.note:
        return Statistic(note=note)
    index = sensitivity.estimate + specificity.estimate - 1
    below = math.hypot(*(part.estimate - part.ci_lower for part in (sensitivity, specificity)))
    above = math.hypot(*(part.ci_upper - part.estimate for part in (sensitivity, specificity)))
    return Statistic(index, index - below, index + above)


def _kappa(table: list[list[int]], z: float) -> Statistic:
    """Cohen's kappa, with the large-sample variance of Fleiss, Cohen and Everitt."""
    rows, columns = [sum(row) for row in table], [sum(column) for column in zip(*table, strict=True)]
    people = sum(rows)
    by_chance = rows[0] * columns[0] + rows[1] * columns[1]
    if by_chance == people**2:
        return Statistic(note="The rule and the reference standard put everyone in one class.")
    expected = by_chance / people**2
    kappa = ((table[0][0] + table[1][1]) / people - expected) / (1 - expected)
    mean_square = sum(
        table[i][j] / people * ((i == j) - (columns[i] + rows[j]) / people * (1 - kappa)) ** 2
        for i in range(2)
        for j in range(2)
    )
    spread = mean_square - (kappa - expected * (1 - kappa)) ** 2
    if spread < 1e-12:
        return Statistic(kappa, note="No interval: with these empty cells its formula claims certainty.")
    margin = z * math.sqrt(spread / people) / (1 - expected)
    return Statistic(kappa, max(kappa - margin, -1), min(kappa + margin, 1))
