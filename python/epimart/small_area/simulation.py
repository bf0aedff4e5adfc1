"""The paper's simulation study (section 2.8): repeated samples from a study's own respondents."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from multiprocessing import get_context

import numpy as np
import pandas as pd

from epimart.errors import EpimartError
from epimart.rates.intervals import normal_quantile
from epimart.small_area.fit import available_cores, fit_model
from epimart.small_area.part import Layout, Part
from epimart.small_area.study import FitSettings, Study

# The paper draws 20,000 people from 51 areas.
SAMPLE_PER_AREA = 20_000 / 51
USEFUL_RELATIVE_RMSE = 0.25
# People come in four kinds: no case, an old case, half a new case, and a new case.
IS_CASE, NEW_CASES = np.array([0, 1, 1, 1]), np.array([0, 0, 0.5, 1])


@dataclass(frozen=True)
class Population:
    """The test population. `people` has the axes kind, class and area; `study` says what those are."""

    study: Study
    people: np.ndarray

    @classmethod
    def of(cls, study: Study, level: str = "area") -> "Population":
        """The respondents, unweighted, less the cases whose onset is unknown."""
        old = study.parts[0].cases
        halves = wholes = np.zeros(old.shape)
        if len(study.parts) > 1:
            onset = study.parts[1]
            halves = halves if onset.halves is None else onset.halves
            wholes = onset.cases - halves / 2
            old = onset.trials - halves - wholes
        people = np.array([study.parts[0].trials - study.parts[0].cases, old, halves, wholes]).astype(np.int64)
        if level == "region":
            if len(study.regions) < 2:
                raise EpimartError(f"Study {study.name} has fewer than two regions. Use --level area.")
            people = np.add.reduceat(people, study.layout.region_starts[:-1], axis=2)
            study = replace(study, areas=study.regions, regions=[], layout=Layout.without_regions(len(study.regions)))
        return cls(study, people)

    @property
    def size(self) -> int:
        return int(self.people.sum())

    @property
    def default_sample_size(self) -> int:
        """As many per area as in the paper, but so few that a sample is not its own truth."""
        return min(round(SAMPLE_PER_AREA * np.count_nonzero(self.people.sum(axis=(0, 1)))), self.size // 5)

    def ratios(self, people: np.ndarray) -> dict[str, tuple[np.ndarray, np.ndarray]]:
        """Each measure's numerator and denominator by area, among these people."""
        by_kind = people.sum(axis=1)
        ratios = {"prevalence": (IS_CASE @ by_kind, by_kind.sum(axis=0))}
        if len(self.study.parts) > 1:
            ratios["incidence"] = (NEW_CASES @ by_kind, by_kind[0] + NEW_CASES @ by_kind)
        return ratios

    def draw(self, size: int, generator: np.random.Generator) -> np.ndarray:
        """A simple random sample without replacement."""
        return generator.multivariate_hypergeometric(self.people.ravel(), size).reshape(self.people.shape)

    def study_of(self, sample: np.ndarray) -> Study:
        cases = np.tensordot(IS_CASE, sample, 1).astype(float)
        prevalence = Part(sample.sum(axis=0).astype(float), cases)
        onset = Part(cases, np.tensordot(NEW_CASES, sample, 1), sample[2])
        parts = (prevalence, onset)[: len(self.study.parts)]
        return replace(self.study, population=self.people.sum(axis=0).astype(float), parts=parts)


def simulate(
    population: Population,
    model: str,
    settings: FitSettings,
    samples: int,
    sample_size: int,
    log: Callable[[str], None] = lambda message: None,
    cores: int | None = None,
) -> pd.DataFrame:
    """One row per measure, estimator and area, scored over the samples. Rates are proportions."""
    study = population.study
    if not 1 <= sample_size <= population.size // 2:
        raise EpimartError(
            f"Study {study.name} gives a test population of {population.size:,}, so --sample-size must be from 1 "
            f"to half of that, not {sample_size:,}."
        )
    if model == "spatial" and not study.layout.neighbors.any():
        raise EpimartError(
            f"The spatial model needs --level area, and `spatial` among the models of study {study.name}. "
            "Choose another with --model."
        )
    if model == "neighbors" and not len(study.layout.borders):
        raise EpimartError(
            f"The model neighbors needs --level area, and `neighbors` among the models of study {study.name}. "
            "Choose another with --model."
        )
    estimate = partial(_estimate, population, model, settings, sample_size)
    cores = min(cores or available_cores(), samples)
    tables = []
    # Fits this small spend their time in Python, so they need processes and not threads.
    with ProcessPoolExecutor(cores, get_context("spawn")) as pool:
        for table in (pool.map if cores > 1 else map)(estimate, range(samples)):
            tables.append(table)
            log(f"Fitted sample {len(tables)} of {samples}.")
    truth = _rates(population, population.people).rename(columns={"estimate": "truth"})
    return score(pd.concat(tables).merge(truth[["measure", "area", "truth", "people"]]))


def _rates(population: Population, people: np.ndarray) -> pd.DataFrame:
    rates = pd.concat(
        pd.DataFrame({"measure": measure, "area": population.study.areas, "cases": cases, "people": at_risk})
        for measure, (cases, at_risk) in population.ratios(people).items()
    ).query("people > 0")
    return rates.assign(estimate=rates["cases"] / rates["people"])


def _estimate(population: Population, model: str, settings: FitSettings, size: int, number: int) -> pd.DataFrame:
    generator = np.random.default_rng([settings.random_seed, number])
    sample = population.draw(size, generator)
    study = population.study_of(sample)
    own_seed = replace(settings, random_seed=int(generator.integers(2**31)))
    fit = fit_model(study, [model for _ in study.parts], own_seed, cores=1).estimates
    is_all_ages = (fit["age_from"] == study.bands[0]) & fit["age_to"].isna()
    modeled = fit[(fit["level"] == "area") & is_all_ages & ~fit["is_standardized"]].dropna(subset="estimate")

    # In a simple random sample, the marts' design-based interval is Wilson's.
    direct = _rates(population, sample)
    rate, pull = direct["estimate"], normal_quantile(settings.confidence_level) ** 2 / direct["people"]
    center, reach = (rate + pull / 2) / (1 + pull), np.sqrt(pull * rate * (1 - rate) + pull**2 / 4) / (1 + pull)
    direct = direct.assign(ci_lower=(center - reach).where(rate > 0, 0), ci_upper=(center + reach).where(rate < 1, 1))
    both = pd.concat([modeled.assign(estimator="modeled"), direct.assign(estimator="direct", is_converged=True)])
    return both[["measure", "estimator", "area", "estimate", "ci_lower", "ci_upper", "is_converged"]]


def score(estimates: pd.DataFrame) -> pd.DataFrame:
    """From a row per sample's estimate, with its truth. An area that a sample missed has no direct estimate there."""
    error = estimates["estimate"] - estimates["truth"]
    scores = (
        estimates.assign(
            error=error,
            square=error**2,
            covers=estimates["truth"].between(estimates["ci_lower"], estimates["ci_upper"]),
            unconverged=~estimates["is_converged"].astype(bool),
        )
        .groupby(["measure", "estimator", "area"], as_index=False)
        .agg(
            people=("people", "first"),
            truth=("truth", "first"),
            samples=("error", "size"),
            bias=("error", "mean"),
            rmse=("square", lambda squares: np.sqrt(squares.mean())),
            coverage=("covers", "mean"),
            unconverged=("unconverged", "sum"),
        )
    )
    return scores.assign(relative_rmse=scores["rmse"] / scores["truth"].where(scores["truth"] > 0))


def summarize(scores: pd.DataFrame) -> pd.DataFrame:
    """One row per measure and estimator. An area whose truth is 0 has no ratio, and counts only toward coverage."""
    return scores.groupby(["measure", "estimator"], as_index=False).agg(
        areas=("relative_rmse", "count"),
        least=("relative_rmse", "min"),
        median=("relative_rmse", "median"),
        most=("relative_rmse", "max"),
        useful=("relative_rmse", lambda ratios: (ratios < USEFUL_RELATIVE_RMSE).sum()),
        coverage=("coverage", "mean"),
    )
