"""Builds the typed query of a declared table."""

from collections.abc import Sequence
from unicodedata import normalize

from epimart.reader.base.names import shown
from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.base.specs import ColumnSpec, TableSpec
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.choosing import RowChoices
from epimart.reader.parts.mapping import name_cells
from epimart.reader.parts.opening import open_parts
from epimart.reader.parts.parts import Part
from epimart.reader.tables import joining, merging
from epimart.reader.tables.bad_values import READ_AS_EMPTY, check_values, row_problems
from epimart.reader.tables.columns import Typed, note_clean_text, type_column
from epimart.reader.tables.families import turn_columns_into_rows
from epimart.reader.tables.headers import (
    check_columns,
    check_files_agree,
    expanded_columns,
    our_names,
    split_age_labels,
)
from epimart.reader.tables.undeclared import with_plain_numbers
from epimart.reader.values import codes, dates, keys
from epimart.sql import identifier, literal

# Columns that group rows, where a slip in spelling makes a second group.
LABELS = ("jurisdiction", "geography", "scenario", "region", "condition", "code_set", "standard_population", "variable")


def open_table(reading: Reading, spec: TableSpec, files: Sequence[InputFile]) -> list[Part]:
    """The table's parts, with their cells under our names and their ids and codes mended."""
    named, parts = [], []
    choices = RowChoices(reading, spec.name)
    for part in open_parts(reading, spec.name, files, [column.name for column in spec.columns], spec.set_aside):
        with reading.collecting(part.name):
            apply_column_map(reading, spec, part, choices)
            named.append(part)
    choices.report()
    for part in named:
        with reading.collecting(part.name):
            split_age_labels(reading, spec, part)
            for column in spec.columns:
                if column.goes_with and column.goes_with not in part.cells:
                    part.cells.pop(column.name, None)
            check_columns(reading, spec, part, joining.given_elsewhere(spec, part, named))
            _mend(reading, spec, part)
            reading.headers.setdefault(spec.name, {}).update({name: cell.header for name, cell in part.cells.items()})
            parts.append(part)
    # Submissions of different releases have different columns.
    for kind in joining.kinds(spec, parts) if spec.name != "submissions" else ():
        check_files_agree(reading, spec, kind)
    return parts


def apply_column_map(reading: Reading, spec: TableSpec, part: Part, choices: RowChoices) -> None:
    """Rows are chosen before they are named and typed, so that those left out decide nothing."""
    stored = part.columns
    turn_columns_into_rows(reading, spec, part)
    choices.apply(part, [*part.columns, *stored])
    name_cells(reading, part, our_names(spec, part), [column.name for column in spec.columns if column.required])


def _mend(reading: Reading, spec: TableSpec, part: Part) -> None:
    for column in (column for column in expanded_columns(spec, [part]) if column.name in part.cells):
        note_clean_text(part, column.name)
        if column.role == "code" and spec.name == "code_sets":
            codes.check_listed_codes(part, column.name)
        elif column.role == "code":
            codes.mend_code(reading, part, column.name)
        elif column.role in ("id", "subgroup") or column.name in keys.KEYS:
            keys.mend_id(reading, part, column.name)
        if column.name in LABELS or column.role == "subgroup":
            _check_spelled_alike(reading, part, column.name)
    if spec.others_are_numbers:
        for name, text in with_plain_numbers(
            reading, part, [name for name in part.cells if not spec.has(name)]
        ).items():
            part.cells[name] = Cell(part.cells[name].header, text)


def typed_query(reading: Reading, spec: TableSpec, parts: Sequence[Part]) -> str:
    columns = expanded_columns(spec, parts)
    typed: list[dict[str, Typed]] = [{} for _ in parts]
    kinds = joining.kinds(spec, parts)
    position_of = {id(part): position for position, part in enumerate(parts)}
    for column in columns:
        having = [position for position, part in enumerate(parts) if _has(spec, part, column)]
        with reading.collecting(spec.name):
            for position, one in zip(
                having, type_column(reading, spec, column, [parts[p] for p in having]), strict=True
            ):
                typed[position][column.name] = one
        for kind in kinds if column.default is not None else ():
            lacking = [part for part in kind if position_of[id(part)] not in having]
            for part in lacking if len(lacking) < len(kind) else ():
                reading.remark(
                    spec.name, f"no {column.name}, so read as {column.default}", part.count("true"), part.name
                )
    for part, own in zip(parts, typed, strict=True):
        with reading.collecting(part.name):
            check_values(reading, spec, columns, part, own)
    vague = {name for own in typed for name, one in own.items() if one.precision}
    place = merging.translated_place(spec, parts)
    stacks = []
    for kind in kinds:
        members = [(part, typed[position_of[id(part)]]) for part in kind]
        sql = "\nunion all\n".join(_part_query(spec, columns, vague, part, own, place) for part, own in members)
        stacks.append(joining.Stack(sql, {name for _, own in members for name in own}))
    if len(stacks) > 1:
        return joining.joined(columns, vague, stacks[0], stacks[1:])
    query = stacks[0].sql or _part_query(spec, columns, vague, None, {})
    return merging.summed(reading, spec, query, place) if place else merging.once_each(reading, spec, query)


def _check_spelled_alike(reading: Reading, part: Part, name: str) -> None:
    spelled: dict[str, str] = {}
    for value in part.distinct(part.cells[name].text, part.sample):
        if (first := spelled.setdefault(normalize("NFKC", value).lower().rstrip("."), value)) != value:
            reading.warn(
                f"{part.place(name)} has both {shown(first)} and {shown(value)}, which count as two. "
                "If they are one, translate them to the same value in column_map."
            )


def _has(spec: TableSpec, part: Part, column: ColumnSpec) -> bool:
    """A column with a default that is empty throughout is as good as absent."""
    if column.name not in part.cells:
        return False
    text = part.cells[column.name].text
    return column.default is None or any(part.example(text, rows) is not None for rows in (part.sample, part.whole))


def _part_query(
    spec: TableSpec,
    columns: Sequence[ColumnSpec],
    vague: set[str],
    part: Part | None,
    typed: dict[str, Typed],
    place: str | None = None,
) -> str:
    inner = [f"{part.file_sql if part else literal('')} as _file"]
    outer = []
    problems: list[tuple[str, str]] = []
    losses: list[tuple[str, str]] = []
    for position, column in enumerate(columns):
        default = "null" if column.default is None else literal(column.default)
        value = default
        if one := typed.get(column.name):
            value, given = f"value_{position}", f"given_{position}"
            inner += [f"{one.value} as {value}", *([f"{one.given} as {given}"] if one.given else [])]
            if spec.set_aside:
                (losses if column.can_lose_value else problems).extend(row_problems(spec, column, one, value, given))
            if column.data_type == "date" and column.required is not True:
                value = f"case when not {dates.is_placeholder(value)} then {value} end"
            if column.default is not None and not spec.set_aside:
                value = f"coalesce({value}, {default})"
        outer.append(f"cast({value} as {column.data_type}) as {identifier(column.name)}")
        if column.name in vague:
            inner.append(f"cast({(one and one.precision) or 'null'} as text) as _{column.name}_precision")
            outer.append(f"_{column.name}_precision")
    if place and part:
        inner.append(f"{merging.source_place(part, place)} as {merging.SOURCE}")
        outer.append(merging.SOURCE)
    if spec.keep_other_columns:
        declared = {column.name for column in columns}
        others = {name: cell for name, cell in (part.cells if part else {}).items() if name not in declared}
        pairs = ", ".join(f"{literal(name)}: {cell.text}" for name, cell in others.items())
        inner.append(f"cast(map {{{pairs}}} as map(text, text)) as _other")
        outer.append("_other")
    if spec.set_aside and not spec.layout:
        outer.append(f"{_first_phrase(losses, READ_AS_EMPTY)} as _remark")
    outer += [f"{_first_phrase(problems)} as _problem", "_file"]
    return (
        f"select {', '.join(outer)} from (select {', '.join(inner)} {f'from {part.scan}' if part else 'where false'})"
    )


def _first_phrase(faults: Sequence[tuple[str, str]], ending: str = "") -> str:
    cases = "".join(f"when {condition} then {literal(phrase + ending)} " for condition, phrase in faults)
    return f"cast({f'case {cases}end' if cases else 'null'} as text)"
