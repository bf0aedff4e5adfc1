"""PSIS-LOO, and the predictive check with its warning."""

from dataclasses import replace

import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy import stats
from scipy.special import betaln, logsumexp

from epimart.small_area import predictive
from epimart.small_area.loo import LeaveOneOut, leave_one_out, smoothed_scores
from epimart.small_area.part import Part
from epimart.small_area.predictive import PredictiveCheck, pool_checks
from epimart.small_area.selection import fit_study
from small_area_helpers import QUICK, small_study


def test_scores_and_pareto_k_are_those_of_arviz():
    likelihoods = np.random.default_rng(1).beta([[1.2], [3], [40]], 30, (3, 1000))
    scores, shapes = smoothed_scores(np.sort(1 / likelihoods))
    weights, theirs = array_stats.psislw(np.log(likelihoods), axis=1)
    np.testing.assert_allclose(shapes, theirs, atol=0.02)
    np.testing.assert_allclose(scores, logsumexp(weights + np.log(likelihoods), axis=1), atol=0.005)


def test_under_a_beta_prior_it_is_the_exact_score_of_each_respondent_left_out():
    trials, cases, halves = np.array([[30, 0, 12]]), np.array([[7.5, 0, 0]]), np.array([[3, 0, 0]])
    above, below = 4 + cases[trials > 0], 9 + (trials - cases)[trials > 0]
    draws = stats.beta(above, below).rvs((4000, 2), random_state=1).astype(np.float32)
    exact = sum(
        count * (betaln(above[cell], below[cell]) - betaln(above[cell] - answer, below[cell] - 1 + answer))
        for cell, answer, count in [(0, 1, 6), (0, 0.5, 3), (0, 0, 21), (1, 0, 12)]
    )
    found = leave_one_out(Part(trials, cases, halves), np.split(draws, 2))
    assert found.respondents.sum() == 42
    assert found.total == pytest.approx(exact, abs=0.05)


def test_models_with_other_numbers_of_draws_line_up():
    generator = np.random.default_rng(4)
    part = Part(np.full((1, 500), 9), generator.binomial(9, 0.2, (1, 500)))
    few, many = (leave_one_out(part, [generator.normal(0.2, 0.001, (draws, 500))]) for draws in (500, 900))
    assert few.beside(many)["elpd_difference_se"] < 0.1


def test_a_difference_has_the_standard_error_of_a_sum_over_respondents():
    one, best = (LeaveOneOut(np.array([3, 1]), np.array(scores), np.zeros(2)) for scores in ([-1, -4], [-1, -2]))
    found = one.beside(best)
    assert (found["elpd_loo"], found["elpd_difference"]) == (-7, -2)
    assert found["elpd_difference_se"] == pytest.approx(np.sqrt(4 * np.var([0, 0, 0, -2])))


def test_the_kept_draws_are_spread_evenly(monkeypatch):
    monkeypatch.setattr(predictive, "MOST_DRAWS", 10)
    check = PredictiveCheck(Part(np.ones((1, 1)), np.ones((1, 1))), np.random.default_rng(0))
    for block in np.split(np.arange(1, 64).reshape(-1, 1, 1) / 64, 9):
        check.add(block)
    assert (64 * check.kept_risks.ravel()).tolist() == list(range(1, 64, 8))


def test_the_check_of_effective_counts_is_fair():
    generator = np.random.default_rng(3)
    weights, p_values = generator.lognormal(0, 0.8, (1, 300, 8)), []
    size = weights.sum(axis=2) ** 2 / (weights**2).sum(axis=2)
    for _ in range(60):
        rates = np.average(generator.random(weights.shape) < 0.15, axis=2, weights=weights)
        check = PredictiveCheck(Part(size, size * rates), generator)
        check.add(np.full((100, 1, 300), 0.15))
        p_values.append(pool_checks([check])["bayesian_p_value"])
    assert np.mean(p_values) == pytest.approx(0.5, abs=0.12)


def selected(study):
    warnings = []
    models = fit_study(study, replace(QUICK, max_iterations=100, max_r_hat=9), print, warnings.append)[1]
    return models.set_index("model"), " ".join(warnings)


def alike_areas(spread):
    study, generator = small_study(), np.random.default_rng(2)
    areas = [str(number) for number in range(60)]
    trials = np.full((4, 60), 100)
    part = Part(trials, generator.binomial(trials, generator.uniform(0.2 - spread, 0.2 + spread, trials.shape)))
    layout = replace(study.layout, region_starts=np.array([0, 20, 40, 60]))
    return replace(study, areas=areas, layout=layout, population=10.0 * trials, parts=(part,))


def test_where_areas_are_alike_the_learned_prior_foretells_better():
    paper, learned = (selected(replace(alike_areas(0), prior=prior))[0].iloc[0] for prior in ["paper", "learned"])
    assert learned["elpd_loo"] > paper["elpd_loo"] + 10


def test_a_selected_model_that_fails_its_check_draws_a_warning():
    study = alike_areas(0)
    even = replace(study, parts=(Part(study.parts[0].trials, np.full((4, 60), 20)),))
    assert "extended, fails its check with a Bayesian p-value of 1.00. It follows the survey's" in selected(even)[1]
    varied = replace(alike_areas(0.15), models=("basic",))
    assert "basic, fails its check with a Bayesian p-value of 0.00. The survey varies more" in selected(varied)[1]
    models, warnings = selected(replace(varied, models=("basic", "extended")))
    assert models.loc["extended", "is_selected"] and "fails" not in warnings
