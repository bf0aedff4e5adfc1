"""Geweke's (2004) test: new data from the model, then a sampler step, again and again, must keep the prior.

Each short chain starts from an exact draw of the prior, so chains are independent and need no burn-in. Each quantity
goes through its known distribution function, and must then be uniform in mean and in variance.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit

from epimart.small_area import basic, extended
from epimart.small_area.chains import new_sampler
from epimart.small_area.effects import Effects
from epimart.small_area.likelihood import Likelihood, Stride
from epimart.small_area.part import Layout, Part, Priors

STEPS, CRITICAL_Z = 40, 4.5
# The half-Cauchy's long tail takes more chains to explore.
CHAINS = {"basic": 400, "extended": 120, "spatial": 120}
TRIALS = np.array([[9, 0, 4, 2, 0, 12, 3, 1, 6], [3, 0, 7, 1, 5, 2, 0, 8, 2], [1, 0, 2, 9, 3, 0, 4, 2, 5]])
SCALE = np.array([[2.0, 0.8, 0.1], [0.8, 1.5, -0.4], [0.1, -0.4, 1.0]])
PRIORS = Priors(SCALE, 6.0, np.array([-1.0, 0.0, -2.0]), np.array([2.0, 1.0, 4.0]))
CONTRASTS = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1], [1, -1, 0]])
# Four regions in a triangle with a tail, and an island.
NEIGHBORS = np.array([[0, 1, 1, 0, 0], [1, 0, 1, 0, 0], [1, 1, 0, 1, 0], [0, 0, 1, 0, 0], [0, 0, 0, 0, 0]], bool)
LAPLACIAN = np.diag(NEIGHBORS.sum(axis=1)) - NEIGHBORS
REGIONS, NO_REGIONS = Layout(np.array([0, 2, 5, 6, 7, 9]), NEIGHBORS), Layout.without_regions(9)


def levels(sampler):
    """Each level of effects, with the precision matrix among its units."""
    found = {"areas": np.eye(9), "regions": np.eye(5), "space": LAPLACIAN}
    return [(name, getattr(sampler, name), among) for name, among in found.items() if getattr(sampler, name, None)]


def start_from_the_prior(sampler, generator):
    sampler.intercepts[:] = generator.normal(PRIORS.intercept_means, PRIORS.intercept_precisions**-0.5)
    if isinstance(sampler, basic.BasicSampler):
        sampler.deviation = abs(generator.standard_cauchy())
        sampler.effects[:] = generator.normal(0, sampler.deviation, 9)
    for _, effects, among in levels(sampler):
        covariance = stats.invwishart.rvs(PRIORS.df, SCALE, random_state=generator)
        rows = generator.multivariate_normal(np.zeros(len(among)), np.linalg.pinv(among), 3)
        effects.precision, effects.values[:] = np.linalg.inv(covariance), np.linalg.cholesky(covariance) @ rows
    for stride in vars(sampler).values():
        if isinstance(stride, Stride):
            stride.rejections += 0.2


def logits(sampler):
    total = sampler.intercepts[:, None] + getattr(sampler, "effects", 0)
    return total + sum(effects.values.repeat(np.diff(effects.starts), axis=1) for _, effects, _ in levels(sampler))


def quantities(sampler):
    """Name, value, and the name and shape of the distribution that the prior gives it."""
    yield "intercepts", (sampler.intercepts - PRIORS.intercept_means) * PRIORS.intercept_precisions**0.5, "norm"
    if isinstance(sampler, basic.BasicSampler):
        yield "deviation", [sampler.deviation], "halfcauchy"
        yield "effects", sampler.effects / sampler.deviation, "norm"
    for name, effects, among in levels(sampler):
        precision, values = effects.precision, effects.values
        along = np.diag(CONTRASTS @ precision @ CONTRASTS.T) / np.diag(CONTRASTS @ np.linalg.inv(SCALE) @ CONTRASTS.T)
        yield f"precision of {name}", along, "chi2", PRIORS.df
        units = 4 - 1 if name == "space" else len(among)
        yield f"size of {name}", [np.trace(precision @ values @ among @ values.T)], "chi2", 3 * units


def z_scores(model, layout, chains, seed=2004):
    generator = np.random.default_rng(seed)
    values, data, risks = defaultdict(list), [], []
    for _ in range(chains):
        sampler = new_sampler(model, Part(TRIALS, 0 * TRIALS), layout, PRIORS, generator)
        start_from_the_prior(sampler, generator)
        current = logits(sampler)
        for _ in range(STEPS):
            data.append(generator.binomial(TRIALS, expit(current)))
            sampler.likelihood = Likelihood(Part(TRIALS, data[-1]), current)
            # New data may come only where the sampler renews what it has worked out from the old.
            for _ in range(1 if model == "basic" else extended.STEPS_PER_COVARIANCE):
                sampler.step()
            current = logits(sampler)
            risks.append(expit(current))
            for name, value, *distribution in quantities(sampler):
                values[name, *distribution].append(value)
        np.testing.assert_allclose(sampler.likelihood.logits, current, atol=1e-8)

    # A sampler that stood still would keep the prior too.
    intercepts = np.reshape(values["intercepts", "norm"], (chains, STEPS, 3))
    assert intercepts.var(axis=1).mean() > 0.4

    uniform = {name: getattr(stats, family).cdf(draws, *shape) for (name, family, *shape), draws in values.items()}
    counts = stats.binom(TRIALS, risks)
    residuals = (counts.cdf(data) - generator.random(np.shape(data)) * counts.pmf(data))[:, TRIALS > 0]
    scores = {}
    for name, draws in (uniform | {"data": residuals}).items():
        for moment, deviations in {"mean": draws - 0.5, "variance": (draws - 0.5) ** 2 - 1 / 12}.items():
            by_chain = deviations.reshape(chains, STEPS, -1).mean(axis=1)
            by_chain = np.column_stack([by_chain, by_chain.mean(axis=1)])
            scores[f"{moment} of {name}"] = np.abs(by_chain.mean(axis=0) / stats.sem(by_chain)).max()
    return scores


@pytest.mark.parametrize(
    ("model", "layout"),
    [("basic", REGIONS), ("extended", REGIONS), ("extended", NO_REGIONS), ("spatial", REGIONS)],
    ids=["basic", "extended", "extended without regions", "spatial"],
)
def test_the_sampler_keeps_the_joint_distribution(model, layout):
    scores = z_scores(model, layout, CHAINS[model])
    assert max(scores.values()) < CRITICAL_Z, scores


def wishart_with_extra_freedom(original):
    return lambda self, independent, generator: original(self, np.pad(independent, [(0, 0), (0, 1)]), generator)


def loadings_with_a_wrong_jacobian(original):
    def move(self, *arguments):
        self.priors = replace(PRIORS, df=PRIORS.df - 1)
        original(self, *arguments)
        self.priors = PRIORS

    return move


def no_metropolis_test(original):
    return lambda self, steps, starts, margins: original(self, steps, starts, margins + np.inf)


def half_cauchy_a_quarter_as_wide(original):
    return lambda deviation, weights, pulls, *noise: original(4 * deviation, weights / 16, pulls / 4, *noise) / 4


def means_in_place_of_draws(original):
    class Still:
        standard_normal = staticmethod(np.zeros)

    return lambda precisions, linear, generator: original(precisions, linear, Still)


def space_that_ignores_the_borders(original):
    return property(lambda self: (np.ones(3), original.func(self)[1]))


@pytest.mark.parametrize(
    ("model", "owner", "name", "fault"),
    [
        ("extended", Effects, "draw_precision", wishart_with_extra_freedom),
        ("extended", Effects, "move_loadings", loadings_with_a_wrong_jacobian),
        ("extended", extended, "draw_normal", means_in_place_of_draws),
        ("basic", Likelihood, "try_steps", no_metropolis_test),
        ("basic", basic, "walk_deviation", half_cauchy_a_quarter_as_wide),
        ("spatial", Layout, "patterns", space_that_ignores_the_borders),
    ],
    ids=lambda value: value.__name__ if getattr(value, "__module__", None) == __name__ else "",
)
def test_a_broken_conditional_is_caught(monkeypatch, model, owner, name, fault):
    monkeypatch.setattr(owner, name, fault(getattr(owner, name)))
    assert max(z_scores(model, REGIONS, CHAINS[model] // 2).values()) > CRITICAL_Z
