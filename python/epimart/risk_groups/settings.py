"""A study's definition, and the thresholds that all studies share."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self


@dataclass(frozen=True)
class Study:
    name: str
    outcome: str
    age_bands: tuple[int, ...]
    variance: str = "design"
    final_variables: tuple[str, ...] = ()
    medication: str | None = None
    hba1c: str | None = None

    def band_end(self, age_from: int) -> int | None:
        return next((bound - 1 for bound in self.age_bands if bound > age_from), None)

    def band_label(self, age_from: int) -> str:
        end = self.band_end(age_from)
        return f"{age_from}+" if end is None else str(end) if end == age_from else f"{age_from} to {end}"


@dataclass(frozen=True)
class Settings:
    """The dbt vars, without their prefix `risk_group_`. The defaults are the publication's."""

    entry_level: float = 0.05
    min_outcomes: float = 10
    sparse_below: int = 5
    max_sparse_percent: float = 5
    max_rse_percent: float = 30
    min_modifiable: int = 1
    fit_level: float = 0.05
    residual_limit: float = 2
    residual_margin_percent: float = 5
    similarity_percent: float = 1
    precision_percent: float = 20
    precision_areas_percent: float = 50
    design_df: str = "residual"
    adjustment_age: int = 45
    hba1c_threshold: float = 6.5
    confidence_level: float = 0.95
    max_unusable_share: float = 0.2

    @classmethod
    def from_vars(cls, variables: Mapping[str, Any]) -> Self:
        values = {name.removeprefix("risk_group_"): value for name, value in variables.items()}
        return cls(**{field.name: values[field.name] for field in fields(cls)})
