"""Runs epimart's sampler and NumPyro's NUTS on the same paper-size counts, and compares their least ESS per second.

    pip install -c constraints.txt -e ".[benchmark]"
    python benchmarks/small_area_numpyro.py

Each gets one core and one chain of the extended model. CPU time includes warm-up and leaves out compilation.
The ESS is arviz-stats' bulk ESS of each county's crude rate. The respondents are SIMULATED. It needs Linux.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
from arviz_stats.base import array_stats
from jax.scipy.linalg import solve_triangular
from numpyro import distributions
from numpyro.infer import NUTS, init_to_median
from scipy.special import logit
from small_area_build import build_counties

from epimart.small_area.chains import new_sampler
from epimart.small_area.likelihood import class_rates
from epimart.small_area.part import Part, Priors
from epimart.small_area.study import PARTS, FitSettings, Study
from epimart.small_area.warehouse import load_study

NUTS_WARMUP = 300


def precision_root(name: str, priors: Priors) -> jax.Array:
    """The Cholesky factor of a Wishart draw, by Bartlett's decomposition."""
    size = len(priors.scale)
    diagonal = numpyro.sample(f"{name}_diagonal", distributions.Chi2(priors.df - jnp.arange(size)))
    below = numpyro.sample(f"{name}_below", distributions.Normal().expand([size * (size - 1) // 2]))
    triangle = jnp.diag(jnp.sqrt(diagonal)).at[np.tril_indices(size, -1)].set(below)
    return np.linalg.cholesky(np.linalg.inv(priors.scale)) @ triangle


def non_centered(name: str, priors: Priors, units: int) -> jax.Array:
    size = len(priors.scale)
    root = solve_triangular(precision_root(name, priors).T, jnp.eye(size))
    return root @ numpyro.sample(name, distributions.Normal().expand([size, units]))


def extended_model(study: Study, part: Part, priors: Priors) -> None:
    """In the form that suits NUTS: county effects are non-centered, and the states' well-measured ones centered."""
    classes, areas = part.trials.shape
    pooled = logit(class_rates(part))[:, None]
    intercepts = numpyro.sample("intercepts", distributions.Normal().expand([classes, 1]).mask(False))
    states = numpyro.sample("states", distributions.Normal().expand([classes, study.layout.regions]).mask(False))
    root = precision_root("states", priors)
    density = study.layout.regions * jnp.log(jnp.diag(root)).sum() - ((root.T @ (states - intercepts)) ** 2).sum() / 2
    numpyro.factor("state_prior", density)
    state_of = np.repeat(np.arange(study.layout.regions), np.diff(study.layout.region_starts))
    logits = numpyro.deterministic("logits", pooled + states[:, state_of] + non_centered("counties", priors, areas))
    # Each cell's constant keeps the sum small enough for single precision.
    constant = part.cases * pooled - part.trials * np.logaddexp(0, pooled)
    numpyro.factor("likelihood", (part.cases * logits - part.trials * jax.nn.softplus(logits) - constant).sum())


def nuts_draws(study: Study, part: Part, priors: Priors) -> Iterator[np.ndarray | None]:
    """None once it has compiled, and then each draw's risks."""
    kernel = NUTS(lambda: extended_model(study, part, priors), init_strategy=init_to_median)
    state = kernel.init(jax.random.key(1), NUTS_WARMUP)
    step = jax.jit(lambda state: kernel.sample(state, (), {}))
    risks = jax.jit(lambda state: jax.nn.sigmoid(kernel.postprocess_fn((), {})(state.z)["logits"]))
    risks(step(step(state))).block_until_ready()
    yield None
    for _ in range(NUTS_WARMUP):
        state = step(state)
    while True:
        state = step(state)
        yield np.asarray(risks(state))


def epimart_draws(study: Study, part: Part, priors: Priors) -> Iterator[np.ndarray | None]:
    new_sampler("extended", part, study.layout, priors, np.random.default_rng(0)).warm_up(1)
    yield None
    sampler = new_sampler("extended", part, study.layout, priors, np.random.default_rng(1))
    sampler.warm_up(FitSettings().warmup)
    while True:
        sampler.step()
        yield sampler.likelihood.risks()


def compare(study: Study, number: int, draws: int) -> None:
    part = study.parts[number]
    # Conditional incidence is among cases, of whom the class's pooled prevalence gives a fixed stand-in.
    people = study.population * (class_rates(study.parts[0])[:, None] if number else 1)
    shares = people / people.sum(axis=0)
    rates, speeds = {}, {}
    for name, sample in {"epimart": epimart_draws, "NumPyro": nuts_draws}.items():
        chain = sample(study, part, Priors.of(part))
        next(chain)
        start = time.process_time()
        rates[name] = np.array([(shares * risks).sum(axis=0) for risks in islice(chain, draws)])
        seconds = time.process_time() - start
        sizes = array_stats.ess(rates[name][None], chain_axis=0, draw_axis=1, method="bulk")
        speeds[name] = sizes.min() / seconds
        print(
            f"{PARTS[number]}, {name}: {draws} draws in {seconds:.1f} s, least ESS {sizes.min():.0f} "
            f"(median {np.median(sizes):.0f}), {speeds[name]:.1f} a second",
            flush=True,
        )
    ours, theirs = rates.values()
    gaps = np.abs(ours.mean(axis=0) - theirs.mean(axis=0)) / theirs.std(axis=0)
    print(
        f"{PARTS[number]}: {speeds['epimart'] / speeds['NumPyro']:.0f} times NumPyro's least ESS per second. "
        f"County means differ by a median of {np.median(gaps):.2f} posterior sd, and at most {gaps.max():.2f}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--warehouse", type=Path, help="one kept by small_area_build.py (default: count afresh)")
    parser.add_argument("--part", choices=PARTS, help="(default: both)")
    parser.add_argument("--draws", type=int, default=1000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if not arguments.warehouse:
            build_counties(Path(folder), ["--select", "+int_small_area_cells", "+int_small_area_neighbors"])
        study, _ = load_study(arguments.warehouse or Path(folder) / "epimart.duckdb")
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    for number, name in enumerate(PARTS):
        if arguments.part in (None, name):
            compare(study, number, arguments.draws)


if __name__ == "__main__":
    main()
