"""Opens two release folders side by side, for reading only."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from duckdb import DuckDBPyConnection

from epimart.errors import EpimartError
from epimart.publishing.files import DATABASE
from epimart.sql import identifier, literal

# Every release has had these.
REQUIRED = {
    "about": {"epimart_version", "is_synthetic"},
    "settings": {"name", "value"},
    "input_files": {"input_table", "file", "size_bytes", "fingerprint"},
}
CURE = "Name a folder that a whole build wrote, such as `release`, or a copy of it."


@dataclass(frozen=True)
class Release:
    role: str
    folder: Path
    catalog: str
    # Each table's columns, with their types.
    tables: dict[str, dict[str, str]]
    settings: dict[str, str | None]

    def table(self, name: str) -> str:
        return f"{self.catalog}.main.{identifier(name)}"

    @property
    def rounding(self) -> tuple[str, int] | None:
        """The policy that rounds its counts, and the step. None where they are exact."""
        # Earlier releases do not give their step, which was 10.
        policy, step = self.settings.get("release_policy"), int(self.settings.get("round_to") or 10)
        return (policy, step) if policy in ("rounding", "random_rounding") and step > 1 else None

    @property
    def small_below(self) -> int:
        return int(self.settings.get("suppress_below") or 0)


@contextmanager
def opened(old: Path, new: Path) -> Iterator[tuple[DuckDBPyConnection, Release, Release]]:
    # By default DuckDB spills into the working directory, which may be one of the two.
    with (
        TemporaryDirectory() as scratch,
        duckdb.connect(config={"temp_directory": scratch, "autoinstall_known_extensions": False}) as connection,
    ):
        connection.execute("set enable_progress_bar = false")
        first = _attach(connection, "OLD", old, "earlier")
        # DuckDB attaches a file only once.
        is_same = _database(new).samefile(_database(old))
        try:
            yield connection, first, _attach(connection, "NEW", new, "earlier" if is_same else "later")
        except duckdb.IOException as error:
            raise EpimartError(
                f"{old} and {new} could not be compared: {str(error).splitlines()[0]}\n"
                f"If a {DATABASE} is damaged, copy it again. If a disk is full, free some space."
            ) from None


def _database(folder: Path) -> Path:
    try:
        if (folder / DATABASE).is_file():
            return folder / DATABASE
        if (folder / "release" / DATABASE).is_file():
            raise EpimartError(f"{folder} is not a release, but holds one. Name {folder / 'release'}.")
        fault = f"has no {DATABASE}" if folder.is_dir() else "is a file" if folder.exists() else "does not exist"
    except OSError as error:
        raise EpimartError(f"{folder} cannot be read: {error.strerror}. Ask its owner for access.") from None
    raise EpimartError(f"{folder} is not a release folder: it {fault}. {CURE}")


def _attach(connection: DuckDBPyConnection, role: str, folder: Path, catalog: str) -> Release:
    database = _database(folder)
    try:
        connection.execute(f"attach if not exists {literal(database.resolve())} as {catalog} (type duckdb, read_only)")
    except duckdb.Error as error:
        raise EpimartError(
            f"{database} cannot be opened: {str(error).splitlines()[0]}\n"
            "Close any program that has it open for writing. If it is damaged, copy it again."
        ) from None
    tables: dict[str, dict[str, str]] = {}
    listing = """
        select table_name, column_name, data_type
        from duckdb_columns() semi join duckdb_tables() using (database_name, schema_name, table_name)
        where database_name = ? and schema_name = 'main'
        order by table_name, column_index
    """
    for table, column, kind in connection.execute(listing, [catalog]).fetchall():
        tables.setdefault(table, {})[column] = kind
    for table, columns in REQUIRED.items():
        if not columns <= tables.get(table, {}).keys():
            raise EpimartError(f"{database} is not a release of epimart: it lacks a release's `{table}` table. {CURE}")
    settings = connection.sql(f"select name, value from {catalog}.main.settings order by all").fetchall()
    return Release(role, folder, catalog, tables, dict(settings))
