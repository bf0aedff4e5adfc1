"""Opens a table's files as parts."""

import filecmp
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from epimart.errors import EpimartError
from epimart.inputs.cells import Cell
from epimart.inputs.column_map import Rule
from epimart.inputs.fingerprints import fingerprint
from epimart.inputs.formats import open_file, scratch_name
from epimart.inputs.formats.source import (
    MISSING,
    Request,
    Source,
    check_width,
    csv_scan,
    expected_key,
    path_literal,
)
from epimart.inputs.names import clean_name
from epimart.inputs.parts import SAMPLE_ROWS, Part
from epimart.inputs.reading import InputFile, Reading
from epimart.sql import identifier, literal

# A program wrote such files in one go, so they are alike. Yearly files may each have had a life of their own.
SHARD_NAME = re.compile(r"(part|data|chunk)[-_.]?\d|\d{5,}[-_.]|[0-9a-f]{8}-")
MOST_SEPARATE_FILES = 50


def open_parts(
    reading: Reading, table: str, files: Sequence[InputFile], expected: Iterable[str], can_be_huge: bool = False
) -> list[Part]:
    """A file that cannot be read is left out, and its problem is kept in `reading`."""
    theirs = [rule.source_column for rule in reading.column_map.rules if rule.input_table == table]
    keys = frozenset(expected_key(name) for name in [*expected, *theirs] if name)
    may_sample = can_be_huge and not reading.settings.inspect_all_rows
    parts: list[Part] = []
    alike: dict[object, list[tuple[Source, Part]]] = {}
    for file in files:
        with reading.collecting(file.name):
            rules = reading.column_map.for_file(table, file.name)
            if file.relation:
                reading.forms[file.name] = "dbt model"
                parts.append(_typed_part(reading, table, file.name, file.relation, rules))
            for source in _open(reading, table, file, keys, may_sample):
                part = _part(reading, table, source, rules)
                is_shard = len(files) > MOST_SEPARATE_FILES or SHARD_NAME.match(PurePosixPath(file.name).name)
                if is_shard and source.headers is None and source.path == str(file.path):
                    alike.setdefault((tuple(part.columns), rules), []).append((source, part))
                else:
                    parts.append(part)
    parts += [_merged(group) for group in alike.values()]
    for part in parts:
        part.can_be_huge, part.sample_rows = can_be_huge, SAMPLE_ROWS if may_sample else None
    return parts


def refuse_copies(reading: Reading, table: str, files: Sequence[InputFile]) -> None:
    """`claims (1).csv` beside `claims.csv` would count every row twice."""
    same_size: dict[tuple[Path, int], list[InputFile]] = {}
    for file in files:
        if file.path and file.path.is_file():
            same_size.setdefault((file.path.parent, file.path.stat().st_size), []).append(file)
    seen: dict[tuple[Path, str], InputFile] = {}
    for file in (file for group in same_size.values() if len(group) > 1 for file in group):
        assert file.path
        first = seen.setdefault((file.path.parent, fingerprint(file.path, whole=False)), file)
        if first is file or not filecmp.cmp(first.path or "", file.path, shallow=False):
            continue
        if any(part.example("1", part.scan) for part in open_parts(reading, table, [file], ())):
            reading.error(f"{table} is there twice: {file.name} is a copy of {first.name}. Remove one.")


def _open(reading: Reading, table: str, file: InputFile, expected: frozenset[str], may_sample: bool) -> list[Source]:
    if not file.path:
        return []
    encoding = reading.settings.input_encoding
    try:
        name = scratch_name(file.path, file.name, table, sorted(expected), encoding, may_sample)
    except OSError as error:
        raise EpimartError(f"{file.name} cannot be opened: {error.strerror}. Check its link and permissions.") from None
    scratch = reading.scratch / "files" / name
    reading.scratch_in_use.add(scratch)
    sources = open_file(
        Request(file.name, file.path, scratch, table, expected, encoding, reading.is_preview, may_sample)
    )
    for source in sources:
        reading.forms[source.name] = source.form
        if source.is_sampled:
            reading.sampled.append(source.name)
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
        part.file_scans = [one.scan for _, one in group]
        part.scan = f"read_parquet([{paths}], hive_partitioning = false, filename = '_path')"
        part.file_sql = f"replace(substr(_path, {len(source.path) - len(source.name) + 1}), '\\', '/')"
        part.name = f"{source.name} and {len(group) - 1} more like it"
    return part
