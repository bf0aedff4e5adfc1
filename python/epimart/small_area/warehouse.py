"""Reads a study back from a built warehouse, for work outside dbt."""

from pathlib import Path

import duckdb

from epimart.dbt_models import read_settings
from epimart.errors import EpimartError
from epimart.small_area.study import FitSettings, Study
from epimart.small_area.tables import read_studies
from epimart.sql import identifier

TABLES = ["stg_small_area_studies", "int_small_area_cells", "int_small_area_neighbors"]
# Warehouses of earlier releases have none of these, and no column `covariates`.
AREA_TABLES = ["int_small_area_borders", "int_small_area_covariates", "int_small_area_claims"]


def _table(connection: duckdb.DuckDBPyConnection, name: str, beside: str | None = None) -> duckdb.DuckDBPyRelation:
    """A host project gives our schemas other names, so they are found by a table that only we have."""
    # Warehouses of earlier releases have these tables without the prefix.
    names = [beside or name, (beside or name).removeprefix("int_")]
    query = "select table_schema, table_name from information_schema.tables where table_name in ? order by 2, 1"
    schema, found = next(iter(connection.execute(query, [names]).fetchall()), ("main", name))
    return connection.sql(f"from {identifier(schema)}.{name if beside else found}")


def load_study(warehouse: Path, name: str | None = None) -> tuple[Study, FitSettings]:
    """The named study, or the only one, with the settings that it was built with. Counts are of respondents."""
    try:
        with duckdb.connect(warehouse, read_only=True) as connection:
            tables = [_table(connection, table).df() for table in TABLES]
            tables += [_table(connection, table).df() for table in AREA_TABLES if "covariates" in tables[0]]
            names = ["settings", "small_area_settings"]
            settings = read_settings(*(_table(connection, name, beside="small_area_settings") for name in names))
    except duckdb.Error as error:
        raise EpimartError(
            f"No small-area study can be read from {warehouse}: {str(error).splitlines()[0]} "
            "Run `dbt build --select +tag:small_area` first, or name another warehouse."
        ) from None
    studies = {study.name: study for study in read_studies(tables[0].assign(counts="respondents"), *tables[1:])}
    if not studies:
        raise EpimartError(f"{warehouse} has no small-area study. Add small_area_studies to the input, and build.")
    if name is None and len(studies) == 1:
        name = next(iter(studies))
    if name not in studies:
        raise EpimartError(f"Name one of the small-area studies in {warehouse}: {', '.join(studies)}.")
    return studies[name], FitSettings.from_variables(settings)
