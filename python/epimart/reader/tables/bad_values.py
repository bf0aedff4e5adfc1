"""What makes a row unusable, and the messages that quote one."""

from collections.abc import Sequence

from epimart.reader.base.names import listed, shown
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import ColumnSpec, TableSpec, spellings
from epimart.reader.parts.parts import Part
from epimart.reader.tables.columns import Typed
from epimart.reader.values import dates

READ_AS_EMPTY = ": read as empty"
EXPECTED = {
    "date": "a date such as 2005-03-31, or give the column a format in column_map",
    "integer": "a whole number",
    "double": "a number",
    "boolean": "1 or 0, or translate it in column_map",
}


def row_problems(spec: TableSpec, column: ColumnSpec, typed: Typed, value: str, given: str) -> list[tuple[str, str]]:
    """Conditions, each with its phrase."""
    problems = [(f"{value} is null and {given} is not null", f"unreadable {column.name}")] if typed.given else []
    if column.required is True or (column.default is not None and spec.set_aside):
        problems.append((f"{value} is null", f"missing {column.name}"))
    return problems


def check_values(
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
            for condition, phrase in row_problems(spec, column, one, value, given):
                is_missing = phrase.startswith("missing")
                checks.append((column, condition + (f" and {given} is null" if is_missing else ""), phrase, given))
    if not checks:
        return
    tallies = ", ".join(
        f"[count(*) filter ({condition}), min(position) filter ({condition})], "
        f"arg_min({given}, position) filter ({condition})"
        for _, condition, _, given in checks
    )
    rows = f"select row_number() over () as position, {', '.join(inner)} from {part.sample}"
    total, *found = part.rows(f"select count(*), {tallies} from ({rows})")[0]
    for (column, _, phrase, _), (count, row), example in zip(checks, found[::2], found[1::2], strict=True):
        if not count:
            continue
        if phrase == "placeholder":
            count = part.count(dates.is_placeholder(typed[column.name].value))
            reading.remark(spec.name, f"{column.name} of 9999-12-31 or the like read as empty", count, part.name)
            continue
        where = f"in {count:,} of {total:,} {'rows' if part.sample == part.whole else 'sampled rows'}"
        where += "" if part.file_scans or part.is_reshaped else f", first in row {row:,} below the header"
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
        if spec.set_aside and column.can_lose_value:
            reading.warn(f"{message} Until then such values are read as empty.")
            # The models count them in our own tables, beyond the samples too.
            if spec.layout:
                one = typed[column.name]
                count = part.count(f"{one.value} is null and {one.given} is not null")
                reading.remark(spec.name, f"{phrase}{READ_AS_EMPTY}", count, part.name)
        elif spec.set_aside:
            reading.warn(f"{message} Until then such rows are set aside.")
        else:
            reading.error(message)
