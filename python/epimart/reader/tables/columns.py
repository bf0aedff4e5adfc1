"""Gives each declared column its type."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from epimart.errors import EpimartError
from epimart.reader.base.names import is_total, listed, shown
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import ColumnSpec, TableSpec, spellings
from epimart.reader.base.spellings import sex, spelled, yes_no
from epimart.reader.parts.cells import INTEGERS, Cell
from epimart.reader.parts.parts import Part
from epimart.reader.values import ages, dates, numbers
from epimart.reader.values.dates.vague import precision
from epimart.sql import literal

AGE_COLUMNS = ("age", "age_from", "age_to")
OTHER_SEXES = ("x", "u", "unknown", "other", "inconnu", "autre")


@dataclass(frozen=True)
class Typed:
    """SQL over a part. A row is unreadable where `given` is not NULL and `value` is."""

    value: str
    given: str | None = None
    # Of a date that is known only by its year or month.
    precision: str | None = None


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
        typed = [
            _stored_date(reading, part, name)
            if _is_date(part.cells[name])
            else Typed(next(parsed), dates.given(part.cells[name].text))
            for part in parts
        ]
        return [
            replace(one, precision=precision(reading, part, name, one.value)) if spec.set_aside else one
            for part, one in zip(parts, typed, strict=True)
        ]
    if column.role == "position":
        return [_position(reading, name, part) for part in parts]
    if column.data_type in ("integer", "double"):
        return [_number(reading, spec, column, part) for part in parts]
    if column.data_type == "boolean":
        return [Typed(yes_no(part.cells[name].text), part.cells[name].text) for part in parts]
    if column.spelling == "sex":
        return [_sex(reading, spec, name, part) for part in parts]
    if column.spelling:
        return [_spelled(column.spelling, name, part) for part in parts]
    return [Typed(part.cells[name].text) for part in parts]


def note_clean_text(part: Part, name: str) -> None:
    """Spares a column the trimming that it does not need, which would also keep filters from reaching the file."""
    cell = part.cells[name]
    if cell.is_clean or cell.sql_type != "VARCHAR" or not (part.is_columnar or part.sample == part.whole):
        return
    sql = cell.sql
    is_dirty = f"{sql} is distinct from {cell.text}"
    # Parquet's statistics answer this for all rows, with no scan.
    probes = [
        (f"(select distinct {sql} from {part.sample})", is_dirty),
        *([(part.scan, f"{sql} < '!'")] if part.is_columnar else []),
    ]
    if all(part.example(sql, rows, where) is None for rows, where in probes):
        part.cells[name] = replace(cell, is_clean=True)


def _is_date(cell: Cell) -> bool:
    return cell.sql_type.startswith(("DATE", "TIMESTAMP"))


def _stored_date(reading: Reading, part: Part, name: str) -> Typed:
    cell = part.cells[name]
    if not cell.sql_type.endswith("TIME ZONE"):
        return Typed(f"cast({cell.sql} as date)")
    # In the session's zone, the same file would give different days on different machines.
    moment = f"make_timestamp(epoch_us({cell.sql}))"
    if example := part.example(f"cast({moment} as text)", part.sample, f"cast({moment} as time) <> time '00:00'"):
        reading.warn(
            f"{part.place(name)} has moments such as {shown(example)} in UTC, and each is read as its day there. "
            "If your local day differs, export dates."
        )
    return Typed(f"cast({moment} as date)")


def _number(reading: Reading, spec: TableSpec, column: ColumnSpec, part: Part) -> Typed:
    name, cell = column.name, part.cells[column.name]
    if cell.sql_type in INTEGERS:
        return Typed(f"try_cast({cell.sql} as {column.data_type})", cell.sql)
    text = numbers.without_special_missing(cell.text)
    is_whole = column.data_type == "integer"
    if name in AGE_COLUMNS and not spec.set_aside:
        odd = part.distinct(text, part.whole, rf"not regexp_full_match({text}, '-?[\d.,]+')", most=100)
        groups = [group for label in odd if (group := ages.parse_label(label))]
        # In a column of single years, only the open group can be a label.
        if odd and len(groups) == len(odd) and (name != "age" or all(last in (None, first) for first, last in groups)):
            first_age, last_age = ages.label_bounds(reading, part, name)
            return Typed(last_age if name == "age_to" else first_age)
    mark = numbers.decimal_mark(reading, part, name, is_whole)
    number = f"try_cast({numbers.number_text(cell.text, mark)} as double)"
    if is_whole:
        return Typed(f"case when {number} = trunc({number}) then try_cast({number} as integer) end", text)
    return Typed(f"case when isfinite({number}) then {number} end", text)


def _position(reading: Reading, name: str, part: Part) -> Typed:
    text = part.cells[name].text
    number = f"try_cast({text} as integer)"
    zeros, ones = part.rows(f"select countif({number} = 0), countif({number} = 1) from {part.sample}")[0]
    # Every claim has a first diagnosis, so a rarer 0 is something else, such as the admitting one.
    if zeros and zeros >= ones:
        number += " + 1"
        reading.remark(part.table, f"{name} counted from 0", part.count(f"{text} is not null"), part.name)
    return Typed(f"coalesce({number}, cast({spelled(text, 'diagnosis_position')} as integer))", text)


def _sex(reading: Reading, spec: TableSpec, name: str, part: Part) -> Typed:
    text = part.cells[name].text
    found = part.distinct(text, part.sample, most=100)
    known = {form for forms in spellings()["sex"].values() for form in forms}
    if spec.has("population") and (totals := [value for value in found if is_total(value)]):
        raise EpimartError(
            f"{part.place(name)}: {shown(totals[0])} is a total, which would count people twice. "
            "Leave those rows out in column_map."
        )
    if not any(value.lower() in known for value in found) and (len(found) > 1 or any(map(str.isdigit, found))):
        raise EpimartError(
            f"{part.place(name)} has {listed(map(shown, found), 4)}, and nothing says which is female. "
            f"Translate them in column_map, with rows such as: {spec.name}, {name}, source_value {found[0]}, value M."
        )
    if strange := [value for value in found if value.lower() not in {*known, *OTHER_SEXES}]:
        reading.warn(
            f"{part.place(name)} has {listed(map(shown, strange), 4)}, read as X (neither female nor male). "
            "If that is wrong, translate it in column_map."
        )
    is_required = any(column.name == name and column.required is True for column in spec.columns)
    return Typed(sex(text) if is_required else f"coalesce({sex(text)}, 'X')")


def _spelled(spelling: str, name: str, part: Part) -> Typed:
    cell = part.cells[name]
    # Parquet's dictionaries answer this for a small part of a scan, and then no row needs translating.
    is_other = " and ".join(f"{cell.text} <> {literal(word)}" for word in spellings()[spelling])
    if part.is_columnar and cell.is_clean and part.example(cell.text, part.scan, is_other) is None:
        return Typed(cell.text)
    return Typed(spelled(cell.text, spelling), cell.text)
