"""Creates a typed view in the warehouse for each input table."""

import os
import re
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from duckdb import DuckDBPyConnection

from epimart.dbt_models import log
from epimart.demo import write_demo
from epimart.errors import EpimartError
from epimart.inputs.files import RawTable, find_files, open_files
from epimart.inputs.specs import ColumnSpec, TableSpec, spellings, table_specs
from epimart.sql import identifier, literal

SCHEMA = "epimart_inputs"
FILE_COLUMNS = {
    "input_table": "text",
    "file": "text",
    "size_bytes": "bigint",
    "fingerprint": "text",
    "is_demo": "boolean",
}


def attach_inputs(connection: DuckDBPyConnection, settings: Mapping[str, Any]) -> pd.DataFrame:
    """Returns one row per file read."""
    database = connection.sql("select path from duckdb_databases() where database_name = current_database()")
    scratch = Path(database.fetchall()[0][0] + ".inputs").resolve()
    is_demo = not os.environ.get("EPIMART_INPUT")
    folder = scratch / "demo" if is_demo else Path(os.environ["EPIMART_INPUT"]).resolve()
    if is_demo:
        log("EPIMART_INPUT is not set, so this build runs on the demo. All of its data are synthetic.")
        shutil.rmtree(folder, ignore_errors=True)
        write_demo(folder)
    connection.execute(f"create schema if not exists {SCHEMA}")
    files = []
    for spec in table_specs().values():
        paths = find_files(folder, spec.name)
        raw = open_files(connection, paths, scratch) if paths else None
        connection.execute(f"create or replace view {SCHEMA}.{spec.name} as {_typed_query(spec, raw)}")
        files += [(spec.name, str(path.relative_to(folder)), path.stat().st_size, "", is_demo) for path in paths]
    return pd.DataFrame(files, columns=list(FILE_COLUMNS))


def _typed_query(spec: TableSpec, raw: RawTable | None) -> str:
    present = raw.column_types if raw else {}
    selected = {}
    for column in spec.columns:
        names = [column.name]
        if column.numbered:
            stem = column.name.removesuffix("1")
            numbers = [int(name.removeprefix(stem)) for name in present if re.fullmatch(rf"{stem}\d+", name)]
            names = [f"{stem}{number}" for number in range(1, max(numbers, default=1) + 1)]
        if raw and column.required and column.name not in present:
            raise EpimartError(f"{spec.name} has no column {column.name}. Add it.")
        for name in names:
            absent = literal(column.default) if column.default else "null"
            selected[name] = f"cast({_value(column, name) if name in present else absent} as {column.data_type})"
    if spec.keep_other_columns:
        pairs = ", ".join(f"{literal(n)}: cast({identifier(n)} as text)" for n in present if n not in selected)
        selected["_other"] = f"cast(map {{{pairs}}} as map(text, text))"
    selected["_problem"] = "cast(null as text)"
    columns = ", ".join(f"{value} as {identifier(name)}" for name, value in selected.items())
    return f"select {columns}, _file from ({raw.sql})" if raw else f"select {columns}, '' as _file where false"


def _value(column: ColumnSpec, name: str) -> str:
    if not column.spelling:
        return identifier(name)
    cases = " ".join(
        f"when lower({identifier(name)}) in ({', '.join(map(literal, forms))}) then {literal(value)}"
        for value, forms in spellings()[column.spelling].items()
    )
    return f"case {cases} else {literal('X') if column.spelling == 'sex' else 'null'} end"
