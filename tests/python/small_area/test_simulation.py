from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epimart.small_area.simulation import Population, score, simulate, summarize
from small_area_helpers import QUICK, small_study


def test_scores_by_hand():
    estimates = pd.DataFrame(
        [("a", 0.10, 0.13, 0.11, 0.2), ("a", 0.10, 0.09, 0.05, 0.2), ("b", 0, 0.02, 0, 0.1)],
        columns=["area", "truth", "estimate", "ci_lower", "ci_upper"],
    ).assign(measure="incidence", estimator="modeled", people=10, is_converged=[True, False, True])
    scores = score(estimates)
    expected = [[0.01, 0.0005**0.5, 0.05**0.5, 0.5, 1], [0.02, 0.02, np.nan, 1, 0]]
    np.testing.assert_allclose(scores[["bias", "rmse", "relative_rmse", "coverage", "unconverged"]], expected)
    assert summarize(scores)[["areas", "useful", "coverage"]].to_numpy().tolist() == [[1, 1, 0.75]]


def test_direct_errors_follow_sampling_theory_and_the_model_beats_them():
    population = Population.of(small_study(respondents=2000))
    scores = simulate(population, "basic", QUICK, 30, 2400, cores=1).set_index(["measure", "estimator"])
    for measure in ["prevalence", "incidence"]:
        direct, modeled = scores.loc[[(measure, "direct")]], scores.loc[[(measure, "modeled")]]
        share = 2400 / population.size
        variance = direct["truth"] * (1 - direct["truth"]) / (direct["people"] * share) * (1 - share)
        assert (direct["rmse"] ** 2 / variance).mean() == pytest.approx(1, abs=0.3)
        assert direct["coverage"].mean() == pytest.approx(0.95, abs=0.05)
        # These areas are all alike, so borrowing from the others must help.
        assert modeled["rmse"].mean() < 0.8 * direct["rmse"].mean()


@pytest.mark.slow
def test_the_seed_decides_the_scores_and_the_cores_do_not():
    population = Population.of(small_study())
    one, two = (simulate(population, "extended", QUICK, 3, 900, cores=cores) for cores in (1, 2))
    pd.testing.assert_frame_equal(one, two, check_exact=True)
    assert not one.equals(simulate(population, "extended", replace(QUICK, random_seed=1), 3, 900, cores=1))
