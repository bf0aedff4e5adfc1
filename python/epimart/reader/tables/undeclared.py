"""Opens files whose columns are not declared, as a survey's are not."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from epimart.errors import EpimartError
from epimart.reader.base.names import clean_name, name_key
from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.parts.mapping import name_cells
from epimart.reader.parts.opening import open_parts
from epimart.reader.parts.parts import Part
from epimart.reader.tables.replicates import REPLICATES, as_list, find_series
from epimart.reader.values import ages, keys, numbers
from epimart.sql import identifier, literal

SURVEY_COLUMNS = ("age", "sex", "weight", "stratum", "psu", "household_id", "area")
IDS = ("area", "household_id", "respondent_id")


@dataclass(frozen=True)
class RawTable:
    """A query with a column of clean text for each of `columns`, and `_file`."""

    sql: str
    columns: list[str]
    # All of the files' columns, from which a misspelled name's correction is suggested.
    headers: list[str]
    # Those that went into the column REPLICATES, which is a list of numbers.
    replicates: list[str]


def open_files(
    reading: Reading,
    table: str,
    files: Sequence[InputFile],
    wanted: Collection[str] | None = None,
    replicates: str | None = None,
) -> RawTable:
    """Stacks the files by their columns' names. Numbers come with a decimal point and no separators.

    Only the `wanted` columns are read and checked, and those whose name keys match `replicates`.
    Raises EpimartError if a file cannot be read.
    """
    known = [*SURVEY_COLUMNS, *sorted(wanted or ())]
    errors_before = len(reading.errors)
    parts = open_parts(reading, table, files, known, reads_all=wanted is None, series=replicates)
    queries = []
    columns: dict[str, str] = {}
    in_series = []
    for part in parts:
        with reading.collecting(part.name):
            name_cells(reading, part, _names(part, known, wanted))
            part.cells = {name: cell for name, cell in part.cells.items() if wanted is None or name in wanted}
            reading.headers.setdefault(table, {}).update({name: cell.header for name, cell in part.cells.items()})
            if series := find_series(reading, part, replicates) if replicates else []:
                part.cells[REPLICATES] = series[0]
            for name in (name for name in IDS if name in part.cells):
                keys.mend_id(reading, part, name)
            if "area" in part.cells:
                keys.restore_area_zeros(reading, part)
            texts = with_plain_numbers(reading, part, [name for name in part.cells if name != REPLICATES])
            if "age" in texts:
                texts["age"] = ages.open_group_as_age(part, "age", texts["age"])
            selected = [f"cast({text} as text) as {identifier(name)}" for name, text in texts.items()]
            if series:
                texts[REPLICATES] = as_list(reading, part, series)
                selected.append(f"{texts[REPLICATES]} as {REPLICATES}")
                in_series += [clean_name(cell.header) for cell in series]
            queries.append(f"select {', '.join([*selected, f'{part.file_sql} as _file'])} from {part.scan}")
            columns |= texts
        part.close()
    if len(reading.errors) > errors_before or not queries:
        raise EpimartError(reading.errors[-1])
    headers = [clean_name(cell.header) for part in parts for cell in part.columns]
    return RawTable(" union all by name ".join(queries), list(columns), headers, in_series)


def _names(part: Part, known: Sequence[str], wanted: Collection[str] | None) -> dict[str, str]:
    names = {cell.header: clean_name(cell.header) for cell in part.columns}
    # `HouseholdID` is household_id, unless the file has both.
    by_key = {name_key(name): name for name in known if name not in names.values()}
    for header, name in names.items():
        if name not in known and not name.startswith("_"):
            names[header] = by_key.get(name_key(header), name)
    return {
        header: name
        for header, name in names.items()
        if name and name != "_file" and (wanted is None or name in wanted)
    }


def with_plain_numbers(reading: Reading, part: Part, names: Sequence[str]) -> dict[str, str]:
    texts = {name: part.cells[name].text for name in names}
    if not texts:
        return texts
    is_marked = literal(
        rf"[+−-]?[\d.,{numbers.GAPS}]*[.,−{numbers.GAPS}][\d.,{numbers.GAPS}]*([eE][+-]?\d+)?|−\d+|{numbers.SPECIAL_MISSING}"
    )
    written = [name for name in names if not part.cells[name].was_numeric or not part.cells[name].is_number]
    probes = ", ".join(
        f"bool_or(case when strlen({texts[name]}) > 1 then regexp_full_match({texts[name]}, {is_marked}) end)"
        for name in written
    )
    marked = part.rows(f"select {probes} from {part.whole}")[0] if written else ()
    for name in (name for name, found in zip(written, marked, strict=True) if found):
        text = texts[name]
        some = part.distinct(text, part.whole, most=1000)
        numeric = [any(re.fullmatch(p, v) for p in (*numbers.PATTERNS.values(), numbers.SPECIAL_MISSING)) for v in some]
        if name in IDS or 2 * sum(numeric) < len(numeric):
            continue
        try:
            mark = numbers.decimal_mark(reading, part, name)
        except EpimartError as error:
            # It is a fault only if a study reads the column.
            reading.warn(str(error))
            texts[name] = f"case when {text} is not null then error({literal(error)}) end"
        else:
            plain = numbers.number_text(text, mark)
            texts[name] = rf"coalesce(regexp_replace({plain}, '\.0*$', ''), {numbers.without_special_missing(text)})"
            if mark == "point":
                is_plain = rf"regexp_full_match({text}, '\d+(\.\d*[1-9])?')"
                texts[name] = f"case when {is_plain} then {text} else {texts[name]} end"
    return texts
