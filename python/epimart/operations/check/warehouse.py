"""Readies the temporary warehouse: what the model input_files would leave, less what cannot be judged."""

import re
from collections.abc import Collection

import duckdb
import pandas as pd

from epimart.dbt_models import typed_relation
from epimart.inputs.attach import FILE_COLUMNS, file_rows, store_findings
from epimart.project import INPUTS_SCHEMA
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import table_specs
from epimart.reader.discovery import SURVEYS
from epimart.reader.presence import CLAIMS, STUDIES
from epimart.sql import identifier, literal

WAREHOUSE = "epimart.duckdb"
# The checks of a larger extract take most of a build's time.
MOST_EXTRACT_ROWS = 100_000


def prepare_warehouse(reading: Reading, cut_tables: Collection[str]) -> tuple[set[str], set[str]]:
    """Returns the tables that were emptied, and those on which no check can be run.

    Part of an extract would fail checks that the whole passes. So an extract that is large or faulty is emptied,
    which leaves its configuration to be checked.
    """
    store_findings(reading)
    files = pd.DataFrame([(*row, False) for row in file_rows(reading)], columns=list(FILE_COLUMNS))
    reading.connection.execute("create schema staging")
    typed_relation(reading.connection, files, FILE_COLUMNS).create("staging.input_files")

    layout = table_specs(reading.settings.input_layout)
    specs = table_specs() | layout
    unread = {table for table in {*specs, *reading.files} if table in cut_tables or _has_error(reading, table)}
    extract = {*CLAIMS, "reference_standard", "person_groups", *(name for name, spec in layout.items() if spec.layout)}
    is_large = reading.is_preview and any(_is_large(reading, specs[table].view) for table in extract - unread)
    emptied = extract if is_large or unread & extract else set()
    for table in emptied:
        _keep_rows(reading, specs[table].view, "false")
    if surveys := [table.split("/", 1)[1] for table in unread if table.startswith(f"{SURVEYS}/")]:
        for table in set(STUDIES.values()) - unread:
            _keep_rows(reading, specs[table].view, f"survey not in ({', '.join(map(literal, surveys))})")
    return emptied, unread - emptied


def _is_large(reading: Reading, view: str) -> bool:
    beyond = f"select 1 from {INPUTS_SCHEMA}.{identifier(view)} limit 1 offset {MOST_EXTRACT_ROWS}"
    try:
        return bool(reading.connection.execute(beyond).fetchall())
    except duckdb.Error:
        # Counting its rows has reported the fault.
        return True


def _has_error(reading: Reading, table: str) -> bool:
    """Whether an error of the reader starts with the table or one of its files, or says that it is missing."""
    names = "|".join(map(re.escape, [table, *(file.name for file in reading.files.get(table, []))]))
    return any(re.search(rf"^({names})\b|\bthe table {re.escape(table)},", error) for error in reading.errors)


def _keep_rows(reading: Reading, view: str, condition: str) -> None:
    whole = identifier(f"whole_{view}")
    reading.connection.execute(f"alter view {INPUTS_SCHEMA}.{identifier(view)} rename to {whole}")
    reading.connection.execute(
        f"create view {INPUTS_SCHEMA}.{identifier(view)} as from {INPUTS_SCHEMA}.{whole} where {condition}"
    )
