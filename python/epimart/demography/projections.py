"""Turns population projections by single year of age into growth and aging by age group."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epimart.demography.arrays import ratio
from epimart.demography.counts import SEXES, with_total
from epimart.errors import EpimartError

OLDEST_AGE = 130


@dataclass(frozen=True)
class Projection:
    """One jurisdiction and scenario. Each year's array is F and M by age, and NaN where a row is absent."""

    name: str
    by_year: dict[int, np.ndarray]

    def years_after(self, base_year: int, limit: int) -> int:
        """How many years follow the base year, up to the limit."""
        return max(min(max(self.by_year) - base_year, limit), 0)

    def populations_and_shares(
        self, base_year: int, years: int, age_from: np.ndarray, registry: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The registry's population in each year to come, the share that ages out of each group on the way there,
        and the groups held at their size for want of a projected population in the base year."""
        absent = np.full((2, OLDEST_AGE + 1), np.nan)
        single = np.array([self.by_year.get(base_year + step, absent) for step in range(years + 1)])
        self._check_complete(single, base_year, age_from, registry)
        # Statistics offices project F and M only, so X follows the two together.
        single = with_total(np.nan_to_num(single), axis=1)
        grouped = np.add.reduceat(single, age_from, axis=-1)
        shares = np.zeros(grouped.shape)
        shares[..., :-1] = ratio(single[..., age_from[1:] - 1], grouped[..., :-1], otherwise=1 / np.diff(age_from))
        return registry * ratio(grouped[1:], grouped[0], otherwise=1), shares[:-1], (grouped[0] == 0) & (registry > 0)

    def _check_complete(self, single: np.ndarray, base_year: int, age_from: np.ndarray, registry: np.ndarray) -> None:
        ages = np.arange(OLDEST_AGE + 1)
        oldest = np.where(np.isnan(single), age_from[-1], ages).max(axis=-1, keepdims=True)
        is_insured = registry[:2, np.searchsorted(age_from, ages, side="right") - 1] > 0
        for step, sex, age in np.argwhere(np.isnan(single) & is_insured & (ages >= age_from[0]) & (ages <= oldest)):
            raise EpimartError(
                f"{self.name} has no row for {base_year + step}, sex {SEXES[sex]}, age {age}. A forecast needs every "
                f"year from {base_year}, for F and M, by single year of age up to at least {age_from[-1]}."
            )


def read_projections(rows: pd.DataFrame) -> dict[str, dict[str, Projection]]:
    """By jurisdiction, then scenario. Rows of neither sex are totals, and are not used."""
    rows = rows[rows["sex"].isin(SEXES[:2])]
    key = ["jurisdiction", "scenario", "year", "sex", "age"]
    faults = {
        "more than one row for {}. Keep one, or tell them apart by jurisdiction or scenario.": rows.duplicated(key),
        "a negative population for {}. Correct it.": rows["population"] < 0,
        f"a row for {{}}. Ages run from 0 to {OLDEST_AGE}: remove any totals.": ~rows["age"].between(0, OLDEST_AGE),
    }
    for message, is_faulty in faults.items():
        for row in rows[is_faulty].head(1).to_dict("records"):
            raise EpimartError(f"{row['_file']} has " + message.format(", ".join(f"{k} {row[k]}" for k in key)))

    projections: dict[str, dict[str, Projection]] = defaultdict(dict)
    for (jurisdiction, scenario), own in rows.groupby(["jurisdiction", "scenario"], sort=True):
        year, years = pd.factorize(own["year"])
        single = np.full((len(years), 2, OLDEST_AGE + 1), np.nan)
        single[year, (own["sex"] == "M").to_numpy(int), own["age"].to_numpy(int)] = own["population"]
        name = f"{own['_file'].iloc[0]} (jurisdiction {jurisdiction}, scenario {scenario})"
        projections[jurisdiction][scenario] = Projection(name, dict(zip(years.tolist(), single, strict=True)))
    return dict(projections)
