"""One scan of a table's files, and the questions that the reader asks of it."""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

from duckdb import DuckDBPyConnection

from epimart.reader.base.column_map import Rule
from epimart.reader.parts.cells import Cell

SAMPLE_ROWS = 50_000
SAMPLE_FILES = 16


@dataclass
class Part:
    connection: DuckDBPyConnection
    table: str
    name: str
    scan: str
    file_sql: str
    columns: list[Cell]
    rules: tuple[Rule, ...]
    delimiter: str | None = None
    # Parquet and tables can be asked about one column cheaply. Text has to be parsed whole.
    is_columnar: bool = True
    cells: dict[str, Cell] = field(default_factory=dict)
    # Claims can outgrow memory. Of those, sample_rows are looked at to see how they are written; None is all.
    can_be_huge: bool = False
    sample_rows: int | None = None
    # Where several files make one scan, a scan of each, so that the sample draws on them all.
    file_scans: list[str] = field(default_factory=list)
    # If so, a row's position is not the one in its file.
    is_reshaped: bool = False
    _copy: str | None = None
    _is_copy_whole: bool = False

    @property
    def sample(self) -> str:
        """The rows that show how the part is written, as a FROM clause. They are parsed once, and kept."""
        if self.sample_rows is None and (self.is_columnar or self.can_be_huge):
            return self.scan
        if not self._copy:
            needed = [cell.sql for cell in self.columns if any(cell.sql in c.sql for c in self.cells.values())]
            scans = self.file_scans or [self.scan]
            spread = scans[:: -(-len(scans) // SAMPLE_FILES)]
            share = self.sample_rows // len(spread) if self.sample_rows else None
            limit = f"limit {share}" if share else ""
            rows = " union all ".join(f"(select {', '.join(needed) or 1} from {scan} {limit})" for scan in spread)
            name = f"epimart_sample_{uuid4().hex}"
            count = self.rows(f"create temp table {name} as {rows}")[0][0]
            self._copy, self._is_copy_whole = name, not share or (count < share and spread == scans)
        return self._copy

    @property
    def whole(self) -> str:
        """All rows, as a FROM clause."""
        sample = self.sample
        return sample if self._is_copy_whole else self.scan

    def reshape(self, selected: str = "*", where: str = "true") -> None:
        """Puts a query between the files and all that is asked of them."""
        self.close()
        self.is_reshaped = True
        self.scan, *self.file_scans = (
            f"(select {selected} from {scan} where {where})" for scan in [self.scan, *self.file_scans]
        )

    def rows(self, sql: str) -> list[tuple[Any, ...]]:
        return self.connection.execute(sql).fetchall()

    def distinct(self, value: str, rows: str, where: str = "true", most: int = 1_000_000) -> list[Any]:
        found = self.rows(f"select distinct {value} from {rows} where ({where}) and {value} is not null limit {most}")
        return sorted(value for (value,) in found)

    def example(self, value: str, rows: str, where: str = "true") -> Any:
        found = self.rows(f"select {value} from {rows} where ({where}) and {value} is not null limit 1")
        return found[0][0] if found else None

    def count(self, where: str) -> int:
        return self.rows(f"select count(*) from {self.whole} where {where}")[0][0]

    def place(self, name: str) -> str:
        return f"{self.name}, column {self.cells[name].header}"

    def close(self) -> None:
        if self._copy:
            self.connection.execute(f"drop table if exists {self._copy}")
            self._copy = None
