"""What a statistics office would publish about the simulated people, and the jurisdictions' exceptions."""

from itertools import pairwise

import numpy as np
import pandas as pd

from epimart.demo.claims import model
from epimart.demo.claims.model import JURISDICTION_NAMES, SEXES, YEARS

OLDEST_AGE = 90  # stands for 90 and over
LAST_PROJECTED_YEAR = 2020
# Births and net immigration, relative to the simulated period's.
SCENARIOS = {"low": (0.85, 0.5), "medium": (1.0, 1.0), "high": (1.15, 1.6)}
NET_IMMIGRATION_RATE = 0.005
CENSUS_JURISDICTION = "birch"
# A census counts one day's residents, and a registry everyone insured at any time in the year.
CENSUS_COVERAGE = 0.98


def population_projections(counts: dict[str, np.ndarray]) -> pd.DataFrame:
    """Estimates for the simulated years, then a cohort-component projection for each scenario."""
    population, deaths = (_top_coded(counts[name]) for name in ("population", "deaths"))
    survival = 1 - deaths.sum(axis=(0, 1)) / np.maximum(population.sum(axis=(0, 1)), 1)
    estimates = population * CENSUS_COVERAGE
    immigrant_ages = model.IMMIGRANT_AGES[: OLDEST_AGE + 1] / model.IMMIGRANT_AGES.sum()
    # Age 0 holds a year and a half of births: those born after 1 October are 0 in that year and the next.
    infants = estimates[:, -3:, :, 0].mean(axis=1)
    scenarios = []
    for births, immigration in SCENARIOS.values():
        years = list(estimates.swapaxes(0, 1))
        for _ in range(YEARS[-1], LAST_PROJECTED_YEAR):
            survivors = years[-1] * survival
            aged = np.roll(survivors, 1, axis=-1)
            aged[..., -1] += survivors[..., -1]
            aged[..., 0], aged[..., 1] = infants * births, survivors[..., 0] / 1.5
            years.append(aged + aged.sum(axis=-1, keepdims=True) * NET_IMMIGRATION_RATE * immigration * immigrant_ages)
        scenarios.append(years)
    index = pd.MultiIndex.from_product(
        [list(SCENARIOS), range(YEARS[0], LAST_PROJECTED_YEAR + 1), JURISDICTION_NAMES, SEXES, range(OLDEST_AGE + 1)],
        names=["scenario", "year", "jurisdiction", "sex", "age"],
    )
    return pd.DataFrame({"population": np.ravel(scenarios).round(1)}, index).reset_index()


def infant_death_rates() -> pd.DataFrame:
    return pd.DataFrame({"sex": SEXES, "death_rate": model.INFANT_DEATH_RISK})


def exception_tables(counts: dict[str, np.ndarray]) -> dict[str, pd.DataFrame]:
    jurisdictions = [(place.name, place.icd10_start_year) for place in model.JURISDICTIONS]
    missing = [
        (CENSUS_JURISDICTION, "gp_visits", "non_case", None, None),
        (CENSUS_JURISDICTION, "specialist_visits", "non_case", None, None),
        ("cedar", "hospitalized_lower_limb_amputation", None, None, None),
        ("cedar", "hospital_days", None, 1995, 1999),
    ]
    missing_columns = ["jurisdiction", "measure", "case_status", "first_year", "last_year"]
    return {
        "census_population": _census_population(counts),
        "jurisdictions": pd.DataFrame(jurisdictions, columns=["jurisdiction", "icd10_start_year"]),
        "missing_measures": pd.DataFrame(missing, columns=missing_columns).convert_dtypes(),
    }


def _census_population(counts: dict[str, np.ndarray]) -> pd.DataFrame:
    starts = [0, 1, *range(5, 90, 5)]
    place = JURISDICTION_NAMES.index(CENSUS_JURISDICTION)
    population, deaths = (np.add.reduceat(counts[name][place], starts, axis=-1) for name in ("population", "deaths"))
    axes = {"jurisdiction": [CENSUS_JURISDICTION], "year": YEARS, "sex": SEXES, "age_from": starts}
    census = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    return census.assign(
        age_to=(census["age_from"].map(dict(pairwise(starts))) - 1).astype("Int64"),
        population=(population.ravel() * CENSUS_COVERAGE).round().astype(int),
        deaths=deaths.ravel(),
    )


def _top_coded(counts: np.ndarray) -> np.ndarray:
    return np.add.reduceat(counts, range(OLDEST_AGE + 1), axis=-1)
