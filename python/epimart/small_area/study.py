"""A study as the arrays that the models take, and the settings of a fit."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from epimart.small_area.covariates import Source
from epimart.small_area.part import Layout, Part, Priors

MODELS = ("basic", "extended", "spatial", "neighbors")
PARTS = ("prevalence", "conditional_incidence")


@dataclass(frozen=True)
class Study:
    """Classes are sorted by age band. Band b holds those from band_starts[b] up to the next band's."""

    name: str
    models: tuple[str, ...]
    areas: list[str]
    regions: list[str]  # empty where the geography has none
    layout: Layout
    classes: list[str]
    bands: list[int]
    band_starts: np.ndarray
    standard_weights: np.ndarray
    population: np.ndarray
    parts: tuple[Part, ...]  # prevalence, then conditional incidence if there are ages at diagnosis
    prior: str = "paper"
    select_by: str = "d"
    sources: tuple[Source, ...] = ()  # of the covariates, with those that could not be used

    @property
    def places(self) -> list[tuple[str, str]]:
        """The level and code of each area, each region and the total."""
        return [
            *(("area", area) for area in self.areas),
            *(("region", name) for name in self.regions),
            ("total", "all"),
        ]

    def by_band_and_place(self, counts: np.ndarray) -> np.ndarray:
        """Sums the last two axes, classes and areas, into bands and places."""
        by_area = np.stack([band.sum(axis=-2) for band in np.split(counts, self.band_starts[1:], axis=-2)], axis=-2)
        by_region = np.add.reduceat(by_area, self.layout.region_starts[:-1], axis=-1)
        total = by_region.sum(axis=-1, keepdims=True)
        return np.concatenate([by_area, by_region[..., : len(self.regions)], total], axis=-1)


@dataclass(frozen=True)
class FitSettings:
    """Each is the dbt var of that name, with or without the prefix small_area_."""

    random_seed: int = 2009
    confidence_level: float = 0.95
    chains: int = 4
    warmup: int = 150
    max_iterations: int = 16000
    max_r_hat: float = 1.01
    min_ess: int = 400
    prior_diagonal: float = 1.0
    prior_off_diagonal: float = 0.001
    prior_df: float | None = None

    @classmethod
    def from_variables(cls, variables: Mapping[str, Any]) -> "FitSettings":
        plain = {name.removeprefix("small_area_"): value for name, value in variables.items()}
        return cls(**{field.name: plain[field.name] for field in fields(cls)})

    def priors(self, part: Part) -> Priors:
        return Priors.of(part, self.prior_diagonal, self.prior_off_diagonal, self.prior_df)
