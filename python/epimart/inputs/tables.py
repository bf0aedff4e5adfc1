"""Builds the typed query of a declared table."""

import re
from collections.abc import Sequence
from dataclasses import replace

from epimart.errors import EpimartError
from epimart.inputs import ages, damage, dates, limits
from epimart.inputs.columns import Typed, note_clean_text, type_column
from epimart.inputs.names import clean_name, listed, name_key, near_miss, shown
from epimart.inputs.parts import SAMPLE_ROWS, Cell, Part, name_cells, open_parts
from epimart.inputs.reading import InputFile, Reading
from epimart.inputs.specs import ColumnSpec, TableSpec, spellings
from epimart.sql import identifier, literal

LABELS = ("jurisdiction", "geography", "scenario", "region")
EXPECTED = {
    "date": "a date such as 2005-03-31, or give the column a format in column_map",
    "integer": "a whole number",
    "double": "a number",
    "boolean": "1 or 0, or translate it in column_map",
}


def open_table(reading: Reading, spec: TableSpec, files: Sequence[InputFile]) -> list[Part]:
    """The table's parts, with their cells under our names and their ids and codes mended."""
    parts = []
    for part in open_parts(reading, spec.name, files, [column.name for column in spec.columns]):
        with reading.collecting(part.name):
            name_cells(reading, part, _our_names(spec, part))
            _split_age_labels(reading, spec, part)
            _check_columns(reading, spec, part)
            for column in _expanded(spec, [part]):
                if column.name in part.cells:
                    note_clean_text(part, column.name, column.role == "id")
                    if column.role == "code":
                        damage.mend_code(reading, part, column.name)
                    elif column.role == "id" or column.name in damage.KEYS:
                        damage.mend_id(reading, part, column.name)
                    if column.name in LABELS:
                        _check_letter_case(reading, part, column.name)
            reading.headers.setdefault(spec.name, {}).update({name: cell.header for name, cell in part.cells.items()})
            parts.append(part)
    return parts


def typed_query(reading: Reading, spec: TableSpec, parts: Sequence[Part]) -> str:
    columns = _expanded(spec, parts)
    typed: list[dict[str, Typed]] = [{} for _ in parts]
    for column in columns:
        having = [position for position, part in enumerate(parts) if _has(spec, part, column)]
        with reading.collecting(spec.name):
            for position, one in zip(
                having, type_column(reading, spec, column, [parts[p] for p in having]), strict=True
            ):
                typed[position][column.name] = one
        if column.default is not None and 0 < len(having) < len(parts):
            for part in (part for position, part in enumerate(parts) if position not in having):
                reading.remark(
                    spec.name, f"no {column.name}, so read as {column.default}", part.count("true"), part.name
                )
    for part, own in zip(parts, typed, strict=True):
        with reading.collecting(part.name):
            _check_values(reading, spec, columns, part, own)
    queries = [_part_query(spec, columns, part, own) for part, own in zip(parts, typed, strict=True)]
    return "\nunion all\n".join(queries) or _part_query(spec, columns, None, {})


def _our_names(spec: TableSpec, part: Part) -> dict[str, str]:
    declared = {name_key(column.name): column.name for column in spec.columns}
    keys = {name_key(cell.header) for cell in part.columns}
    if spec.has("age_from", "age_to") and "agefrom" not in keys:
        label = next((key for key in map(name_key, ages.LABEL_NAMES) if key in keys), "agegroup")
        declared.setdefault(label, "age_group")
    stems = {name_key(_stem(column)): _stem(column) for column in spec.columns if column.numbered}
    names = {}
    for cell in part.columns:
        key = name_key(cell.header)
        stem, number = re.fullmatch(r"(.*?)(\d{0,6})", key).groups()  # type: ignore[union-attr]
        if key in declared:
            names[cell.header] = declared[key]
        elif stem in stems and (number or f"{stem}1" not in keys):
            if int(number or 1) == 0:
                raise EpimartError(
                    f"{part.name} has {cell.header}, but numbering starts at 1. Map {stems[stem]}* to it in column_map."
                )
            names[cell.header] = f"{stems[stem]}{int(number or 1)}"
        elif spec.keep_other_columns and key:
            names[cell.header] = clean_name(cell.header)
    return names


def _stem(column: ColumnSpec) -> str:
    return column.name.removesuffix("1")


def _expanded(spec: TableSpec, parts: Sequence[Part]) -> list[ColumnSpec]:
    """The declared columns, with as many of the numbered ones as the files have."""
    columns = []
    for column in spec.columns:
        columns.append(column)
        if column.numbered:
            stem = _stem(column)
            found = (re.fullmatch(rf"{stem}(\d+)", name) for part in parts for name in part.cells)
            last = max((int(number[1]) for number in found if number), default=1)
            if last > limits.NUMBERED_COLUMNS:
                raise EpimartError(
                    f"{spec.name} has {stem}{last}, over the limit of {limits.NUMBERED_COLUMNS}. Number them from 1."
                )
            columns += [replace(column, name=f"{stem}{number}", required=False) for number in range(2, last + 1)]
    return columns


def _split_age_labels(reading: Reading, spec: TableSpec, part: Part) -> None:
    if not spec.has("age_from", "age_to") or "age_group" not in part.cells or "age_from" in part.cells:
        return
    header = part.cells["age_group"].header
    for name, sql in zip(("age_from", "age_to"), ages.label_bounds(reading, part, "age_group"), strict=True):
        part.cells[name] = Cell(header, sql, "INTEGER")
    if not spec.has("age_group"):
        del part.cells["age_group"]


def _check_columns(reading: Reading, spec: TableSpec, part: Part) -> None:
    declared = {column.name for column in _expanded(spec, [part])}
    taken = {cell.header for name, cell in part.cells.items() if name in declared}
    spare = [cell.header for cell in part.columns if cell.header and cell.header not in taken]
    missing = []
    for column in (column for column in spec.columns if column.name not in part.cells):
        similar = near_miss(column.name, spare, cutoff=0.7 if column.required else 0.82)
        if column.required:
            missing.append(column.name + (f" (is it {shown(similar)}?)" if similar else ""))
        elif similar and not spec.layout:
            reading.warn(
                f"{part.name} has no {column.name}, but has {shown(similar)}, which is not read as that. "
                "If they are the same, rename it or add it to column_map."
            )
    if missing:
        raise EpimartError(
            f"{part.name} has no column {', '.join(missing)}. Its header has: "
            f"{listed(shown(cell.header) for cell in part.columns)}. Rename yours, or give its name in column_map."
        )


def _check_letter_case(reading: Reading, part: Part, name: str) -> None:
    spelled: dict[str, str] = {}
    for value in part.distinct(part.cells[name].text, part.sample):
        if spelled.setdefault(value.lower(), value) != value:
            reading.warn(
                f"{part.place(name)} has both {shown(spelled[value.lower()])} and {shown(value)}, which count as two. "
                "If they are one, translate them to the same value in column_map."
            )


def _has(spec: TableSpec, part: Part, column: ColumnSpec) -> bool:
    """A column with a default that is empty throughout is as good as absent."""
    if column.name not in part.cells:
        return False
    text = part.cells[column.name].text
    return column.default is None or any(part.example(text, rows) is not None for rows in (part.sample, part.whole))


def _problems(spec: TableSpec, column: ColumnSpec, typed: Typed, value: str, given: str) -> list[tuple[str, str]]:
    """Conditions, each with its phrase."""
    problems = [(f"{value} is null and {given} is not null", f"unreadable {column.name}")] if typed.given else []
    if column.required is True or (column.default is not None and spec.set_aside):
        problems.append((f"{value} is null", f"missing {column.name}"))
    return problems


def _part_query(spec: TableSpec, columns: Sequence[ColumnSpec], part: Part | None, typed: dict[str, Typed]) -> str:
    inner = [f"{part.file_sql if part else literal('')} as _file"]
    outer, problems = [], []
    for position, column in enumerate(columns):
        default = "null" if column.default is None else literal(column.default)
        value = default
        if one := typed.get(column.name):
            value, given = f"value_{position}", f"given_{position}"
            inner += [f"{one.value} as {value}", *([f"{one.given} as {given}"] if one.given else [])]
            problems += _problems(spec, column, one, value, given) if spec.set_aside else []
            if column.data_type == "date" and column.required is not True:
                value = f"case when not {dates.is_placeholder(value)} then {value} end"
            if column.default is not None and not spec.set_aside:
                value = f"coalesce({value}, {default})"
        outer.append(f"cast({value} as {column.data_type}) as {identifier(column.name)}")
    if spec.keep_other_columns:
        declared = {column.name for column in columns}
        others = {name: cell for name, cell in (part.cells if part else {}).items() if name not in declared}
        pairs = ", ".join(f"{literal(name)}: {cell.text}" for name, cell in others.items())
        inner.append(f"cast(map {{{pairs}}} as map(text, text)) as _other")
        outer.append("_other")
    cases = "".join(f"when {condition} then {literal(phrase)} " for condition, phrase in problems)
    outer += [f"cast({f'case {cases}end' if cases else 'null'} as text) as _problem", "_file"]
    return (
        f"select {', '.join(outer)} from (select {', '.join(inner)} {f'from {part.scan}' if part else 'where false'})"
    )


def _check_values(
    reading: Reading, spec: TableSpec, columns: Sequence[ColumnSpec], part: Part, typed: dict[str, Typed]
) -> None:
    """Quotes a bad value of each kind. Where rows are set aside the first ones will do, since SQL counts them all."""
    inner, checks = [], []
    for position, column in enumerate(columns):
        if one := typed.get(column.name):
            value, given = f"value_{position}", f"given_{position}"
            inner.append(f"{one.value} as {value}, cast({one.given or 'null'} as text) as {given}")
            if column.data_type == "date" and column.required is not True:
                checks.append((column, f"{dates.is_placeholder(value)}", "placeholder", given))
            for condition, phrase in _problems(spec, column, one, value, given):
                is_missing = phrase.startswith("missing")
                checks.append((column, condition + (f" and {given} is null" if is_missing else ""), phrase, given))
    if not checks:
        return
    tallies = ", ".join(
        f"[count(*) filter ({condition}), min(position) filter ({condition})], "
        f"arg_min({given}, position) filter ({condition})"
        for _, condition, _, given in checks
    )
    rows = part.sample if spec.set_aside else part.whole
    total, *found = part.rows(
        f"select count(*), {tallies} from (select row_number() over () as position, {', '.join(inner)} from {rows})"
    )[0]
    for (column, _, phrase, _), (count, row), example in zip(checks, found[::2], found[1::2], strict=True):
        if not count:
            continue
        if phrase == "placeholder":
            count = part.count(dates.is_placeholder(typed[column.name].value))
            reading.remark(spec.name, f"{column.name} of 9999-12-31 or the like read as empty", count, part.name)
            continue
        among = f"the first {total:,}" if spec.set_aside and total == SAMPLE_ROWS else f"{total:,}"
        where = f"in {count:,} of {among} rows, first in row {row:,} below the header"
        if phrase.startswith("missing"):
            message = f"{part.place(column.name)} is empty {where}. Fill it in, or remove those rows."
        else:
            words = (
                f"one of {listed(spellings()[column.spelling])}, or translate it in column_map"
                if column.spelling
                else ""
            )
            message = (
                f"{part.place(column.name)} is unreadable {where}: {shown(example)}. "
                f"Write {words or EXPECTED[column.data_type]}."
            )
        if spec.set_aside:
            reading.warn(f"{message} Until then such rows are set aside.")
        else:
            reading.error(message)
