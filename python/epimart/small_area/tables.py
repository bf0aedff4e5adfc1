"""From the warehouse's tables to studies, and from their fits back to one table."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from epimart.small_area.part import Layout, Part
from epimart.small_area.study import MODELS, FitSettings, Study

# A Python model returns one table, so each model's checks come as rows of the level `model`.
FIT_COLUMNS = {
    **dict.fromkeys(["study", "model", "level", "area", "measure", "note"], "text"),
    **dict.fromkeys(["is_standardized", "is_selected", "is_converged"], "boolean"),
    **dict.fromkeys(["age_from", "age_to", "rank", "rank_ci_lower", "rank_ci_upper", "iterations"], "integer"),
    **dict.fromkeys(["population", "cases", "cases_ci_lower", "cases_ci_upper"], "double"),
    **dict.fromkeys(["estimate", "se", "ci_lower", "ci_upper", "probability_above_overall"], "double"),
    **dict.fromkeys(["r_hat", "ess", "ess_tail", "g", "p", "d", "bayesian_p_value"], "double"),
}


def fit_studies(
    studies: pd.DataFrame,
    cells: pd.DataFrame,
    neighbors: pd.DataFrame,
    variables: Mapping[str, Any],
    log: Callable[[str], None],
    warn: Callable[[str], None],
) -> pd.DataFrame:
    if studies.empty:
        return pd.DataFrame()
    from epimart.small_area.precompile import precompile
    from epimart.small_area.selection import fit_study  # Numba is slow to import

    settings = FitSettings.from_variables(variables)
    # SQL has no such function, and the direct estimates' intervals need it.
    tables = []
    for study in read_studies(studies, cells, neighbors):
        precompile()
        estimates, models = fit_study(study, settings, log, warn)
        tables += [estimates, models.assign(level="model")]
    return pd.concat(tables, ignore_index=True).astype({"is_standardized": "boolean", "is_converged": "boolean"})


def read_studies(studies: pd.DataFrame, cells: pd.DataFrame, neighbors: pd.DataFrame) -> Iterator[Study]:
    """Takes stg_small_area_studies, int_small_area_cells (every area by every class) and int_small_area_neighbors."""
    for row in studies.sort_values("study").to_dict("records"):
        own = cells[cells["study"] == row["study"]].sort_values(["age_from", "class_name", "region", "area"])
        yield _study(row, own, neighbors[neighbors["study"] == row["study"]])


def _study(row: Mapping[str, Any], cells: pd.DataFrame, pairs: pd.DataFrame) -> Study:
    areas, classes = cells.drop_duplicates("area"), cells.drop_duplicates("class_name")
    bands, band_starts = np.unique(classes["age_from"], return_index=True)
    regions = areas["region"].dropna().unique().tolist()

    def table(column: str) -> np.ndarray:
        return cells[column].to_numpy(float).reshape(len(classes), len(areas))

    parts = [Part(table("respondents"), table("cases"))]
    if pd.notna(row["age_at_diagnosis"]):
        parts.append(Part(table("known_cases"), table("new_cases"), table("half_cases")))
    return Study(
        name=row["study"],
        models=tuple(model for model in MODELS if model in list(row["models"])),
        areas=areas["area"].tolist(),
        regions=regions,
        layout=_layout(areas, regions, pairs) if regions else Layout.without_regions(len(areas)),
        classes=classes["class_name"].tolist(),
        bands=bands.tolist(),
        band_starts=band_starts,
        standard_weights=classes["standard_weight"].to_numpy(float)[band_starts],
        population=table("population"),
        parts=tuple(parts),
    )


def _layout(areas: pd.DataFrame, regions: list[str], pairs: pd.DataFrame) -> Layout:
    index = pd.Index(regions)
    neighbors = np.zeros((len(regions), len(regions)), bool)
    neighbors[index.get_indexer(pairs["region"]), index.get_indexer(pairs["neighbor"])] = True
    starts = np.searchsorted(index.get_indexer(areas["region"]), np.arange(len(regions) + 1))
    return Layout(starts, neighbors | neighbors.T)
