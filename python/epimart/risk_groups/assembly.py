"""Turns one study's rows, as the SQL models give them, into arrays."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epimart.errors import EpimartError
from epimart.risk_groups.design import Design
from epimart.risk_groups.population import Population
from epimart.risk_groups.replicates import Replicates
from epimart.risk_groups.sample import Groups, Sample
from epimart.risk_groups.settings import Study


@dataclass(frozen=True)
class StudyData:
    """`respondents` and `design` cover everyone of the study's ages, in or out of the sample."""

    sample: Sample
    population: Population
    respondents: pd.DataFrame
    design: Design | Replicates


def assemble(
    study: Study,
    candidates: Sequence[str],
    categories: pd.DataFrame,
    cells: pd.DataFrame,
    respondents: pd.DataFrame,
    stratum_psus: pd.Series,
    population: pd.DataFrame,
    replicates: Replicates | None = None,
) -> StudyData:
    complete = respondents["lacks"].isna().to_numpy()
    _refuse_empty_sample(study, respondents, cells)
    household = _number_clusters(respondents["household_id"])
    stratum = stratum_psus.index.get_indexer(respondents["stratum"])
    design = replicates or Design(stratum, _number_clusters(respondents["psu"], stratum), stratum_psus.to_numpy())
    if study.variance == "gee":
        design = Design(np.zeros_like(household), household, np.array([household.max() + 1]))
    if study.variance != "model" and design.subset(complete).degrees_of_freedom < 1:
        raise EpimartError("its sample is one PSU or household, which gives no variance. Check those columns.")

    codes: dict[str, np.ndarray] = {}
    names = {}
    for variable in candidates:
        own = categories[categories["variable"] == variable].set_index("code")
        raw = (cells["cell"].to_numpy() >> own["first_bit"].iloc[0]) & ((1 << int(own["bits"].iloc[0])) - 1)
        present, codes[variable] = np.unique(raw, return_inverse=True)
        names[variable] = [study.band_label(int(c)) if variable == "age" else c for c in own["category"][present]]
    used = respondents[complete]
    mean_weight = used["weight"].mean()
    sums = (cells["respondents"], cells["cases"], cells["weight"] / mean_weight, cells["case_weight"] / mean_weight)
    sample = Sample(
        categories=names,
        cells=Groups(codes, np.arange(len(cells)), *(values.to_numpy(float) for values in sums)),
        cell=pd.Index(cells["cell"]).get_indexer(used["cell"]),
        outcome=used["outcome"].to_numpy(float),
        weight=used["weight"].to_numpy() / mean_weight,
        household=pd.factorize(household[complete])[0],
        design=design.subset(complete),
    )
    return StudyData(sample, _population(study, candidates, population), respondents, design)


def _refuse_empty_sample(study: Study, respondents: pd.DataFrame, cells: pd.DataFrame) -> None:
    if respondents.empty:
        raise EpimartError(f"the survey has no respondent aged {study.age_bands[0]} or more. Check age_bands.")
    if cells.empty:
        lacking = respondents["lacks"].mode()[0]
        raise EpimartError(f"no respondent is complete; most lack {lacking}. Check that column and its recodes.")
    if cells["cases"].sum() in (0, cells["respondents"].sum()):
        held = "only cases" if cells["cases"].any() else "no cases"
        raise EpimartError(f"the outcome {study.outcome} has {held} in the sample. Check that 1 marks a case.")


def _number_clusters(ids: pd.Series, within: np.ndarray | None = None) -> np.ndarray:
    """Numbers from 0. A respondent without an id is a cluster of one."""
    numbers = pd.factorize(ids)[0].astype(np.int64)
    keys = numbers if within is None else within * len(ids) + numbers
    return pd.factorize(np.where(numbers < 0, -1 - np.arange(len(ids)), keys))[0]


def _population(study: Study, candidates: Sequence[str], rows: pd.DataFrame) -> Population:
    axes, positions = [], []
    for columns in (["scenario", "year"], ["area", "region"], ["sex", "age_from", "categories"]):
        grouped = rows.groupby(columns, dropna=False)
        axes.append(grouped.size().index.to_frame(index=False))
        positions.append(grouped.ngroup().to_numpy())
    periods, areas, classes = axes
    counts = np.zeros([len(axis) for axis in axes])
    counts[tuple(positions)] = rows["population"]
    categories = pd.DataFrame([text.split("\x1f") for text in classes["categories"]], columns=list(candidates))
    categories = categories.loc[:, (categories != "").any()].assign(
        age=classes["age_from"].map(study.band_label), sex=classes["sex"]
    )
    population = Population(periods, areas, classes[["sex", "age_from"]], categories, counts)
    if not counts[population.base_period()].any():
        raise EpimartError("the population of its ages is 0 in every area in the first year. Check area_population.")
    return population
