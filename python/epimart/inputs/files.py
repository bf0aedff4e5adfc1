"""Opens a table's files as one query."""

from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection

from epimart.sql import literal

EXTENSIONS = (".csv", ".csv.gz", ".parquet")


@dataclass(frozen=True)
class RawTable:
    """A query over files, with the files' own column names and a column `_file`."""

    sql: str
    column_types: dict[str, str]


def find_files(folder: Path, table: str) -> list[Path]:
    candidates = [*(folder / table).glob("*"), *folder.glob(f"{table}.*")]
    return sorted(path for path in candidates if path.name.lower().endswith(EXTENSIONS))


def open_files(connection: DuckDBPyConnection, paths: list[Path], scratch: Path) -> RawTable:
    parts = []
    for path in paths:
        reader = "read_parquet({})" if path.suffix == ".parquet" else "read_csv({}, all_varchar = true, header = true)"
        parts.append(f"select *, {literal(path.name)} as _file from {reader.format(literal(path))}")
    sql = " union all by name ".join(parts)
    described = connection.sql(f"describe {sql}").fetchall()
    return RawTable(sql, {row[0]: row[1] for row in described if row[0] != "_file"})
