"""Every branch of Step II, on candidates whose figures are set by the test."""

import math

import numpy as np
import pytest

from epimart.risk_groups.decisions import Decisions
from epimart.risk_groups.flowchart import (
    Candidate,
    FitComparison,
    apply_absolute_criteria,
    apply_comparative_criteria,
    failed_criteria,
)
from epimart.risk_groups.settings import Settings

VARIABLES = ("age", "sex", "bmi", "smoking")


def candidate(size, outcomes=50, sparse=0, cases=(100, 200, 300, 400), rse=(10, 10, 10, 10)):
    return Candidate(VARIABLES[:size], outcomes, 100, sparse, 0.7, np.array(cases, float), np.array(rse, float))


def comparison(test_p=0.5, z=0, auc_p=0.5, outlying=(5, 5)):
    return FitComparison("test", math.log(test_p), z, math.log(auc_p), *outlying)


@pytest.mark.parametrize(
    ("model", "failed", "looser"),
    [
        (candidate(3, outcomes=10, sparse=5, rse=(1, 30)), set(), {}),
        (candidate(3, outcomes=9.99), {"A.1"}, {"min_outcomes": 9}),
        (candidate(3, sparse=5.01), {"A.2"}, {"max_sparse_percent": 6}),
        (candidate(3, rse=(1, 30.01)), {"A.3"}, {"max_rse_percent": 31}),
        (candidate(2), {"A.4"}, {"min_modifiable": 0}),
    ],
)
def test_absolute_criteria_at_their_thresholds(model, failed, looser):
    assert failed_criteria(model, Settings(), Decisions()) == failed
    assert failed_criteria(model, Settings(**looser), Decisions()) == set()


@pytest.mark.parametrize(
    ("changes", "sizes", "abolished"),
    [
        ({}, [4, 3], []),
        ({4: {"sparse": 50}}, [3, 2, 1], ["A.4"]),
        ({3: {"rse": [40]}, 4: {"rse": [40]}}, [2, 1], ["A.4"]),
        ({2: {"rse": [40]}, 3: {"rse": [40]}, 4: {"outcomes": 1}}, [3, 2, 1], ["A.4", "A.3"]),
        ({size: {"sparse": 50} for size in (2, 3, 4)}, [1], ["A.4", "A.3"]),
        ({size: {"outcomes": 1} for size in (1, 2, 3, 4)}, [], ["A.4", "A.3"]),
    ],
)
def test_criteria_are_relaxed_in_order(changes, sizes, abolished):
    record = Decisions()
    models = [candidate(size, **changes.get(size, {})) for size in (1, 2, 3, 4)]
    assert [len(model.variables) for model in apply_absolute_criteria(models, Settings(), record)] == sizes
    relaxations = [row["decision"] for row in record.rows if row["criterion"] == "relaxation"]
    assert relaxations == [f"Part 2 needs two models, so {name} is abolished." for name in abolished]


def part_2(models, fits=None, **settings):
    record = Decisions()

    def compare(larger, smaller):
        return (fits or {}).get((len(larger.variables), len(smaller.variables)), comparison())

    return len(apply_comparative_criteria(models, compare, Settings(**settings), record).variables), record


@pytest.mark.parametrize(
    ("fits", "settings", "lead", "final"),
    [
        (comparison(), {}, 0, 4),
        (comparison(test_p=0.01), {}, 1, 4),
        (comparison(test_p=0.01), {"fit_level": 0.001}, 0, 4),
        (comparison(test_p=0.01, z=3, auc_p=0.003, outlying=(4, 20)), {}, 2.5, 4),
        (comparison(test_p=0.01, z=-3, auc_p=0.003), {}, 0, 4),
        (comparison(test_p=0.01, outlying=(20, 4)), {}, 0.5, 4),
        (comparison(outlying=(10, 5)), {}, 0, 4),
        (comparison(outlying=(10, 5)), {"residual_margin_percent": 4}, -0.5, 3),
        (comparison(z=-3, auc_p=0.003), {}, -1, 3),
        (comparison(test_p=0.01, z=-3, auc_p=0.003, outlying=(20, 4)), {}, -0.5, 3),
    ],
)
def test_goodness_of_fit_points(fits, settings, lead, final):
    size, record = part_2([candidate(4), candidate(3)], {(4, 3): fits}, **settings)
    assert (record.rows[0]["value"], size) == (lead, final)


def test_after_a_swap_the_smaller_model_meets_the_next():
    size, record = part_2([candidate(4), candidate(3), candidate(1)], {(4, 3): comparison(z=-3, auc_p=0.003)})
    pairs = [(row["criterion"], row["model"].count(";") + 1, row["alternative"].count(";") + 1) for row in record.rows]
    assert pairs == [("C.1", 4, 3), ("C.2", 3, 4), ("C.3", 3, 4), ("C.1", 3, 1), ("C.2", 3, 1), ("C.3", 3, 1)]
    assert size == 3


@pytest.mark.parametrize(
    ("cases", "settings", "reaches_precision"),
    [
        ((99, 202, 300, 400), {}, True),
        ((98.9, 200, 300, 400), {}, False),
        ((100, 200, 300, 404.1), {}, False),
        ((100, 200, 300, 404.1), {"similarity_percent": 2}, True),
    ],
)
def test_precision_is_compared_only_for_similar_estimates(cases, settings, reaches_precision):
    size, record = part_2([candidate(4), candidate(3, cases=cases)], **settings)
    assert (size, record.rows[-1]["criterion"]) == (4, "C.3" if reaches_precision else "C.2")


@pytest.mark.parametrize(
    ("rse", "settings", "decision"),
    [
        ((12, 12, 12, 12), {}, "No important difference"),
        ((8, 8, 8, 8), {}, "No important difference"),
        ((13, 13, 7, 7), {}, "No important difference"),
        ((12.1, 12.1, 12.1, 7), {}, "The current model is more precise"),
        ((12.1, 12.1, 12.1, 7), {"precision_percent": 25}, "No important difference"),
        ((7.9, 7.9, 7.9, 13), {}, "leaves open"),
        ((7.9, 7.9, 7.9, 13), {"precision_areas_percent": 75}, "No important difference"),
    ],
)
def test_precision_never_changes_the_model_but_can_flag_it(rse, settings, decision):
    size, record = part_2([candidate(4), candidate(3, rse=rse)], **settings)
    assert size == 4
    assert decision in record.rows[-1]["decision"]
    assert bool(record.warnings) == (decision == "leaves open")
