"""Geweke's (2004) test: new data from the model, then a sampler step, again and again, must keep the prior.

Each short chain starts from an exact draw of the prior, so chains are independent and need no burn-in. Each quantity
goes through its known distribution function, and must then be uniform in mean and in variance.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit, logit

from epimart.small_area import adjacency, basic, bym2, effects, extended, regression
from epimart.small_area.chains import new_sampler
from epimart.small_area.effects import Effects
from epimart.small_area.field import Field
from epimart.small_area.likelihood import Likelihood, Stride
from epimart.small_area.part import Covariates, Layout, Part, Priors
from epimart.small_area.spreads import SpreadProposals

pytestmark = pytest.mark.slow

STEPS, CRITICAL_Z = 40, 4.5
# The half-Cauchy's long tail takes more chains to explore.
CHAINS = {"basic": 400, "extended": 120, "spatial": 120, "neighbors": 80}
TRIALS = np.array([[9, 0, 4, 2, 0, 12, 3, 1, 6], [3, 0, 7, 1, 5, 2, 0, 8, 2], [1, 0, 2, 9, 3, 0, 4, 2, 5]])
SCALE = np.array([[2.0, 0.8, 0.1], [0.8, 1.5, -0.4], [0.1, -0.4, 1.0]])
PRIORS = Priors(SCALE, 6.0, np.array([-1.0, 0.0, -2.0]), np.array([2.0, 1.0, 4.0]))
CONTRASTS = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1], [1, -1, 0]])
# Four regions in a triangle with a tail, and an island.
NEIGHBORS = np.array([[0, 1, 1, 0, 0], [1, 0, 1, 0, 0], [1, 1, 0, 1, 0], [0, 0, 1, 0, 0], [0, 0, 0, 0, 0]], bool)
LAPLACIAN = np.diag(NEIGHBORS.sum(axis=1)) - NEIGHBORS
REGIONS, NO_REGIONS = Layout(np.array([0, 2, 5, 6, 7, 9]), NEIGHBORS), Layout.without_regions(9)
# Areas in a triangle with a tail, in a row of three, and two islands. The second covariate is noisy in most areas.
BORDERS, GROUPS = np.array([[0, 1], [1, 2], [0, 2], [2, 5], [3, 4], [4, 8]]), [[0, 1, 2, 5], [3, 4, 8]]
COVARIATES = Covariates(
    ("exact", "noisy"),
    np.array([[1.2, -0.4, 0.3, -1.5, 0.9, 0.1, -0.8, 0.6, 0.5], [0.2, 0.7, -1.1, 0.4, -0.3, 1.0, 0.0, -0.9, 0.8]]),
    np.array([[0] * 9, [0.8, 1, 0.3, 0, 0.5, 0.9, 0.2, 0.6, 1]]),
)
KNOWN, KNOWN_WITHOUT_REGIONS = (replace(one, borders=BORDERS, covariates=COVARIATES) for one in (REGIONS, NO_REGIONS))


def bym2_covariance():
    """From the definition, with dense matrices."""
    covariance, links = np.eye(9), np.zeros((9, 9))
    links[tuple(BORDERS.T)] = links[tuple(BORDERS.T[::-1])] = 1
    for group in GROUPS:
        inverse = np.linalg.pinv((np.diag(links.sum(axis=1)) - links)[np.ix_(group, group)])
        covariance[np.ix_(group, group)] = inverse / stats.gmean(np.diag(inverse))
    return covariance


BYM2 = bym2_covariance()
BYM2_PRECISION = np.linalg.pinv(BYM2, 1e-9)


def scale_of(level):
    if not level.priors.is_learned:
        return SCALE
    shared, differing = level.deviations
    return (8 - 3 - 1) * (shared**2 * np.ones((3, 3)) + differing**2 * (np.eye(3) - 1 / 3))


def levels(sampler):
    """Each level of effects, with the precision matrix among its units."""
    found = {"areas": np.eye(9), "regions": np.eye(5), "space": LAPLACIAN}
    return [(name, getattr(sampler, name), among) for name, among in found.items() if getattr(sampler, name, None)]


def start_from_the_prior(sampler, generator):
    sampler.intercepts[:] = generator.normal(PRIORS.intercept_means, PRIORS.intercept_precisions**-0.5)
    if isinstance(sampler, basic.BasicSampler):
        sampler.deviation = abs(generator.standard_cauchy())
        sampler.effects[:] = generator.normal(0, sampler.deviation, 9)
    if isinstance(sampler, bym2.NeighborsSampler):
        roots = np.abs(generator.normal(0, 0.5, len(sampler.point) - 1)) ** 0.5
        sampler.point = np.array([logit(generator.beta(0.5, 0.5)), *roots])
        space, regions = (sampler.unknowns[part] for part in sampler.system.parts[:2])
        space[:], regions[:] = generator.multivariate_normal(np.zeros(9), BYM2), generator.standard_normal(len(regions))
        sampler.own = generator.standard_normal(9)
    if sampler.regression.noisy:
        sampler.regression.coefficients[:] = generator.standard_normal(2)
        sampler.regression.values[:] = generator.normal(COVARIATES.values, COVARIATES.errors)
    for _, level, among in levels(sampler):
        if level.priors.is_learned:
            level.deviations[:] = np.abs(generator.normal(0, 0.5, 2))
        covariance = stats.invwishart.rvs(level.priors.df, scale_of(level), random_state=generator)
        rows = generator.multivariate_normal(np.zeros(len(among)), np.linalg.pinv(among), 3)
        level.precision, level.values[:] = np.linalg.inv(covariance), np.linalg.cholesky(covariance) @ rows
    for stride in (vars(sampler) | vars(sampler.regression)).values():
        if isinstance(stride, Stride):
            stride.rejections += 0.2


def logits(sampler):
    total = sampler.intercepts[:, None] + getattr(sampler, "effects", 0)
    total = total + sampler.regression.coefficients @ sampler.regression.values
    if isinstance(sampler, bym2.NeighborsSampler):
        # The cells' own effects are left out. The sampler holds them only as what else is in its logits.
        share, deviation = expit(sampler.point[0]), sampler.point[1] ** 2
        space, regions = (sampler.unknowns[part] for part in sampler.system.parts[:2])
        total = total + deviation * (np.sqrt(share) * space + np.sqrt(1 - share) * sampler.own)
        if len(regions) > 1:
            total = total + sampler.point[3] ** 2 * regions.repeat(np.diff(REGIONS.region_starts))
    return total + sum(level.values.repeat(np.diff(level.starts), axis=1) for _, level, _ in levels(sampler))


def quantities(sampler):
    """Name, value, and the name and shape of the distribution that the prior gives it."""
    yield "intercepts", (sampler.intercepts - PRIORS.intercept_means) * PRIORS.intercept_precisions**0.5, "norm"
    if isinstance(sampler, basic.BasicSampler):
        yield "deviation", [sampler.deviation], "halfcauchy"
        yield "effects", sampler.effects / sampler.deviation, "norm"
    if isinstance(sampler, bym2.NeighborsSampler):
        space, regions = (sampler.unknowns[part].copy() for part in sampler.system.parts[:2])
        assert max(abs(space[group].sum()) for group in GROUPS) < 1e-6
        yield "spatial share", [expit(sampler.point[0])], "beta", 0.5, 0.5
        yield "deviations", sampler.point[1:] ** 2 / 0.5, "halfnorm"
        yield "space", space / np.sqrt(np.diag(BYM2)), "norm"
        yield "size of space", [space @ BYM2_PRECISION @ space], "chi2", 9 - 2
        yield "areas and regions", [*sampler.own, *regions], "norm"
        yield "cells", ((sampler.likelihood.logits - logits(sampler)) / sampler.point[2] ** 2).ravel(), "norm"
    if sampler.regression.noisy:
        yield "coefficients", sampler.regression.coefficients.copy(), "norm"
        is_noisy = COVARIATES.errors > 0
        yield "noise", (sampler.regression.values - COVARIATES.values)[is_noisy] / COVARIATES.errors[is_noisy], "norm"
    for name, level, among in levels(sampler):
        precision, values, inverse = level.precision, level.values, np.linalg.inv(scale_of(level))
        along = np.diag(CONTRASTS @ precision @ CONTRASTS.T) / np.diag(CONTRASTS @ inverse @ CONTRASTS.T)
        yield f"precision of {name}", along, "chi2", level.priors.df
        if level.priors.is_learned:
            yield f"deviations of {name}", level.deviations / 0.5, "halfnorm"
        units = 4 - 1 if name == "space" else len(among)
        yield f"size of {name}", [np.trace(precision @ values @ among @ values.T)], "chi2", 3 * units


def z_scores(model, layout, chains, priors=PRIORS, seed=2004):
    generator = np.random.default_rng(seed)
    values, data, risks = defaultdict(list), [], []
    for _ in range(chains):
        sampler = new_sampler(model, Part(TRIALS, 0 * TRIALS), layout, priors, generator)
        start_from_the_prior(sampler, generator)
        current = logits(sampler)
        if model == "neighbors":
            current = current + sampler.point[2] ** 2 * generator.standard_normal(TRIALS.shape)
        for _ in range(STEPS):
            data.append(generator.binomial(TRIALS, expit(current)))
            sampler.likelihood = Likelihood(Part(TRIALS, data[-1]), current)
            # New data may come only where the sampler renews what it has worked out from the old.
            sampler._is_stale = True
            for _ in range(extended.STEPS_PER_COVARIANCE if model in ("extended", "spatial") else 1):
                sampler.step()
            current = sampler.likelihood.logits.copy() if model == "neighbors" else logits(sampler)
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


@pytest.mark.parametrize(
    ("model", "layout", "priors"),
    [
        pytest.param("neighbors", KNOWN, PRIORS, id="neighbors"),
        pytest.param("extended", KNOWN_WITHOUT_REGIONS, PRIORS.learned(), id="learned", marks=pytest.mark.long),
        pytest.param("neighbors", replace(NO_REGIONS, borders=BORDERS), PRIORS, id="plain", marks=pytest.mark.long),
        pytest.param("basic", KNOWN, PRIORS, id="basic", marks=pytest.mark.long),
        pytest.param("extended", KNOWN, PRIORS, id="extended", marks=pytest.mark.long),
        pytest.param("spatial", KNOWN, PRIORS.learned(), id="learned spatial", marks=pytest.mark.long),
    ],
)
def test_so_it_does_with_neighbors_covariates_and_the_learned_prior(model, layout, priors):
    scores = z_scores(model, layout, CHAINS[model], priors)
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


def unscaled_space(original):
    return lambda structure: 2.0


def no_hastings_correction(original):
    return lambda *arguments: (original(*arguments)[0], 0.0)


def evidence_that_favors_large_spreads(original):
    def make(self, system, spreads, *arguments):
        original(self, system, spreads, *arguments)
        self.log_evidence += np.log(spreads.cell)

    return make


def twice_as_wide(original):
    return 2 * original


@pytest.mark.long
@pytest.mark.parametrize(
    ("model", "owner", "name", "fault"),
    [
        ("neighbors", adjacency, "_typical_variance", unscaled_space),
        ("neighbors", SpreadProposals, "propose", no_hastings_correction),
        ("neighbors", Field, "__init__", evidence_that_favors_large_spreads),
        ("extended", regression, "COEFFICIENT_DEVIATION", twice_as_wide),
        ("extended", effects, "LEARNED_DEVIATION", twice_as_wide),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_in_those_is_caught(monkeypatch, model, owner, name, fault):
    monkeypatch.setattr(owner, name, fault(getattr(owner, name)))
    assert max(z_scores(model, replace(KNOWN), 40, PRIORS.learned()).values()) > CRITICAL_Z
