"""Invented areas, with their people, deprivation and boundaries."""

import itertools
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

AGE_FROM = np.array([0, 18, *range(25, 90, 5)])
AGE_SHARES = np.array([24.4, 10.9, 8.8, 8.2, 7.6, 7.1, 6.5, 5.8, 5.3, 4.3, 3.4, 2.8, 2.2, 1.5, 1.2]) / 100
YEARLY_GROWTH = np.interp(AGE_FROM, [0, 18, 40, 65, 85], [0.006, -0.012, 0.008, 0.027, 0.036])
PREFIXES = ("Ard", "Bally", "Clon", "Drum", "Glen", "Kil", "Lis", "Rath")
SUFFIXES = {"R": ("averna", "brisk", "corrow", "dunnet"), "N": ("elvin", "farrow", "gorse", "hallin")}


@dataclass(frozen=True)
class Geography:
    """`people[area, sex, age group]` is the base year's population, with women first."""

    areas: pd.DataFrame
    units: pd.DataFrame
    people: np.ndarray

    def census(self, year: int) -> pd.DataFrame:
        return self._cells("area", self.areas["area"], self.people, "main", year)

    def area_projections(self, base_year: int, years: Sequence[int]) -> pd.DataFrame:
        pull = np.linspace(-0.004, 0.004, len(self.areas))[:, None, None]
        grown = {year: self.people * (1 + YEARLY_GROWTH + pull) ** (year - base_year) for year in (base_year, *years)}
        return pd.concat(self._cells("area", self.areas["area"], cells, "main", year) for year, cells in grown.items())

    def region_projections(
        self, base_year: int, years: Sequence[int], scenarios: Mapping[str, tuple[float, float]]
    ) -> pd.DataFrame:
        """A scenario is a yearly rate of immigration, and one of moves from the first regions to the last."""
        regions = self.areas["region"].unique()
        base = np.array([self.people[self.areas["region"] == region].sum(axis=0) for region in regions])
        side = np.linspace(-1, 1, len(regions))[:, None, None]
        frames = []
        for (name, (immigration, moves)), year in itertools.product(scenarios.items(), (base_year, *years)):
            growth = 1 + YEARLY_GROWTH + (immigration + moves * side) * np.where(AGE_FROM < 50, 1, 0.2)
            frames.append(self._cells("region", regions, base * growth ** (year - base_year), name, year))
        return pd.concat(frames)

    def boundaries(self) -> str:
        """GeoJSON of hexagons in the open Atlantic, four to a row, so that a region is a row."""
        features = []
        for number, area in enumerate(self.areas["area"]):
            row, column = divmod(number, 4)
            x, y = math.sqrt(3) * (column + row % 2 / 2), -1.5 * row
            corners = [math.radians(30 + 60 * (corner % 6)) for corner in range(7)]
            ring = [[round(-30 + 0.33 * (x + math.cos(a)), 4), round(54 + 0.2 * (y + math.sin(a)), 4)] for a in corners]
            geometry = {"type": "Polygon", "coordinates": [ring]}
            features.append({"type": "Feature", "id": area, "properties": {}, "geometry": geometry})
        return json.dumps({"type": "FeatureCollection", "features": features})

    def _cells(self, level: str, names: Sequence[str], people: np.ndarray, scenario: str, year: int) -> pd.DataFrame:
        cells = pd.MultiIndex.from_product([names, ["F", "M"], AGE_FROM], names=[level, "sex", "age_from"])
        return cells.to_frame(index=False).assign(
            age_to=pd.array([*(AGE_FROM[1:] - 1), None] * (2 * len(names)), dtype="Int64"),
            geography=self.areas["geography"].iloc[0],
            scenario=scenario,
            year=year,
            population=people.round().astype(int).ravel(),
        )


def make_geography(
    random: np.random.Generator, name: str, letter: str, areas: int, regions: int, units: int, people: int
) -> Geography:
    numbers = np.arange(areas)
    codes = np.array([f"{letter}{number + 1:02}" for number in numbers])
    table = pd.DataFrame(
        {
            "geography": name,
            "area": codes,
            "name": [prefix + suffix for suffix in SUFFIXES[letter] for prefix in PREFIXES][:areas],
            "region": [f"{name.title()} region {number * regions // areas + 1}" for number in numbers],
        }
    )
    oldness = 0.25 * np.sin(numbers / 5) + random.normal(0, 0.12, areas)
    women = np.interp(AGE_FROM, [0, 60, 85], [0.49, 0.5, 0.68])
    cells = (random.lognormal(0, 0.35, areas)[:, None] * AGE_SHARES * np.exp(np.outer(oldness, AGE_FROM - 35) / 50))[
        :, None
    ]
    cells = cells * np.array([women, 1 - women])
    cells *= people / cells.sum()

    area_of_unit = np.arange(units) % areas
    sizes = random.lognormal(0, 0.4, units)
    sizes *= (cells.sum(axis=(1, 2)) / np.bincount(area_of_unit, sizes))[area_of_unit]
    scores = random.normal(0, 0.75, areas)[area_of_unit] + random.normal(0, 0.65, units)
    unit_table = pd.DataFrame(
        {
            "deprivation_index": name,
            "unit": [f"{letter}U{number + 1:04}" for number in range(units)],
            "area": codes[area_of_unit],
            "score": scores.round(3),
            "population": sizes.round().astype(int),
        }
    )
    return Geography(table, unit_table, cells)
