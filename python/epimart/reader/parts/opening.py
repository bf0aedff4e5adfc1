"""Opens a table's files as parts."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from urllib.parse import unquote

from epimart.errors import EpimartError
from epimart.reader.base.archives import is_archive
from epimart.reader.base.column_map import Rule
from epimart.reader.base.names import clean_name, name_key
from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.base.specs import AGE_LABEL_NAMES, table_specs
from epimart.reader.base.spellings import MISSING
from epimart.reader.formats import open_file, scratch_name, table_stem
from epimart.reader.formats.source import (
    NO_COLUMN,
    Request,
    Source,
    check_width,
    csv_scan,
    expected_key,
    parquet_scan,
    path_literal,
)
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import SAMPLE_ROWS, Part
from epimart.sql import identifier, literal

# A program wrote such files in one go, so they are alike. Yearly files may each have had a life of their own.
SHARD_NAME = re.compile(r"(part|data|chunk)[-_.]?\d|\d{5,}[-_.]|[0-9a-f]{8}-")
MOST_SEPARATE_FILES = 50


def open_parts(
    reading: Reading,
    table: str,
    files: Sequence[InputFile],
    expected: Sequence[str],
    can_be_huge: bool = False,
    reads_all: bool = False,
    series: str | None = None,
) -> list[Part]:
    """A file that cannot be read is left out, and its problem is kept in `reading`.

    `series` is a pattern for the name keys of further columns to keep.
    """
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
                continue
            wanted = None if reads_all else _keys_read(reading, table, expected, rules)
            wanted = f"{wanted}|{series}" if wanted and series else wanted
            source = _open(reading, table, file, keys, wanted, may_sample)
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


def partition_values(file_name: str) -> list[tuple[str, str]]:
    """Spark keeps a column in the names of its folders: jurisdiction=ON/part-0.parquet."""
    folders = ((table_stem(step) or "") if is_archive(step) else step for step in file_name.split("/")[:-1])
    return [(header, value) for header, is_pair, value in (unquote(f).partition("=") for f in folders) if is_pair]


def _keys_read(reading: Reading, table: str, expected: Sequence[str], rules: Sequence[Rule]) -> str | None:
    """A pattern for the name keys of the columns that a conversion has to keep. None is all of them."""
    patterns = {name_key(name) for name in expected}
    if spec := table_specs(reading.settings.input_layout).get(table) or table_specs().get(table):
        if spec.keep_other_columns:
            return None
        patterns |= {name_key(name) for column in spec.columns for name in column.other_names}
        patterns |= {rf"{expected_key(column.name)}\d*" for column in spec.columns if column.numbered}
        patterns |= set(map(name_key, AGE_LABEL_NAMES)) if spec.has("age_from", "age_to") else set()
    patterns |= {name_key(name) for rule in rules for name in rule.quoted_columns}
    return "|".join(sorted(patterns | {rule.source_keys for rule in rules if rule.source_column}))


def _open(
    reading: Reading, table: str, file: InputFile, expected: frozenset[str], wanted: str | None, may_sample: bool
) -> Source:
    if file.fault:
        raise EpimartError(file.fault)
    assert file.path
    encoding = reading.settings.input_encoding
    try:
        name = scratch_name(file.path, file.name, table, sorted(expected), wanted, encoding, may_sample)
    except OSError as error:
        raise EpimartError(f"{file.name} cannot be opened: {error.strerror}. Check its link and permissions.") from None
    scratch = reading.scratch / "files" / name
    reading.scratch_in_use.add(scratch)
    request = Request(file.name, file.path, scratch, table, expected, encoding, reading.is_preview, may_sample, wanted)
    source = open_file(request, partial(reading.archives.stream, file.path, file.within) if file.within else None)
    reading.forms[source.name] = source.form
    if source.is_sampled:
        reading.sampled.append(source.name)
    if source.is_cut:
        reading.previewed.add(file.name)
    for check_name, count in source.remarks:
        reading.remark(table, check_name, count, source.name)
    for message in source.warnings:
        reading.warn(message)
    return source


def _part(reading: Reading, table: str, source: Source, rules: tuple[Rule, ...]) -> Part:
    parquet = parquet_scan(source.path)
    if source.headers is None:
        part = _typed_part(reading, table, source.name, parquet, rules)
        part.columns = [cell for cell in part.columns if cell.header != NO_COLUMN]
        part.columns += [Cell(header, identifier(header)) for header in source.unread]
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
    for header, value in partition_values(source.name):
        if clean_name(header) not in {clean_name(cell.header) for cell in part.columns}:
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
