"""Writes the released tables as release.duckdb and as CSV files."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from epimart.sql import identifier, literal

DATABASE = "release.duckdb"
# BI drivers lag behind DuckDB, and cannot open its newer files.
STORAGE_VERSION = "v1.0.0"
# A spreadsheet computes a cell that starts with one of these signs. Where its list separator is `;`, it also starts
# cells within ours.
FORMULA = r"""(^|[;\t\r\n])([\s\p{Z}"]*[=+\-@＝＋－＠])"""


@dataclass(frozen=True)
class Table:
    name: str
    relation: str
    description: str
    column_descriptions: Mapping[str, str]


def write_tables(warehouse: DuckDBPyConnection, tables: list[Table], folder: Path) -> dict[str, int]:
    """Returns each table's number of rows."""
    sizes = {}
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as release:
        release.execute(f"attach {literal(folder / DATABASE)} as published (storage_version '{STORAGE_VERSION}')")
        release.execute("use published")
        release.begin()
        for table in tables:
            name = identifier(table.name)
            release.register("incoming", warehouse.sql(f"from {table.relation}").to_arrow_reader())
            sizes[table.name] = release.execute(f"create table {name} as from incoming").fetchall()[0][0]
            release.execute(f"comment on table {name} is {literal(table.description)}")
            for column in release.table(name).columns:
                description = literal(table.column_descriptions[column])
                release.execute(f"comment on column {name}.{identifier(column)} is {description}")
            write_csv(release, name, folder / f"{table.name}.csv")
        release.commit()
        # Closing would do this too, but says nothing if the disk is full.
        release.execute("checkpoint published")
    return sizes


def write_csv(release: DuckDBPyConnection, name: str, path: Path) -> None:
    table = release.table(name)
    values = [
        rf"regexp_replace({identifier(column)}, {literal(FORMULA)}, '\1''\2', 'g')"
        if str(kind) == "VARCHAR"
        else identifier(column)
        for column, kind in zip(table.columns, table.types, strict=True)
    ]
    # The byte order mark tells Excel that the file is UTF-8.
    headers = ["\ufeff" + table.columns[0], *table.columns[1:]]
    selected = ", ".join(f"{value} as {identifier(header)}" for value, header in zip(values, headers, strict=True))
    options = r"format csv, header, new_line '\r\n', use_tmp_file false"
    release.execute(f"copy (select {selected} from {name}) to {literal(path)} ({options})")
