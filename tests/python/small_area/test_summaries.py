"""From draws to published figures: the paper's equations, ranks, diagnostics and predictive checks."""

from dataclasses import replace

import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy import stats
from scipy.signal import lfilter

from epimart.small_area.diagnostics import diagnose
from epimart.small_area.estimates import Rate, RateDraws
from epimart.small_area.metropolis import softplus
from epimart.small_area.neighbors import spatial_patterns
from epimart.small_area.part import Part
from epimart.small_area.predictive import PredictiveCheck, pool_checks
from small_area_helpers import small_study

PLACES = [[0], [1], [2], [3], [4], [5], [0, 1], [2, 3, 4], [5], [0, 1, 2, 3, 4, 5]]


def summary_and_risks(study, rate):
    p, q = np.random.default_rng(1).uniform(0.05, 0.3, (2, 400, 4, 6)) * np.linspace(0.7, 1.3, 6)
    cases = np.array([study.by_band_and_place(study.population * risk) for risk in (p, p * q)], np.float32)
    draws = RateDraws(study, np.moveaxis(cases, 1, -1).reshape(2, 2, 10, 2, 200), rate)
    return draws.summarize(0.9) | {"places": draws.places}, p, q


@pytest.mark.parametrize("measure", ["prevalence", "conditional_incidence", "incidence"])
@pytest.mark.parametrize(("band", "is_standardized"), [(None, False), (1, False), (None, True)])
def test_equations_2_7_to_2_11(measure, band, is_standardized):
    study = small_study()
    summary, p, q = summary_and_risks(study, Rate(measure, band, is_standardized))
    numerator, denominator = {
        "prevalence": (p, np.ones(p.shape)),
        "conditional_incidence": (p * q, p),
        "incidence": (p * q, 1 - p * (1 - q)),
    }[measure]

    def total(share, classes):
        return np.array([(share * study.population)[:, classes][:, :, areas].sum(axis=(1, 2)) for areas in PLACES])

    def ratio(classes):
        return total(numerator, classes) / total(denominator, classes)

    classes = [2, 3] if band else [0, 1, 2, 3]
    rates = 0.8 * ratio([0, 1]) + 0.2 * ratio([2, 3]) if is_standardized else ratio(classes)
    cases = total(numerator, classes)
    expected = {
        "estimate": rates.mean(axis=1),
        "se": rates.std(axis=1, ddof=1),
        "ci_lower": np.quantile(rates, 0.05, axis=1),
        "ci_upper": np.quantile(rates, 0.95, axis=1),
        "cases": cases.mean(axis=1),
        "cases_ci_upper": np.quantile(cases, 0.95, axis=1),
        "probability_above_overall": [*(rates[:-1] > rates[-1]).mean(axis=1), np.nan],
    }
    for name, values in expected.items():
        np.testing.assert_allclose(summary[name], values, rtol=1e-5, err_msg=name)

    ranks = np.vstack([stats.rankdata(-rates[:6], axis=0), stats.rankdata(-rates[6:9], axis=0)])
    for name, share, method in [("rank_ci_lower", 0.05, "lower"), ("rank_ci_upper", 0.95, "higher")]:
        np.testing.assert_array_equal(summary[name], [*np.quantile(ranks, share, axis=1, method=method), np.nan])
    np.testing.assert_allclose(summary["rank"][:-1], np.median(ranks, axis=1), atol=0.5)


def test_a_rate_needs_people():
    study = small_study()
    population = study.population.copy()
    population[:, 0] = population[2:, 3] = 0
    study = replace(study, population=population)
    for rate, lacking in [(Rate("incidence"), {0}), (Rate("incidence", None, True), {0, 3})]:
        summary, _, _ = summary_and_risks(study, rate)
        assert set(range(10)) - set(summary["places"]) == lacking
        assert np.isfinite(summary["estimate"]).all()
        assert np.nanmax(summary["rank_ci_upper"]) == 6 - len(lacking)


@pytest.mark.parametrize("correlation", [-0.3, 0, 0.5, 0.9])
def test_diagnostics_are_those_of_arviz(correlation):
    chains = lfilter([1], [1, -correlation], np.random.default_rng(3).normal(size=(12, 4, 500)))
    chains[0, 0] += 0.5
    chains[1, 0] *= 3
    chains = np.exp(chains / 4).astype(np.float32)
    draws = chains.reshape(12, -1)
    found = diagnose(draws, np.sort(draws), 4)
    chains = chains.astype(float)
    np.testing.assert_allclose(found.r_hat, array_stats.rhat(chains, method="rank"), rtol=5e-4)
    np.testing.assert_allclose(found.ess, array_stats.ess(chains, method="bulk"), rtol=0.02)
    np.testing.assert_allclose(found.ess_tail, array_stats.ess(chains, method="tail", prob=(0.05, 0.95)), rtol=0.02)
    assert found.r_hat[1] > 1.05


def test_chains_that_stand_still_have_not_converged():
    draws = np.full((1, 400), 0.1, np.float32)
    assert diagnose(draws, draws, 2).r_hat[0] > 2


def checked(part, risks):
    check = PredictiveCheck(part, np.random.default_rng(0))
    check.add(risks)
    return pool_checks([check])


def test_the_checks_agree_with_replicating_every_data_set():
    generator = np.random.default_rng(4)
    trials = generator.integers(0, 30, (3, 8))
    cases = generator.binomial(trials, 0.3)
    risks = generator.beta(30, 70, (20_000, 3, 8))
    replicas = generator.binomial(trials, risks)

    def deviance(counts):
        saturated = stats.binom.logpmf(counts, trials, counts / np.maximum(trials, 1))
        return (saturated - stats.binom.logpmf(counts, trials, risks)).sum(axis=(1, 2))

    found = checked(Part(trials, cases), risks)
    assert found["g"] == pytest.approx(((cases - replicas.mean(axis=0)) ** 2).sum(), rel=0.02)
    assert found["p"] == pytest.approx(replicas.var(axis=0).sum(), rel=0.02)
    p_value = (deviance(replicas) >= deviance(cases)).mean()
    assert 0.05 < p_value < 0.95
    assert found["bayesian_p_value"] == pytest.approx(p_value, abs=0.025)


def test_the_p_value_is_fair_to_half_cases():
    generator = np.random.default_rng(6)
    trials, risks = np.full((2, 150), 6), np.full((200, 2, 150), 0.1)
    p_values = []
    for _ in range(40):
        # Of new cases that are spread evenly over time, half show as whole and twice as many as halves.
        wholes, halves, _ = np.moveaxis(generator.multinomial(trials, [0.05, 0.1, 0.85]), -1, 0)
        p_values.append(checked(Part(trials, wholes + halves / 2, halves), risks)["bayesian_p_value"])
    assert np.mean(p_values) == pytest.approx(0.5, abs=0.15)


@pytest.mark.parametrize("size", [2, 3, 12, 40])
def test_spatial_patterns_give_the_covariance_of_the_intrinsic_car(size):
    neighbors = np.triu(np.random.default_rng(size).random((size, size)) < 2 / size, 1)
    neighbors[0, 1] = True
    neighbors |= neighbors.T
    roughness, patterns = spatial_patterns(neighbors)
    laplacian = np.diag(neighbors.sum(axis=1)) - neighbors
    np.testing.assert_allclose(patterns / roughness @ patterns.T, np.linalg.pinv(laplacian, rtol=1e-10), atol=1e-9)


def test_softplus_is_numpys():
    logits = np.array([*np.linspace(-50, 50, 10_001), -1e6, 1e6, np.nan])
    values = logits.copy()
    softplus(values)
    with np.errstate(invalid="ignore"):
        np.testing.assert_allclose(values, np.logaddexp(0, logits), rtol=0, atol=1e-13)
