"""Runs epimart's sampler and NumPyro's NUTS on the same paper-size counts, and compares their least ESS per second.

    pip install -c constraints.txt -e ".[benchmark]"
    python benchmarks/small_area_numpyro.py [--model neighbors] [--covariates] [--learned]

Each gets one core and one chain of the model. CPU time includes warm-up and leaves out compilation.
The ESS is arviz-stats' bulk ESS of each county's crude rate. The respondents are SIMULATED. It needs Linux.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

import jax
import numpy as np
from arviz_stats.base import array_stats
from numpyro.infer import NUTS, init_to_median
from small_area_build import count_counties
from small_area_numpyro_models import Model

from epimart.small_area.chains import new_sampler
from epimart.small_area.likelihood import class_rates
from epimart.small_area.part import Covariates, Part, Priors
from epimart.small_area.study import MODELS, PARTS, FitSettings, Study
from epimart.small_area.warehouse import load_study

NUTS_WARMUP = 300


def nuts_draws(model: str, study: Study, part: Part, priors: Priors) -> Iterator[np.ndarray | None]:
    """None once it has compiled, and then each draw's risks."""
    kernel = NUTS(Model(model, part, study.layout, priors), init_strategy=init_to_median)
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


def epimart_draws(model: str, study: Study, part: Part, priors: Priors) -> Iterator[np.ndarray | None]:
    new_sampler(model, part, study.layout, priors, np.random.default_rng(0)).warm_up(1)
    yield None
    sampler = new_sampler(model, part, study.layout, priors, np.random.default_rng(1))
    sampler.warm_up(FitSettings().warmup)
    while True:
        sampler.step()
        yield sampler.likelihood.risks()


def compare(model: str, study: Study, number: int, draws: int) -> None:
    part = study.parts[number]
    # Conditional incidence is among cases, of whom the class's pooled prevalence gives a fixed stand-in.
    people = study.population * (class_rates(study.parts[0])[:, None] if number else 1)
    shares = people / people.sum(axis=0)
    rates, speeds = {}, {}
    for name, sample in {"epimart": epimart_draws, "NumPyro": nuts_draws}.items():
        chain = sample(model, study, part, Priors.of(part).learned() if study.prior == "learned" else Priors.of(part))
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
        # Over 3,142 counties, chance alone would part two short chains' means. More of the cheap one halves that.
        if name == "epimart":
            rates[name] = np.array([(shares * risks).sum(axis=0) for risks in islice(chain, 4 * draws)])
    ours, theirs = rates.values()
    gaps = np.abs(ours.mean(axis=0) - theirs.mean(axis=0)) / theirs.std(axis=0)
    print(
        f"{PARTS[number]}: {speeds['epimart'] / speeds['NumPyro']:.0f} times NumPyro's least ESS per second. "
        f"County means differ by a median of {np.median(gaps):.2f} posterior sd, and at most {gaps.max():.2f}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--warehouse", type=Path, help="one kept by small_area_accuracy.py (default: count afresh)")
    parser.add_argument("--model", choices=MODELS, default="extended")
    parser.add_argument("--covariates", action="store_true", help="with four real ones")
    parser.add_argument("--learned", action="store_true", help="under the learned prior")
    parser.add_argument("--part", choices=PARTS, help="(default: both)")
    parser.add_argument("--draws", type=int, default=1000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if not arguments.warehouse:
            count_counties(Path(folder))
        study, _ = load_study(arguments.warehouse or Path(folder) / "epimart.duckdb")
    layout = study.layout if arguments.covariates else replace(study.layout, covariates=Covariates())
    study = replace(study, layout=layout, prior="learned" if arguments.learned else "paper")
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    for number, name in enumerate(PARTS):
        if arguments.part in (None, name):
            compare(arguments.model, study, number, arguments.draws)


if __name__ == "__main__":
    main()
