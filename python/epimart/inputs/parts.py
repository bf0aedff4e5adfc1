"""A table's files as parts: each one scan, with named cells of clean text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import unquote
from uuid import uuid4

from duckdb import DuckDBPyConnection

from epimart.errors import EpimartError
from epimart.inputs.column_map import ANY_OTHER_VALUE, Rule, for_column, value_map
from epimart.inputs.formats import open_file, scratch_name
from epimart.inputs.formats.source import (
    MISSING,
    SPACES,
    Request,
    Source,
    check_width,
    csv_scan,
    expected_key,
    path_literal,
)
from epimart.inputs.names import clean_name
from epimart.inputs.reading import InputFile, Reading
from epimart.inputs.values import literals
from epimart.sql import identifier, literal

SAMPLE_ROWS = 50_000
INTEGERS = ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "HUGEINT", "UTINYINT", "USMALLINT", "UINTEGER", "UBIGINT")


@dataclass(frozen=True)
class Cell:
    """A column of a part, as it is stored."""

    header: str
    sql: str
    sql_type: str = "VARCHAR"
    is_clean: bool = True
    # Stored as numbers: the decimal mark is a point, and zeros at either end are gone.
    was_numeric: bool = False
    format: str | None = None

    @property
    def is_number(self) -> bool:
        return self.sql_type in (*INTEGERS, "FLOAT", "DOUBLE") or self.sql_type.startswith("DECIMAL")

    @property
    def text(self) -> str:
        """Trimmed, NULL when missing, and a whole number without its `.0`."""
        sql = self.sql
        if self.sql_type in (*INTEGERS, "DATE", "BOOLEAN", "UUID") or self.sql_type.startswith("DECIMAL"):
            return f"cast({sql} as text)"
        if self.is_number:
            exact_below = 2**24 if self.sql_type == "FLOAT" else 2**53
            return (
                f"case when isnan({sql}) then null when abs({sql}) >= {exact_below} then printf('%.16e', {sql}) "
                f"when {sql} = trunc({sql}) then cast(cast({sql} as bigint) as text) else cast({sql} as text) end"
            )
        if self.sql_type == "VARCHAR" and self.is_clean:
            return sql
        text = {"VARCHAR": sql, "BLOB": f"decode({sql})"}.get(self.sql_type, f"cast({sql} as text)")
        trimmed = f"trim({text}, {literal(SPACES)})"
        cases = f"when {is_plain(text)} then {text} when {trimmed} not in ({literals(MISSING)}) then {trimmed}"
        return f"nfc_normalize(case {cases} end)"


def is_plain(text: str) -> str:
    """A cheap test that most ids, dates and codes pass: they need no trimming, and are no word for missing."""
    return f"ascii({text}) between 48 and 122 and ascii(right({text}, 1)) between 48 and 57"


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
    _sample: str | None = None
    _is_small: bool = False

    @property
    def sample(self) -> str:
        """The first rows, as a FROM clause."""
        if self.is_columnar:
            return f"(select * from {self.scan} limit {SAMPLE_ROWS})"
        if not self._sample:
            self._sample = f"epimart_sample_{uuid4().hex}"
            needed = [cell.sql for cell in self.columns if any(cell.sql in c.sql for c in self.cells.values())]
            rows = f"select {', '.join(needed) or 1} from {self.scan} limit {SAMPLE_ROWS}"
            self.connection.execute(f"create temp table {self._sample} as {rows}")
            self._is_small = self.rows(f"select count(*) from {self._sample}")[0][0] < SAMPLE_ROWS
        return self._sample

    @property
    def whole(self) -> str:
        """All rows, as a FROM clause."""
        return self.scan if self.is_columnar or not (self.sample and self._is_small) else self.sample

    @property
    def cheap(self) -> str:
        """As many rows as can be looked at for next to nothing."""
        return self.scan if self.is_columnar else self.sample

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
        if self._sample:
            self.connection.execute(f"drop table if exists {self._sample}")
            self._sample = None


def open_parts(reading: Reading, table: str, files: Sequence[InputFile], expected: Iterable[str]) -> list[Part]:
    """A file that cannot be read is left out, and its problem is kept in `reading`."""
    theirs = [rule.source_column for rule in reading.column_map.rules if rule.input_table == table]
    keys = frozenset(expected_key(name) for name in [*expected, *theirs] if name)
    parts: list[Part] = []
    alike: dict[object, list[tuple[Source, Part]]] = {}
    for file in files:
        with reading.collecting(file.name):
            rules = reading.column_map.for_file(table, file.name)
            if file.relation:
                reading.forms[file.name] = "dbt model"
                parts.append(_typed_part(reading, table, file.name, file.relation, rules))
            for source in _open(reading, table, file, keys):
                part = _part(reading, table, source, rules)
                if source.headers is None and source.path == str(file.path):
                    alike.setdefault((tuple(part.columns), rules), []).append((source, part))
                else:
                    parts.append(part)
    return parts + [_merged(group) for group in alike.values()]


def name_cells(reading: Reading, part: Part, our_names: dict[str, str]) -> None:
    """Fills `part.cells`. `our_names` has the name for each header that needs no column map."""
    by_header = {cell.header: cell for cell in part.columns}
    renamed: dict[str, str] = {}
    for rule in part.rules:
        if rule.source_column and (found := rule.renames(by_header)):
            reading.column_map.used.add(rule)
            renamed |= found
    for cell in part.columns:
        name = our_names.get(cell.header)
        is_taken = cell.header in renamed.values()
        if (is_taken and sum(other.header == cell.header for other in part.columns) > 1) or name in part.cells:
            raise EpimartError(f"{part.name} has two columns that read as {name or cell.header}. Remove or rename one.")
        if name and not is_taken and name not in renamed:
            part.cells[name] = cell
    part.cells |= {name: by_header[header] for name, header in renamed.items()}
    for rule in part.rules:
        if rule.column_name and rule.value is not None and rule.source_value is None:
            part.cells.setdefault(rule.column_name, Cell(f"the value {rule.value}", literal(rule.value)))
    for name, cell in part.cells.items():
        part.cells[name] = _with_rules(cell, for_column(part.rules, name))


def _with_rules(cell: Cell, rules: list[Rule]) -> Cell:
    if values := value_map(rules):
        outcomes = {theirs: "null" if ours is None else literal(ours) for theirs, ours in values.items()}
        otherwise = outcomes.pop(ANY_OTHER_VALUE, cell.text)
        key = rf"regexp_replace(lower({cell.text}), '^(-?\d+)\.0+$', '\1')"
        cases = "".join(
            f"when {literal(theirs)} in (lower({cell.text}), {key}) then {ours} " for theirs, ours in outcomes.items()
        )
        cell = Cell(cell.header, f"cast(case when {cell.text} is null then null {cases}else {otherwise} end as text)")
    return replace(cell, format=next((rule.format for rule in reversed(rules) if rule.format), None))


def _open(reading: Reading, table: str, file: InputFile, expected: frozenset[str]) -> list[Source]:
    if not file.path:
        return []
    encoding = reading.settings.input_encoding
    try:
        scratch = reading.scratch / "files" / scratch_name(file.path, file.name, table, sorted(expected), encoding)
    except OSError as error:
        raise EpimartError(f"{file.name} cannot be opened: {error.strerror}. Check its link and permissions.") from None
    reading.scratch_in_use.add(scratch)
    sources = open_file(Request(file.name, file.path, scratch, table, expected, encoding, reading.is_preview))
    for source in sources:
        reading.forms[source.name] = source.form
        if source.is_cut:
            reading.previewed.add(file.name)
        for check_name, count in source.remarks:
            reading.remark(table, check_name, count, source.name)
        for message in source.warnings:
            reading.warn(message)
    return sources


def _part(reading: Reading, table: str, source: Source, rules: tuple[Rule, ...]) -> Part:
    parquet = f"read_parquet({path_literal(source.path)}, hive_partitioning = false)"
    if source.headers is None:
        part = _typed_part(reading, table, source.name, parquet, rules)
    else:
        numeric = set(source.numeric)
        columns = [
            Cell(header, identifier(f"c{position}"), is_clean=source.is_clean, was_numeric=position in numeric)
            for position, header in enumerate(source.headers)
        ]
        scan = csv_scan(source.path, source.delimiter, len(columns)) if source.delimiter else parquet
        delimiter = source.delimiter or source.first_delimiter
        name = source.name
        part = Part(
            reading.connection, table, name, scan, literal(name), columns, rules, delimiter, not source.delimiter
        )
    # Spark keeps a column in the names of its folders: jurisdiction=ON/part-0.parquet.
    for folder in PurePosixPath(source.name).parts[:-1]:
        header, is_pair, value = unquote(folder).partition("=")
        if is_pair and clean_name(header) not in {clean_name(cell.header) for cell in part.columns}:
            is_missing = value in (*MISSING, "__HIVE_DEFAULT_PARTITION__")
            part.columns.append(Cell(header, "cast(null as text)" if is_missing else literal(value)))
    return part


def _typed_part(reading: Reading, table: str, name: str, scan: str, rules: tuple[Rule, ...]) -> Part:
    relation = reading.connection.sql(f"select * from {scan}")
    check_width(name, len(relation.columns))
    columns = [
        Cell(header, identifier(header), str(sql_type), is_clean=False)
        for header, sql_type in zip(relation.columns, relation.types, strict=True)
    ]
    columns = [replace(cell, was_numeric=cell.is_number) for cell in columns]
    return Part(reading.connection, table, name, scan, literal(name), columns, rules)


def _merged(group: list[tuple[Source, Part]]) -> Part:
    """Parquet files of one shape are one scan."""
    source, part = group[0]
    if len(group) > 1:
        paths = ", ".join(path_literal(source.path) for source, _ in group)
        part.scan = f"read_parquet([{paths}], hive_partitioning = false, filename = '_path')"
        part.file_sql = f"replace(substr(_path, {len(source.path) - len(source.name) + 1}), '\\', '/')"
        part.name = f"{source.name} and {len(group) - 1} more like it"
    return part
