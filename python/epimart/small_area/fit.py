"""Fits one model to both parts, sampling on until every estimate has converged."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event

import numpy as np
import pandas as pd

from epimart.small_area.chains import Chains
from epimart.small_area.diagnostics import Diagnostics, diagnose, quantiles
from epimart.small_area.estimates import RateDraws, published_rates
from epimart.small_area.loo import LeaveOneOut
from epimart.small_area.study import PARTS, FitSettings, Study

# With fewer cells the time goes to Python, where threads only get in each other's way.
CELLS_FOR_THREADS = 4000
SECONDS_BETWEEN_REPORTS = 10


@dataclass(frozen=True)
class Fit:
    estimates: pd.DataFrame
    checks: list[dict[str, float]]
    iterations: int
    coefficients: pd.DataFrame
    leave_one_out: list[LeaveOneOut]


def fit_model(
    study: Study,
    models: Sequence[str],
    settings: FitSettings,
    log: Callable[[str], None] = lambda message: None,
    cores: int | None = None,
    is_compared: bool = False,
) -> Fit:
    """`models` names one model for each part. One that `is_compared` gets PSIS-LOO."""
    with spreading(study, cores) as spread:
        chains = Chains(study, models, settings, spread)
        progress = _Progress(f"Study {study.name}, {'+'.join(dict.fromkeys(models))} model", log)
        chains.warm_up()
        lengths = run_lengths(settings.max_iterations)
        for length in lengths:
            chains.run_to(length, lambda: progress.report(f"{chains.iterations} iterations of each chain so far."))
            coefficients = _coefficients(chains, settings)
            if length != lengths[-1] and not coefficients["is_converged"].all():
                continue
            rates = [RateDraws(study, chains.cases, rate) for rate in published_rates(study, len(models))]
            diagnostics = _diagnose(rates, settings, spread, must_converge=length != lengths[-1])
            if diagnostics:
                break
        progress.report(f"summarizing {chains.iterations} iterations of each chain.")
        tables = spread(lambda draws, found: _table(draws, found, settings), rates, diagnostics)
        estimates = pd.concat(tables, ignore_index=True)
        scores = list(spread(chains.leave_one_out, range(len(models)))) if is_compared else []
    return Fit(estimates, [chains.checks(part) for part in range(len(models))], chains.iterations, coefficients, scores)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def spreading(study: Study, cores: int | None = None) -> Iterator[Callable]:
    """A `map` that runs on that many cores: by default all of them, if the study is large enough to gain."""
    if cores is None:
        cores = min(available_cores(), 8) if study.population.size >= CELLS_FOR_THREADS else 1
    if cores == 1:
        yield map
        return
    with ThreadPoolExecutor(cores) as pool:
        yield pool.map


def run_lengths(limit: int) -> list[int]:
    """The iterations at which convergence is judged."""
    lengths = [300, 450, 600, 800, *(step * 2**doubling for doubling in range(12) for step in (1000, 1500))]
    return [*(length for length in lengths if length < limit), limit]


def _is_converged(found: Diagnostics, settings: FitSettings) -> np.ndarray:
    return (found.r_hat <= settings.max_r_hat) & (np.minimum(found.ess, found.ess_tail) >= settings.min_ess)


def _diagnose(
    rates: list[RateDraws], settings: FitSettings, spread: Callable, must_converge: bool
) -> list[Diagnostics]:
    """Each rate's diagnostics; or none, as soon as one estimate fails that must converge."""
    failed = Event()

    def diagnose_rate(draws: RateDraws) -> list[Diagnostics]:
        pieces: list[Diagnostics] = []
        remaining = draws.diagnostics()
        while not failed.is_set() and (found := next(remaining, None)):
            pieces.append(found)
            if must_converge and not _is_converged(found, settings).all():
                failed.set()
        return pieces

    found = list(spread(diagnose_rate, rates))
    return [] if failed.is_set() else [Diagnostics(*np.hstack(pieces)) for pieces in found]


def _table(draws: RateDraws, found: Diagnostics, settings: FitSettings) -> pd.DataFrame:
    study, rate = draws.study, draws.rate
    band = rate.band or 0
    is_open = rate.band is None or band == len(study.bands) - 1
    keys = pd.DataFrame(study.places, columns=["level", "area"]).assign(
        measure=rate.measure,
        is_standardized=rate.is_standardized,
        age_from=study.bands[band],
        age_to=np.nan if is_open else study.bands[band + 1] - 1,
        population=draws.population,
    )
    values = draws.summarize(settings.confidence_level) | found._asdict()
    values["is_converged"] = pd.array(_is_converged(found, settings), dtype="boolean")
    return keys.join(pd.DataFrame(values, index=draws.places))


def _coefficients(chains: Chains, settings: FitSettings) -> pd.DataFrame:
    """A row for each part and covariate. Estimates and limits are log odds ratios."""
    names = chains.study.layout.covariates.names
    keys = pd.MultiIndex.from_product([PARTS[: len(chains.coefficients)], names], names=["measure", "covariate"])
    if not names:
        return keys.to_frame(index=False).assign(is_converged=True)
    draws = chains.coefficients.reshape(len(keys), -1)
    # The diagnostics take no value below 0, and do not change with a shift.
    shifted = draws - draws.min(axis=1, keepdims=True)
    found = diagnose(shifted, np.sort(shifted), settings.chains)
    lower, upper = quantiles(np.sort(draws), [(1 - settings.confidence_level) / 2, (1 + settings.confidence_level) / 2])
    moments = {"estimate": draws.mean(axis=1, dtype=float), "se": draws.std(axis=1, dtype=float, ddof=1)}
    return keys.to_frame(index=False).assign(
        **moments, ci_lower=lower, ci_upper=upper, **found._asdict(), is_converged=_is_converged(found, settings)
    )


class _Progress:
    def __init__(self, subject: str, log: Callable[[str], None]) -> None:
        self._subject, self._log, self._last = subject, log, time.monotonic()

    def report(self, message: str) -> None:
        if time.monotonic() - self._last >= SECONDS_BETWEEN_REPORTS:
            self._log(f"{self._subject}: {message}")
            self._last = time.monotonic()
