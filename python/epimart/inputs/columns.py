"""Gives each declared column its type."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from epimart.errors import EpimartError
from epimart.inputs import ages, dates, numbers, values
from epimart.inputs.formats.source import MISSING, SPACES
from epimart.inputs.names import listed, shown
from epimart.inputs.parts import INTEGERS, Cell, Part
from epimart.inputs.reading import Reading
from epimart.inputs.specs import ColumnSpec, TableSpec, spellings
from epimart.sql import literal

AGE_COLUMNS = ("age", "age_from", "age_to")
BOTH_SEXES = ("all", "both", "both sexes", "total", "t", "persons", "les deux sexes", "ensemble", "tous")


@dataclass(frozen=True)
class Typed:
    """SQL over a part. A row is unreadable where `given` is not NULL and `value` is."""

    value: str
    given: str | None = None


def type_column(reading: Reading, spec: TableSpec, column: ColumnSpec, parts: Sequence[Part]) -> list[Typed]:
    """One for each part, all of which have the column."""
    name = column.name
    allowed = {"date": dates.FORMATS, "integer": numbers.FORMATS, "double": numbers.FORMATS}.get(column.data_type, ())
    for chosen in {part.cells[name].format for part in parts}:
        if chosen and chosen not in allowed and not (column.data_type == "date" and "%" in chosen):
            choices = f"Use one of {listed(allowed)}" if allowed else "Only dates and numbers have one"
            raise EpimartError(f"column_map: {spec.name}.{name} cannot have the format {shown(chosen)}. {choices}.")
    if column.data_type == "date":
        written = [part for part in parts if not _is_date(part.cells[name])]
        parsed = iter(dates.parse_dates(reading, written, name))
        return [
            _stored_date(part.cells[name])
            if _is_date(part.cells[name])
            else Typed(next(parsed), dates.given(part.cells[name].text))
            for part in parts
        ]
    if column.data_type in ("integer", "double"):
        return [_number(reading, spec, column, part) for part in parts]
    if column.data_type == "boolean":
        return [Typed(values.yes_no(part.cells[name].text), part.cells[name].text) for part in parts]
    if column.spelling == "sex":
        return [_sex(spec, name, part) for part in parts]
    if column.spelling:
        return [_spelled(column.spelling, name, part) for part in parts]
    return [Typed(part.cells[name].text) for part in parts]


def note_clean_text(part: Part, name: str, is_id: bool) -> None:
    """Spares a Parquet column the trimming that it does not need."""
    cell = part.cells[name]
    if cell.is_clean or cell.sql_type != "VARCHAR" or not part.is_columnar:
        return
    sql = cell.sql
    is_dirty = f"{sql} <> nfc_normalize(trim({sql}, {literal(SPACES)})) or {sql} in ({values.literals(MISSING)})"
    # Ids are too many to test one by one. A padded one that slips through is counted as an unknown person.
    probes = [(part.sample, is_dirty), (part.scan, f"{sql} < '!'")] if is_id else [(part.scan, is_dirty)]
    if all(part.example(sql, rows, where) is None for rows, where in probes):
        part.cells[name] = replace(cell, is_clean=True)


def _is_date(cell: Cell) -> bool:
    return cell.sql_type.startswith(("DATE", "TIMESTAMP"))


def _stored_date(cell: Cell) -> Typed:
    # In the session's zone, the same file would give different days on different machines.
    moment = f"timezone('UTC', {cell.sql})" if cell.sql_type.endswith("TIME ZONE") else cell.sql
    return Typed(f"cast({moment} as date)")


def _number(reading: Reading, spec: TableSpec, column: ColumnSpec, part: Part) -> Typed:
    name, cell = column.name, part.cells[column.name]
    if cell.sql_type in INTEGERS:
        return Typed(f"try_cast({cell.sql} as {column.data_type})", cell.sql)
    text = numbers.without_special_missing(cell.text)
    is_whole = column.data_type == "integer"
    if name in AGE_COLUMNS and not spec.set_aside:
        odd = part.distinct(text, part.whole, rf"not regexp_full_match({text}, '-?[\d.,]+')", most=100)
        if odd and all(map(ages.parse_label, odd)):
            first, last = ages.label_bounds(reading, part, name)
            # In a column of single years, only the open group can be a label.
            if name != "age" or all(
                (ages.parse_label(label) or (0, 0))[1] in (None, (ages.parse_label(label) or (0,))[0]) for label in odd
            ):
                return Typed(last if name == "age_to" else first)
    mark = numbers.decimal_mark(reading, part, name, is_whole)
    number = f"try_cast({numbers.number_text(cell.text, mark)} as double)"
    if is_whole:
        return Typed(f"case when {number} = trunc({number}) then try_cast({number} as integer) end", text)
    return Typed(f"case when isfinite({number}) then {number} end", text)


def _sex(spec: TableSpec, name: str, part: Part) -> Typed:
    text = part.cells[name].text
    found = part.distinct(text, part.cheap, most=100)
    known = {form for forms in spellings()["sex"].values() for form in forms}
    if spec.has("population") and (totals := [value for value in found if value.lower() in BOTH_SEXES]):
        raise EpimartError(
            f"{part.place(name)}: {shown(totals[0])} is a total, which would count people twice. Remove those rows."
        )
    if not any(value.lower() in known for value in found) and (len(found) > 1 or any(map(str.isdigit, found))):
        raise EpimartError(
            f"{part.place(name)} has {listed(map(shown, found), 4)}, and nothing says which is female. "
            f"Translate them in column_map, with rows such as: {spec.name}, {name}, source_value {found[0]}, value M."
        )
    is_required = any(column.name == name and column.required is True for column in spec.columns)
    return Typed(values.sex(text) if is_required else f"coalesce({values.sex(text)}, 'X')")


def _spelled(spelling: str, name: str, part: Part) -> Typed:
    text = part.cells[name].text
    if (
        part.is_columnar
        and part.example(text, part.scan, f"{text} not in ({values.literals(spellings()[spelling])})") is None
    ):
        return Typed(text)
    return Typed(values.spelled(text, spelling), text)
