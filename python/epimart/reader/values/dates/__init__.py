"""Dates. What a value cannot say by itself is decided once for the whole column, or asked."""

import re
from collections.abc import Sequence

from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import spellings
from epimart.reader.base.spellings import one_of
from epimart.reader.parts.parts import Part
from epimart.reader.values.dates.order import (
    ORDERS,
    check_century_of_open_end,
    check_half_converted,
    decide_order,
    first_year_of,
)
from epimart.reader.values.dates.serials import ORIGINS, decide_origin, from_origin
from epimart.reader.values.dates.shapes import (
    NUMERIC,
    PACKED_YEAR_LAST,
    SERIAL,
    SHAPES,
    by_pattern,
    by_shape,
    folded,
    is_packed_date,
    iso,
    packed,
)
from epimart.reader.values.dates.vague import has_partial_dates, is_partial, partial_date

FORMATS = (*ORDERS, *ORIGINS, "stata", "sas_datetime", "year")

# What databases write for no date. Years from 9000 on stand for an open end.
BLANKS = ("0000-00-00", "00000000", "0", "99999999", "0000-00-00 00:00:00", "00/00/0000")


def parse_dates(reading: Reading, parts: Sequence[Part], name: str) -> list[str]:
    """For each part, SQL that gives the column's date, or NULL where it is unreadable."""
    are_partial = [has_partial_dates(part, name) for part in parts]
    values = [_unusual_values(part, name, has_partial) for part, has_partial in zip(parts, are_partial, strict=True)]
    # Files of one table share what they know, since a file of one month may not settle the order alone.
    pooled = {
        value: part for part, found in zip(parts, values, strict=True) if not part.cells[name].format for value in found
    }
    whole = [_parse(reading, part, name, found, pooled) for part, found in zip(parts, values, strict=True)]
    return [
        f"coalesce({partial_date(part.cells[name].text)}, {sql})" if has_partial else sql
        for part, has_partial, sql in zip(parts, are_partial, whole, strict=True)
    ]


def given(text: str) -> str:
    return f"case when ascii({text}) between 49 and 56 then {text} when not {one_of(text, BLANKS)} then {text} end"


def is_placeholder(date: str) -> str:
    placeholders = spellings()["placeholder_dates"]
    is_listed = one_of(date, placeholders, "date")
    return f"({date} >= date '9000-01-01' or ({date} <= date '{max(placeholders)}' and {is_listed}))"


def _unusual_values(part: Part, name: str, has_partial: bool) -> list[str]:
    """The distinct values that are not plain ISO dates, without their times. A large text file is read only at need."""
    text = part.cells[name].text
    where = f"{iso(text)} is null and not {one_of(text, BLANKS)}"
    where += f" and not {is_partial(text)}" if has_partial else ""
    value = rf"regexp_replace({folded(text)}, '( +|t|:|, )\d{{1,2}}[:h]\d\d(:\d\d)?([^-/\d].*|-\d\d:?\d\d)?$', '')"
    if part.example(text, part.sample, where) is None:
        return []
    found = part.distinct(value, part.sample, where)
    needs_decision = any(
        re.fullmatch(NUMERIC, v)
        or re.fullmatch(SERIAL, v)
        or (re.fullmatch(PACKED_YEAR_LAST, v) and not is_packed_date(v))
        for v in found
    )
    return part.distinct(value, part.whole, where) if needs_decision and part.sample != part.whole else found


def _parse(reading: Reading, part: Part, name: str, values: list[str], pooled: dict[str, Part]) -> str:
    cell = part.cells[name]
    text, chosen = cell.text, cell.format
    if chosen and "%" in chosen:
        return by_pattern(part, name, chosen)
    if chosen == "year":
        return f"case when regexp_full_match({text}, '\\d{{4}}') then make_date(cast({text} as integer), 7, 1) end"
    if chosen == "sas_datetime":
        return from_origin(f"floor(try_cast({text} as double) / 86400)", "sas")
    evidence = dict.fromkeys(values, part) if chosen else pooled
    century = first_year_of(reading, part, name, values)
    check_century_of_open_end(part, name, values)
    # Rows that were not looked at may hold any form.
    forms = [
        by_shape(text, pattern, order, century)
        for pattern, order in SHAPES.values()
        if part.sample != part.whole or any(re.fullmatch(pattern, value) for value in values)
    ]
    quick = [iso(text), packed(text)]
    # The commonest form goes first, since the others are then never tried.
    if values and is_packed_date(values[0]):
        quick.reverse()
    eights = [value for value in values if re.fullmatch(PACKED_YEAR_LAST, value)]
    for pattern in (NUMERIC, PACKED_YEAR_LAST):
        is_packed = pattern == PACKED_YEAR_LAST
        if is_packed and 2 * sum(map(is_packed_date, eights)) >= len(eights):
            continue
        if any(re.fullmatch(pattern, value) for value in values):
            check_half_converted(part, name, values)
            order = decide_order(reading, part, name, pattern, evidence, century)
            form = by_shape(f"lpad({text}, 8, '0')" if is_packed else text, pattern, ORDERS[order], century)
            if is_packed:
                return f"coalesce({iso(text)}, case when strlen({text}) in (7, 8) then {form} end)"
            forms.insert(0, form)
    serials = [value for value in values if re.fullmatch(SERIAL, value)]
    # A stray number among dates is a bad value, not a count of days.
    is_serial = f"regexp_full_match({text}, '{SERIAL}')"
    if serials and (chosen or len(serials) > 20 or 2 * part.count(is_serial) >= part.count(f"{text} is not null")):
        origin = decide_origin(reading, part, name, serials)
        days = f"case when {is_serial} then floor(cast(replace({text}, ',', '.') as double)) end"
        forms.insert(0, from_origin(days, origin))
    return f"case when {text} is not null then coalesce({', '.join(quick + forms)}) end"
