"""A seeded simulation of the intervals."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from epimart.risk_groups import logistic
from epimart.risk_groups.estimates import prevalence
from epimart.risk_groups.population import class_risks
from epimart.risk_groups.settings import Settings
from epimart.risk_groups.study import interval_multiplier
from risk_group_helpers import population_rows, study_data

BOTH = ["age", "smoking"]


@pytest.mark.parametrize("variance", ["design", "model", "gee"])
def test_intervals_hold_their_level(variance):
    """400 samples from a known population. The 99.8% range of coverage for a true 95% is 91.6% to 98.4%."""
    random = np.random.default_rng(2012)
    ages, size = np.array([18, 45, 65]), {"design": 25, "model": 1, "gee": 3}[variance]
    counts = np.array([5000, 3000, 1000])

    def risk(age, smokes):
        return expit(-2.6 + 0.025 * age + 0.8 * smokes)

    truth = 100 * counts @ (0.7 * risk(ages, 0) + 0.3 * risk(ages, 1)) / counts.sum()
    population = pd.concat(
        population_rows([*(counts * share), 0, 0, 0], BOTH, smoking=name) for name, share in [("0", 0.7), ("1", 0.3)]
    )
    covered = {"known sizes": [], "survey shares": []}
    for _ in range(400):
        cluster = np.arange(1200) // size
        age, smokes = random.choice(ages, 1200), random.binomial(1, 0.3, 1200)
        # Sharing a draw within a cluster correlates outcomes and leaves each person's risk as it is.
        draw = np.where(random.random(1200) < 0.4, random.random(1200)[cluster], random.random(1200))
        people = pd.DataFrame({"age": age, "smoking": smokes, "outcome": (draw < risk(age, smokes)) * 1.0})
        people = people.assign(stratum=cluster % 6, psu=cluster, household_id=cluster)
        people["weight"] = 1.0 if variance == "model" else random.lognormal(0, 0.5, 1200)
        study, data = study_data(people, BOTH, population, variance=variance)
        fit = logistic.fit_model(data.sample, BOTH, variance)
        multiplier = interval_multiplier(data.sample.degrees_of_freedom(study.variance), Settings())
        without_smoking = replace(data.population, categories=data.population.categories.drop(columns="smoking"))
        for hits, given in zip(covered.values(), [data.population, without_smoking], strict=True):
            found = prevalence(class_risks(data.sample, fit, given)[0], given.counts, multiplier)
            hits.append(found["ci_lower"][0] <= truth <= found["ci_upper"][0])
    coverage = {name: float(np.mean(hits)) for name, hits in covered.items()}
    # `pytest -s` shows the figures of docs/risk-groups.md.
    print(variance, coverage)
    assert all(0.916 <= share <= 0.984 for share in coverage.values())
