"""Invented regions and income groups, in which diabetes is more or less common by known factors.

Groups are drawn after the lives, given whether a person ever has diabetes. A group's prevalence and incidence are then
its `relative_risk` times its jurisdiction's, and the records are the same with any number of regions.
"""

import json
import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from epimart.demo.claims.codes import text_column
from epimart.demo.claims.exposure import PersonYears, Residences
from epimart.demo.claims.model import DIABETES, JURISDICTION_NAMES, JURISDICTION_SHARES, NEVER, SEXES, YEARS
from epimart.demo.claims.people import People
from epimart.demo.claims.registry import date_column
from epimart.demo.claims.statistics_office import CENSUS_JURISDICTION
from epimart.demo.settings import DemoSettings

INCOME_RISKS = {
    "Lowest fifth": 1.4,
    "Second fifth": 1.2,
    "Middle fifth": 1.0,
    "Fourth fifth": 0.8,
    "Highest fifth": 0.6,
}
MOVING_SHARE, UNKNOWN_INCOME_SHARE = 0.15, 0.02
FIRST_NAMES = ("Ash", "Elm", "Fir", "Haw", "Oak", "Rowan", "Sallow", "Thorn", "Whin", "Yew")
LAST_NAMES = ("bourne", "combe", "dale", "fell", "ford", "holt", "mere", "moor", "stead", "wold")
AGE_FROM = np.arange(0, 90, 5)


@dataclass(frozen=True)
class Memberships:
    """One element per residence: its row of `subgroups` before the day of a move, and from then on. -1 is none."""

    before: np.ndarray
    move: np.ndarray
    after: np.ndarray

    def on(self, residence: np.ndarray, day: np.ndarray) -> np.ndarray:
        return np.where(day < self.move[residence], self.before[residence], self.after[residence])


def subgroups(settings: DemoSettings) -> pd.DataFrame:
    """Regions first. A census has no subgroups, so its jurisdiction has no regions."""
    rng = np.random.default_rng([settings.seed, settings.regions])
    shares = JURISDICTION_SHARES * [
        not (settings.exceptions and name == CENSUS_JURISDICTION) for name in JURISDICTION_NAMES
    ]
    numbers = np.arange(settings.regions)
    home = np.searchsorted(np.cumsum(shares) / shares.sum(), (numbers + 0.5) / settings.regions)
    row, column = _grid(settings.regions)
    size = rng.lognormal(0, 0.4, settings.regions)
    risk = np.exp(0.2 * np.sin(1.1 * column + 0.6 * row) + rng.normal(0, 0.1, settings.regions))
    share = size / np.bincount(home, size)[home]
    regions = {
        "breakdown": "region",
        "subgroup": [f"A{number + 1:03}" for number in numbers],
        "name": [
            FIRST_NAMES[n % 10] + LAST_NAMES[(3 * n + n // 10) % 10] + (f" {n // 100 + 1}" if n >= 100 else "")
            for n in numbers
        ],
        "jurisdiction": np.array(JURISDICTION_NAMES)[home],
        "share": share,
        "relative_risk": risk / np.bincount(home, share * risk)[home],
    }
    incomes = {
        "breakdown": "income",
        "subgroup": [f"Q{rank}" for rank in range(1, 6)],
        "name": list(INCOME_RISKS),
        "rank": pd.array(range(1, 6), "Int64"),
        "share": 0.2,
        "relative_risk": list(INCOME_RISKS.values()),
    }
    return pd.concat([pd.DataFrame(regions), pd.DataFrame(incomes)], ignore_index=True)


def memberships(
    groups: pd.DataFrame, breakdown: str, people: People, residences: Residences, rng: np.random.Generator
) -> Memberships:
    person, first, last = residences.person, residences.first_day, residences.last_day
    has_diabetes = people.onset[DIABETES, person] < NEVER
    cohort = pd.Series(has_diabetes).groupby(
        [residences.jurisdiction, people.sex[person], people.birth[person] // 1826]
    )
    usual = cohort.transform("mean").to_numpy()
    drawn = np.full((2, len(person)), -1)
    for number, jurisdiction in enumerate(JURISDICTION_NAMES):
        own = groups[(groups["breakdown"] == breakdown) & (groups["jurisdiction"].fillna(jurisdiction) == jurisdiction)]
        here = np.flatnonzero(residences.jurisdiction == number)
        if len(own):
            risk = np.clip(usual[here, None] * own["relative_risk"].to_numpy(), 0, 0.99)
            weights = np.cumsum(own["share"].to_numpy() * np.where(has_diabetes[here, None], risk, 1 - risk), axis=1)
            for draw in drawn:
                draw[here] = own.index[(weights < rng.random((len(here), 1)) * weights[:, -1:]).sum(axis=1)]
    if breakdown == "income":
        drawn[:, rng.random(len(person)) < UNKNOWN_INCOME_SHARE] = -1
    moves = (rng.random(len(person)) < MOVING_SHARE) & (drawn[0] != drawn[1]) & (last > first)
    return Memberships(drawn[0], np.where(moves, rng.integers(first, np.maximum(last, first + 1)) + 1, NEVER), drawn[1])


def codes_on(groups: pd.DataFrame, chosen: Memberships, residence: np.ndarray, day: np.ndarray) -> pa.Array:
    rows = chosen.on(residence, day)
    return pa.array(groups["subgroup"].tolist()).take(pa.array(rows, mask=rows < 0))


def person_groups(groups: pd.DataFrame, income: Memberships, residences: Residences, ids: pa.Array) -> pa.Table:
    movers = np.flatnonzero(income.move < NEVER)
    row = np.append(np.arange(len(income.move)), movers)
    start = np.append(residences.first_day, income.move[movers])
    return pa.table(
        {
            "jurisdiction": text_column(residences.jurisdiction[row], JURISDICTION_NAMES),
            "person_id": text_column(residences.person[row], ids),
            "from_date": date_column(start),
            "to_date": date_column(np.append(income.move - 1, np.full(len(movers), NEVER))),
            "income": codes_on(groups, income, row, start),
        }
    )


def tally(groups: pd.DataFrame, chosen: list[Memberships], people: People, years: PersonYears) -> np.ndarray:
    """People, cases and new cases of diabetes, by subgroup, year, sex and age group."""
    shape = (len(groups), len(YEARS), len(SEXES), len(AGE_FROM))
    middles = np.array([f"{year}-10-01" for year in YEARS], "datetime64[D]").astype(np.int32)
    day = np.clip(middles[years.year_index], years.first_day, years.last_day)
    onset = people.onset[DIABETES, years.person]
    counted = [np.ones(len(day), bool), onset <= years.last_day, (onset >= years.first_day) & (onset <= years.last_day)]
    counts = np.zeros((len(counted), np.prod(shape)), int)
    for one in chosen:
        group = one.on(years.residence, day)
        axes = (group, years.year_index, people.sex[years.person], years.age // 5)
        cell = np.ravel_multi_index(axes, shape, mode="clip")
        counts += [np.bincount(cell[which & (group >= 0)], minlength=np.prod(shape)) for which in counted]
    return counts


def true_counts(groups: pd.DataFrame, counts: np.ndarray) -> pd.DataFrame:
    index = pd.MultiIndex.from_product([groups["subgroup"], YEARS, SEXES, AGE_FROM])
    frame = pd.DataFrame(counts.T, index, ["population", "prevalent_cases", "incident_cases"])
    frame = frame.reset_index(names=["subgroup", "year", "sex", "age_from"]).assign(condition="diabetes")
    return groups[["breakdown", "subgroup"]].merge(frame)


def boundaries(groups: pd.DataFrame) -> str:
    """GeoJSON of squares in the open Atlantic."""
    codes = groups.loc[groups["breakdown"] == "region", "subgroup"]
    features = []
    for code, row, column in zip(codes, *_grid(len(codes)), strict=True):
        corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
        ring = [[round(-40 + 0.7 * (column + x), 2), round(45 - 0.5 * (row - y), 2)] for x, y in corners]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append({"type": "Feature", "id": code, "properties": {}, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features})


def _grid(count: int) -> tuple[np.ndarray, np.ndarray]:
    return np.divmod(np.arange(count), math.ceil(math.sqrt(1.5 * count)))
