"""From the warehouse's tables to studies, and from their fits back to one table."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from epimart.errors import EpimartError
from epimart.small_area.covariates import CLAIMS, Source, gather
from epimart.small_area.part import Layout, Part
from epimart.small_area.study import MODELS, FitSettings, Study

# A Python model returns one table, so each model's checks and coefficients come as rows of the levels
# `model` and `coefficient`.
FIT_COLUMNS = {
    **dict.fromkeys(["study", "model", "level", "area", "measure", "covariate", "note"], "text"),
    **dict.fromkeys(["is_standardized", "is_selected", "is_converged"], "boolean"),
    **dict.fromkeys(["age_from", "age_to", "rank", "rank_ci_lower", "rank_ci_upper", "iterations"], "integer"),
    **dict.fromkeys(["population", "cases", "cases_ci_lower", "cases_ci_upper"], "double"),
    **dict.fromkeys(["estimate", "se", "ci_lower", "ci_upper", "probability_above_overall"], "double"),
    **dict.fromkeys(["r_hat", "ess", "ess_tail", "g", "p", "d", "bayesian_p_value"], "double"),
    **dict.fromkeys(["elpd_loo", "elpd_difference", "elpd_difference_se", "max_pareto_k"], "double"),
    **dict.fromkeys(["covariate_mean", "covariate_sd"], "double"),
    **dict.fromkeys(["covariate_year", "areas_filled"], "integer"),
}


def fit_studies(
    studies: pd.DataFrame,
    cells: pd.DataFrame,
    neighbors: pd.DataFrame,
    variables: Mapping[str, Any],
    log: Callable[[str], None],
    warn: Callable[[str], None],
    **area_tables: pd.DataFrame,
) -> pd.DataFrame:
    """Fits the studies that have claims as a covariate if `claims` is among the tables, and otherwise the others."""
    if studies.empty:
        return pd.DataFrame()
    from epimart.small_area.precompile import precompile
    from epimart.small_area.selection import fit_study  # Numba is slow to import

    settings = FitSettings.from_variables(variables)
    has_claims = studies["covariates"].map(lambda names: any(name.startswith(CLAIMS) for name in names))
    # All are read first, so that a fault in the last does not wait for the others' fits.
    read = list(read_studies(studies[has_claims == ("claims" in area_tables)], cells, neighbors, **area_tables))
    precompile(set(studies["models"].explode()))
    if not read:
        return pd.DataFrame()
    tables = []
    for study in read:
        estimates, models, coefficients = fit_study(study, settings, log, warn)
        tables += [estimates, models.assign(level="model"), coefficients.assign(level="coefficient")]
    fits = pd.concat([table for table in tables if len(table)], ignore_index=True).reindex(columns=list(FIT_COLUMNS))
    kinds = {"boolean": "boolean", "text": "string", "integer": "float", "double": "float"}
    return fits.astype({name: kinds[kind] for name, kind in FIT_COLUMNS.items()})


def read_studies(
    studies: pd.DataFrame,
    cells: pd.DataFrame,
    neighbors: pd.DataFrame,
    borders: pd.DataFrame | None = None,
    covariates: pd.DataFrame | None = None,
    claims: pd.DataFrame | None = None,
) -> Iterator[Study]:
    """Takes stg_small_area_studies, and the models int_small_area_cells (every area by every class) and so on."""

    def own(table: pd.DataFrame | None, row: Mapping[Any, Any], key: str = "study") -> pd.DataFrame:
        return pd.DataFrame() if table is None else table[table[key] == row[key]]

    for row in studies.sort_values("study").to_dict("records"):
        its_cells = own(cells, row).sort_values(["age_from", "class_name", "region", "area"])
        areas = its_cells.drop_duplicates("area").set_index("area")["region"]
        try:
            found, sources = gather(list(row.get("covariates", [])), areas, own(covariates, row), own(claims, row))
        except EpimartError as error:
            raise EpimartError(f"Study {row['study']}: {error}") from None
        pairs = own(borders, row, "geography").reindex(columns=["area", "neighbor"])
        numbered = np.column_stack([areas.index.get_indexer(pairs[side]) for side in pairs])
        layout = replace(_layout(areas, own(neighbors, row)), borders=numbered, covariates=found)
        yield _study(row, its_cells, areas, layout, sources)


def _study(
    row: Mapping[Any, Any], cells: pd.DataFrame, areas: pd.Series, layout: Layout, sources: tuple[Source, ...]
) -> Study:
    classes = cells.drop_duplicates("class_name")
    bands, band_starts = np.unique(classes["age_from"], return_index=True)
    prefix = "effective_" if row.get("counts") == "effective" else ""

    def table(column: str) -> np.ndarray:
        return cells[column].to_numpy(float).reshape(len(classes), len(areas))

    columns = [["respondents", "cases"], ["known_cases", "new_cases", "half_cases"]]
    parts = [Part(*(table(prefix + name) for name in names)) for names in columns]
    return Study(
        name=row["study"],
        models=tuple(model for model in MODELS if model in list(row["models"])),
        areas=areas.index.tolist(),
        regions=areas.dropna().unique().tolist(),
        layout=layout,
        classes=classes["class_name"].tolist(),
        bands=bands.tolist(),
        band_starts=band_starts,
        standard_weights=classes["standard_weight"].to_numpy(float)[band_starts],
        population=table("population"),
        parts=tuple(parts if pd.notna(row["age_at_diagnosis"]) else parts[:1]),
        prior=row.get("prior", "paper"),
        select_by=row.get("select_by", "d"),
        sources=sources,
    )


def _layout(areas: pd.Series, pairs: pd.DataFrame) -> Layout:
    index = pd.Index(areas.dropna().unique())
    if index.empty:
        return Layout.without_regions(len(areas))
    neighbors = np.zeros((len(index), len(index)), bool)
    neighbors[index.get_indexer(pairs["region"]), index.get_indexer(pairs["neighbor"])] = True
    starts = np.searchsorted(index.get_indexer(areas), np.arange(len(index) + 1))
    return Layout(starts, neighbors | neighbors.T)
