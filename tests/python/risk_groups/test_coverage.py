"""A seeded simulation of the intervals. `pytest -s` shows the figures of docs/risk-groups.md."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from epimart.risk_groups.design import Design
from epimart.risk_groups.estimates import prevalence
from epimart.risk_groups.logistic import fit_model
from epimart.risk_groups.population import Population, class_risks
from epimart.risk_groups.sample import Groups, Sample
from epimart.risk_groups.settings import Settings
from epimart.risk_groups.study import interval_multiplier

CATEGORIES = {"age": ["young", "middle", "old"], "smoking": ["no", "yes"]}
CLASSES = pd.MultiIndex.from_product(CATEGORIES.values(), names=CATEGORIES).to_frame(index=False)
RISK = expit(-2.6 + 0.025 * np.array([[18], [45], [65]]) + [0, 0.8])
PEOPLE = np.outer([5000, 3000, 1000], [0.7, 0.3])
SIZE = 1200


def draw_sample(random, cluster_size, weight_spread):
    cluster = np.arange(SIZE) // cluster_size
    codes = {"age": random.integers(0, 3, SIZE), "smoking": random.binomial(1, 0.3, SIZE)}
    # Sharing a draw within a cluster correlates outcomes and leaves each person's risk as it is.
    draw = np.where(random.random(SIZE) < 0.4, random.random(SIZE)[cluster], random.random(SIZE))
    outcome = (draw < RISK[codes["age"], codes["smoking"]]) * 1.0
    weight = random.lognormal(0, weight_spread, SIZE)
    weight /= weight.mean()
    cells = Groups(codes, np.arange(SIZE), np.ones(SIZE), outcome, weight, weight * outcome)
    design = Design(cluster % 6, cluster, np.bincount(np.unique(cluster) % 6))
    return Sample(CATEGORIES, cells, np.arange(SIZE), outcome, weight, cluster, design)


def coverage(variance, cluster_size, weight_spread):
    """With the population broken down by smoking, and with the survey's shares of it."""
    random = np.random.default_rng(2012)
    truth = 100 * np.average(RISK, weights=PEOPLE)
    populations = [
        Population(None, None, CLASSES, given, PEOPLE.reshape(1, 1, 6)) for given in (CLASSES, CLASSES[["age"]])
    ]
    hits = np.zeros(2)
    for _ in range(400):
        sample = draw_sample(random, cluster_size, weight_spread)
        fit = fit_model(sample, list(CATEGORIES), variance)
        multiplier = interval_multiplier(sample.degrees_of_freedom(variance), Settings())
        found = [prevalence(class_risks(sample, fit, given)[0], given.counts, multiplier) for given in populations]
        hits += [limits["ci_lower"][0] <= truth <= limits["ci_upper"][0] for limits in found]
    print(f"{variance}, clusters of {cluster_size}: {hits / 4}%")
    return hits / 4


@pytest.mark.parametrize("case", [("design", 25, 0.5), ("model", 1, 0), ("gee", 3, 0.5)], ids=lambda case: case[0])
def test_intervals_hold_their_level(case):
    # Where 95% is the truth, 400 samples fall in this range 998 times in 1,000.
    assert coverage(*case) == pytest.approx([95, 95], abs=3.4)


def test_the_model_variance_is_too_small_for_a_clustered_sample():
    assert coverage("model", 25, 0.5).max() < 85
