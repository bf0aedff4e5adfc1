"""The rows of claims_counts as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

SEXES = ("F", "M", "X")
CASE_STATUSES = ("case", "non_case")
CASE, NON_CASE = 0, 1
POOLED_YEARS = 3


@dataclass(frozen=True)
class Counts:
    """One condition's counts, by jurisdiction, year, sex, case status and age group.

    A measure is NaN where a jurisdiction does not report it in a year. The years run without gaps.
    """

    condition: str
    minimum_age: int
    jurisdictions: list[str]
    years: np.ndarray
    age_from: np.ndarray
    has_sex: np.ndarray  # jurisdictions × sexes
    population: np.ndarray
    deaths: np.ndarray
    incident_cases: np.ndarray

    @property
    def age_to(self) -> np.ndarray:
        return np.append(self.age_from[1:] - 1.0, np.nan)

    @property
    def starts_with_infants(self) -> bool:
        return list(self.age_from[:2]) == [0, 1]

    @property
    def is_reported(self) -> np.ndarray:
        """Jurisdictions × years."""
        return ~np.isnan(self.population).all(axis=(2, 3, 4))


def counts_by_condition(rows: pd.DataFrame) -> Iterator[Counts]:
    for condition, own in rows.groupby("condition", sort=True):
        yield _as_arrays(str(condition), own)


def _as_arrays(condition: str, rows: pd.DataFrame) -> Counts:
    place, jurisdictions = pd.factorize(rows["jurisdiction"], sort=True)
    age, age_from = pd.factorize(rows["age_from"], sort=True)
    years = np.arange(rows["year"].min(), rows["year"].max() + 1)
    year = rows["year"].to_numpy() - years[0]
    sex = pd.Index(SEXES).get_indexer(rows["sex"])
    status = pd.Index(CASE_STATUSES).get_indexer(rows["case_status"])
    has_sex = np.zeros((len(jurisdictions), len(SEXES)), bool)
    has_sex[place, sex] = True

    def measure(name: str) -> np.ndarray:
        own = (rows["measure"] == name).to_numpy()
        values = np.full((len(jurisdictions), len(years), len(SEXES), len(CASE_STATUSES), len(age_from)), np.nan)
        values[place[own], year[own], :, status[own]] = 0
        np.add.at(values, (place[own], year[own], sex[own], status[own], age[own]), rows["value"].to_numpy(float)[own])
        return values

    return Counts(
        condition=condition,
        minimum_age=int(rows["minimum_age"].max()),
        jurisdictions=list(jurisdictions),
        years=years,
        age_from=age_from.to_numpy(int),
        has_sex=has_sex,
        population=measure("population"),
        deaths=measure("deaths"),
        incident_cases=measure("incident_cases"),
    )


def with_total(values: np.ndarray, axis: int) -> np.ndarray:
    """Appends the `all` row along an axis."""
    return np.concatenate([values, values.sum(axis=axis, keepdims=True)], axis=axis)
