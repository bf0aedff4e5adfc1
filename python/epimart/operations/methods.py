"""Spares a selection of small areas the whole claims method, where no study has claims as a covariate."""

import tempfile
from pathlib import Path

import duckdb

from epimart.errors import EpimartError
from epimart.project import INPUTS_SCHEMA
from epimart.reader.base.reading import Reading
from epimart.reader.folder import read_one_table

# int_small_area_claims reads it as dbt parses.
VARIABLE = "EPIMART_CLAIMS_COVARIATES"


def claims_link(folder: Path) -> str:
    """`off` only if the studies can be read and none needs claims. The build reports whatever is wrong with them."""
    with tempfile.TemporaryDirectory() as scratch, duckdb.connect() as connection:
        reading = Reading(connection, folder, Path(scratch))
        try:
            read_one_table(reading, "small_area_studies")
            needing = connection.sql(f"from {INPUTS_SCHEMA}.small_area_studies where covariates ilike '%claims%:%'")
            return "on" if reading.errors or needing.fetchall() else "off"
        except (EpimartError, duckdb.Error):
            return "on"
