"""Matches a file's header with a declared table's columns."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from epimart.errors import EpimartError
from epimart.reader.base import limits
from epimart.reader.base.column_map import header_named
from epimart.reader.base.names import clean_name, listed, name_key, near_miss, shown
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import AGE_LABEL_NAMES, ColumnSpec, TableSpec
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part
from epimart.reader.values import ages

# What agencies call the optional columns whose loss would change the rates.
OTHER_NAMES = {
    "death_date": r"death|deces|^dod$|^dth",
    "coverage_end": r"^(cov\w*|elig\w*|enrol\w*|reg\w*)?(end|stop|term)|^(date)?(de)?fin",
    "discharge_date": r"^(date(of)?)?(dis?ch|sep(aration)?d)|sortie",
    "diagnosis_position": r"^(dx|diag(nosis)?)(pos(ition)?|seq(uence)?|rank)(n[ou]\w*)?$|^position$|^seqnum$",
    "claim_status": r"^(cl(ai)?m|pay(ment)?|adjud\w*)stat|^(is)?(revers(al|ed)|void(ed)?|denied)",
    "jurisdiction": r"^(prov|province|state|territory)$",
}


def our_names(spec: TableSpec, part: Part) -> dict[str, str]:
    declared = {name_key(column.name): column.name for column in spec.columns}
    keys = {name_key(cell.header) for cell in part.columns}
    for column in spec.columns:
        if found := [key for key in map(name_key, (column.name, *column.other_names)) if key in keys]:
            declared[found[0]] = column.name
    if spec.has("age_from", "age_to") and "agefrom" not in keys:
        label = next((key for key in map(name_key, AGE_LABEL_NAMES) if key in keys), "agegroup")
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


def expanded_columns(spec: TableSpec, parts: Sequence[Part]) -> list[ColumnSpec]:
    """The declared columns, with as many of the numbered ones as the files have."""
    columns = []
    for column in spec.columns:
        if not column.only_if_given or any(column.name in part.cells for part in parts):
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


def split_age_labels(reading: Reading, spec: TableSpec, part: Part) -> None:
    if not spec.has("age_from", "age_to") or "age_group" not in part.cells or "age_from" in part.cells:
        return
    header = part.cells["age_group"].header
    for name, sql in zip(("age_from", "age_to"), ages.label_bounds(reading, part, "age_group"), strict=True):
        part.cells[name] = Cell(header, sql, "INTEGER")
    if not spec.has("age_group"):
        del part.cells["age_group"]


def check_columns(reading: Reading, spec: TableSpec, part: Part, elsewhere: Collection[str] = ()) -> None:
    """`elsewhere` has the columns that come from the files that this one is joined to."""
    declared = {column.name for column in expanded_columns(spec, [part])}
    taken = {cell.header for name, cell in part.cells.items() if name in declared}
    quoted = (name for rule in part.rules for name in rule.quoted_columns)
    taken |= {header_named(name, (cell.header for cell in part.columns)) or "" for name in quoted}
    spare = [cell.header for cell in part.columns if cell.header and cell.header not in taken]
    if not spec.keep_other_columns:
        ignored = reading.ignored.setdefault(spec.name, [])
        ignored += [header for header in spare if header not in ignored]
    _check_series(reading, spec, part, spare)
    missing = []
    for column in (column for column in spec.columns if column.name not in {*part.cells, *elsewhere}):
        if column.goes_with and column.goes_with not in part.cells:
            continue
        similar = near_miss(column.name, spare, cutoff=0.7 if column.required else 0.82) or _akin(column.name, spare)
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


def check_files_agree(reading: Reading, spec: TableSpec, parts: Sequence[Part]) -> None:
    """A year's file may have fewer diagnoses than another's, but the lack of a death_date deserves a word."""
    for column in (column for column in spec.columns if column.default is None):
        lacking = [part.name for part in parts if column.name not in part.cells]
        if 0 < len(lacking) < len(parts):
            reading.warn(
                f"{listed(lacking, 3)} has no {column.name}, which other files of {spec.name} have, so it is empty "
                "there. If it has another name, give that in column_map."
            )


def _akin(name: str, headers: Sequence[str]) -> str | None:
    pattern = OTHER_NAMES.get(name)
    return next((header for header in headers if pattern and re.search(pattern, name_key(header))), None)


def _check_series(reading: Reading, spec: TableSpec, part: Part, spare: Sequence[str]) -> None:
    """With DX1 alone in the column map, DX2 would be lost."""
    for column in (column for column in spec.columns if column.numbered and column.name in part.cells):
        stem = name_key(part.cells[column.name].header).rstrip("0123456789")
        if further := [header for header in spare if re.fullmatch(rf"{re.escape(stem)}\d+", name_key(header))]:
            reading.warn(
                f"{part.name} has {listed(map(shown, further), 3)}, which is not read. To read all of the series, "
                f"give {_stem(column)}* in column_map, with a * for the number in source_column."
            )
