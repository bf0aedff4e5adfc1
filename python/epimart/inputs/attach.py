"""The work of the model input_files: reads the inputs into the warehouse's views, and says what it did."""

import json
import os
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import astuple
from pathlib import Path
from typing import Any

import pandas as pd
from duckdb import DuckDBPyConnection

from epimart.dbt_models import log, warn
from epimart.errors import EpimartError
from epimart.privacy import make_private_folder
from epimart.project import INPUTS_SCHEMA
from epimart.reader.base.fingerprints import WHOLE_TABLE_BYTES, fingerprint
from epimart.reader.base.names import listed
from epimart.reader.base.reading import InputSettings, Reading
from epimart.reader.folder import read_inputs, remove_stale_conversions

FILE_COLUMNS = {
    "input_table": "text",
    "file": "text",
    "size_bytes": "bigint",
    "fingerprint": "text",
    "is_demo": "boolean",
}
MOST_MESSAGES = 30


def attach_inputs(connection: DuckDBPyConnection, settings: Mapping[str, Any]) -> pd.DataFrame:
    """Returns one row per file read."""
    chosen = InputSettings(**{**settings, "input_models": json.loads(settings["input_models"])})
    scratch = _scratch_folder(connection)
    make_private_folder(scratch)
    named = os.environ.get("EPIMART_INPUT")
    folder = Path(named).expanduser().resolve() if named else None
    is_demo = not folder and not chosen.input_models
    if not folder or not folder.is_relative_to(scratch / "demo"):
        shutil.rmtree(scratch / "demo", ignore_errors=True)
    if is_demo:
        folder = _write_demo(scratch / "demo", chosen)
    reading = Reading(connection, folder, scratch, chosen)
    read_inputs(reading)
    _report(reading)
    store_findings(reading)
    remove_stale_conversions(reading)
    return pd.DataFrame([(*row, is_demo) for row in file_rows(reading)], columns=list(FILE_COLUMNS))


def file_rows(reading: Reading) -> Iterator[tuple[str, str, int | None, str | None]]:
    """Each file's table, name, size and fingerprint. An archive stands for the files in it."""
    for table, files in reading.files.items():
        sizes = {file.path: file.path.stat().st_size for file in files if file.path}
        is_small = sum(sizes.values()) <= WHOLE_TABLE_BYTES
        for path, size in sizes.items():
            yield table, path.relative_to(reading.folder or "").as_posix(), size, fingerprint(path, is_small)
        yield from ((table, file.name, None, None) for file in files if not file.path)


def input_folder(connection: DuckDBPyConnection) -> Path | None:
    """The folder that the last build read, which may be the demo's. None if all inputs were dbt models."""
    path = connection.execute(f"select path from {INPUTS_SCHEMA}.input_folder").fetchall()[0][0]
    return Path(path) if path else None


def _scratch_folder(connection: DuckDBPyConnection) -> Path:
    found = connection.sql("select path from duckdb_databases() where database_name = current_database()").fetchall()
    return Path(f"{found[0][0] or 'epimart.duckdb'}.inputs").resolve()


def _write_demo(folder: Path, settings: InputSettings) -> Path:
    from epimart.demo import write_demo

    if settings.input_layout != "epimart":
        raise EpimartError(f"input_layout is {settings.input_layout}, but EPIMART_INPUT is not set. Name the folder.")
    log("EPIMART_INPUT is not set, so this build runs on the demo. All of its data are synthetic.")
    write_demo(folder)
    return folder


def _report(reading: Reading) -> None:
    for message in _first(reading.warnings):
        warn(message)
    if reading.errors:
        raise EpimartError("\n".join(_first(reading.errors))) from None
    for message in _first([f"{remark}." for remark in reading.remarks]):
        log(message)
    if reading.sampled:
        log(
            f"Large files were inspected by samples: {listed(reading.sampled, 3)}. If a later step sets many rows "
            "aside, set inspect_all_rows to true."
        )
    for method in reading.absent_methods:
        log(f"There are no inputs for the {method} method, so its marts are empty.")


def _first(messages: list[str]) -> list[str]:
    more = len(messages) - MOST_MESSAGES
    return messages[:MOST_MESSAGES] + ([f"… and {more} more. `epimart check` lists them all."] if more > 0 else [])


def store_findings(reading: Reading) -> None:
    execute = reading.connection.execute
    execute(f"create or replace table {INPUTS_SCHEMA}.input_folder (path text)")
    execute(f"insert into {INPUTS_SCHEMA}.input_folder values (?)", [reading.folder and str(reading.folder)])
    columns = "input_table text, check_name text, row_count bigint, example_location text, action text"
    execute(f"create or replace table {INPUTS_SCHEMA}.remarks ({columns})")
    for remark in reading.remarks:
        execute(f"insert into {INPUTS_SCHEMA}.remarks values (?, ?, ?, ?, ?)", astuple(remark))
    for table, count in reading.chosen_rows.items():
        execute(f"insert into {INPUTS_SCHEMA}.remarks values (?, 'used', ?, null, 'used')", [table, count])
