"""Adds forecasts up over ages, sexes and jurisdictions, with their variances."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from epimart.demography.case_flow import ForecastYear
from epimart.demography.counts import with_total


@dataclass(frozen=True)
class Totals:
    """Quantities by year, sex (ending with `all`) and span of ages. Each adds up across jurisdictions."""

    jurisdiction: str
    base_year: int
    years: np.ndarray
    has_sex: np.ndarray
    quantities: dict[str, np.ndarray]
    jurisdiction_count: int = 1

    def interval(self, name: str, z: float) -> tuple[np.ndarray, np.ndarray]:
        margin = z * np.sqrt(self.quantities[f"{name}_variance"])
        return np.maximum(self.quantities[name] - margin, 0), self.quantities[name] + margin


def summed(forecast: Iterable[ForecastYear], spans: np.ndarray) -> dict[str, np.ndarray]:
    """`spans` has a row for each span of ages, with 1 for the age groups in it."""
    years = []
    for year in forecast:
        quantities = {"population": year.population @ spans.T}
        for name in ("prevalent_cases", "incident_cases", "deaths"):
            quantities[name] = getattr(year, name).value @ spans.T
            quantities[f"{name}_variance"] = ((spans @ getattr(year, name).errors) ** 2).sum(axis=-1)
        years.append(quantities)
    return {name: with_total(np.array([year[name] for year in years]), axis=1) for name in years[0]}


def with_all_jurisdictions(parts: list[Totals]) -> list[Totals]:
    """`all` covers only the years that every part has, so that no jurisdiction drops out of the series."""
    years = np.array(sorted(set.intersection(*(set(part.years) for part in parts))), int)
    quantities = {
        name: np.sum([part.quantities[name][np.isin(part.years, years)] for part in parts], axis=0)
        for name in parts[0].quantities
    }
    has_sex = np.any([part.has_sex for part in parts], axis=0)
    return [*parts, Totals("all", min(part.base_year for part in parts), years, has_sex, quantities, len(parts))]
