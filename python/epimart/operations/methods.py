"""Finds the methods that a selection needs, so that the models which join them do not bring in the others."""

import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

import duckdb

from epimart.errors import EpimartError
from epimart.project import INPUTS_SCHEMA
from epimart.reader.base.reading import Reading
from epimart.reader.folder import read_one_table

# The macro has_method reads it as dbt parses.
VARIABLE = "EPIMART_METHODS"
MART_PREFIXES = {"claims": "claims_", "risk_groups": "risk_group_", "small_area": "small_area_"}


def needed_methods(selection: Iterable[str], folder: Path | None) -> str:
    """The variable's value. It is empty, for all methods, unless each selector plainly belongs to one."""
    methods = {_method_of(selector) for words in selection for selector in words.split()}
    if "" in methods:
        return ""
    if "small_area" in methods and (folder is None or studies_may_need_claims(folder)):
        methods.add("claims")
    return ",".join(sorted(methods))


def _method_of(selector: str) -> str:
    for method, prefix in MART_PREFIXES.items():
        if re.fullmatch(rf"\+(tag:{method}|path:models/marts/{method}|{prefix}\w+)", selector):
            return method
    return ""


def studies_may_need_claims(folder: Path) -> bool:
    """Studies that cannot be read may. The build reports whatever is wrong with them."""
    with tempfile.TemporaryDirectory() as scratch, duckdb.connect() as connection:
        reading = Reading(connection, folder, Path(scratch))
        try:
            read_one_table(reading, "small_area_studies")
            needing = connection.sql(f"from {INPUTS_SCHEMA}.small_area_studies where covariates ilike '%claims%:%'")
            return bool(reading.errors or needing.fetchall())
        except (EpimartError, duckdb.Error):
            return True
