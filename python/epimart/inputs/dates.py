"""Dates. What a value cannot say by itself is decided once for the whole column, or asked."""

import datetime
import re
from collections.abc import Sequence

import duckdb

from epimart.errors import EpimartError
from epimart.inputs.names import shown
from epimart.inputs.parts import Part
from epimart.inputs.reading import Reading
from epimart.inputs.values import literals
from epimart.sql import literal

ORDERS = {"day_first": "dmy", "month_first": "mdy", "year_first": "ymd"}
ORIGINS = {"excel": datetime.date(1899, 12, 30), "sas": datetime.date(1960, 1, 1)}
FORMATS = (*ORDERS, *ORIGINS, "stata", "sas_datetime", "year")

# What databases write for no date. Years from 9000 on stand for an open end.
BLANKS = ("0000-00-00", "00000000", "0", "99999999", "0000-00-00 00:00:00", "00/00/0000")
PLACEHOLDERS = ("0001-01-01", "1753-01-01", "1800-01-01", "1899-12-30", "1899-12-31", "1900-01-01")

MONTHS = (
    "jan|january|janv|janvier",
    "feb|february|fev|fevr|fevrier",
    "mar|march|mars",
    "apr|april|avr|avril",
    "may|mai",
    "jun|june|juin",
    "jul|july|juil|juill|juillet",
    "aug|august|aou|aout",
    "sep|sept|september|septembre",
    "oct|october|octobre",
    "nov|november|novembre",
    "dec|december|decembre",
)
MONTH_NUMBERS = {word: number for number, words in enumerate(MONTHS, 1) for word in words.split("|")}

TIME = r"(?:(?:[ t:]|, ) *\d{1,2}[:h]\d\d.*)?"
WEEKDAY = r"(?:[a-z]{3,9}\.?,? )??"
SHAPES = {
    "year_first": (r"(\d{4})[-/. ](\d{1,2})[-/. ](\d{1,2})" + TIME, "ymd"),
    "packed": (r"(\d{4})(\d\d)(\d\d)(?:\.0+|t?\d{6}z?|[ t]\d\d:\d\d.*)?", "ymd"),
    "day_and_name": (WEEKDAY + r"(\d{1,2})(?:er|st|nd|rd|th)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)" + TIME, "dmy"),
    "name_and_day": (WEEKDAY + r"([a-z]{3,9})\.?[-/ ]+(\d{1,2})(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)" + TIME, "mdy"),
}
NUMERIC = r"(\d{1,2})[-/. ](\d{1,2})[-/. ](\d{4}|\d\d)" + TIME
PACKED_YEAR_LAST = r"(\d\d)(\d\d)(\d{4})"
SERIAL = r"(-?\d{1,7})(?:[.,]\d+)?"


def parse_dates(reading: Reading, parts: Sequence[Part], name: str) -> list[str]:
    """For each part, SQL that gives the column's date, or NULL where it is unreadable."""
    values = [_unusual_values(part, name) for part in parts]
    # Files of one table share what they know, since a file of one month may not settle the order alone.
    pooled = {
        value: part for part, found in zip(parts, values, strict=True) if not part.cells[name].format for value in found
    }
    return [_parse(reading, part, name, found, pooled) for part, found in zip(parts, values, strict=True)]


def given(text: str) -> str:
    return f"case when {text} not in ({literals(BLANKS)}) then {text} end"


def is_placeholder(date: str) -> str:
    return f"({date} >= date '9000-01-01' or {date} in ({literals(PLACEHOLDERS)}))"


def _iso(text: str) -> str:
    """DuckDB's cast is quick, but would read 01/02/03 as the year 1."""
    return f"case when strlen({text}) = 10 then try_cast({text} as date) end"


def _packed(text: str) -> str:
    return f"case when strlen({text}) = 8 and {text} >= '18' then cast(try_strptime({text}, '%Y%m%d') as date) end"


def _unusual_values(part: Part, name: str) -> list[str]:
    """The distinct values that are not plain ISO dates, without their times. A large text file is read only at need."""
    text = part.cells[name].text
    where = f"{_iso(text)} is null and {text} not in ({literals(BLANKS)})"
    value = rf"regexp_replace({_folded(text)}, '( +|t|:|, )\d{{1,2}}[:h]\d\d(:\d\d)?([^-/\d].*|-\d\d:?\d\d)?$', '')"
    if part.example(text, part.cheap, where) is None:
        return []
    found = part.distinct(value, part.cheap, where)
    needs_decision = any(
        re.fullmatch(NUMERIC, v) or re.fullmatch(SERIAL, v) or (re.fullmatch(PACKED_YEAR_LAST, v) and not _is_packed(v))
        for v in found
    )
    return part.distinct(value, part.whole, where) if needs_decision and part.cheap != part.whole else found


def _folded(text: str) -> str:
    return f"strip_accents(lower(translate({text}, '\u00a0\u202f', '  ')))"


def _parse(reading: Reading, part: Part, name: str, values: list[str], pooled: dict[str, Part]) -> str:
    cell = part.cells[name]
    text, chosen = cell.text, cell.format
    if chosen and "%" in chosen:
        return _by_pattern(part, name, chosen)
    if chosen == "year":
        return f"case when regexp_full_match({text}, '\\d{{4}}') then make_date(cast({text} as integer), 7, 1) end"
    if chosen == "sas_datetime":
        return _from_origin(f"floor(try_cast({text} as double) / 86400)", "sas")
    evidence = dict.fromkeys(values, part) if chosen else pooled
    century = _first_year(reading, part, name, values)
    # Rows that were not looked at may hold any form.
    forms = [
        _by_shape(text, pattern, order, century)
        for pattern, order in SHAPES.values()
        if part.cheap != part.whole or any(re.fullmatch(pattern, value) for value in values)
    ]
    quick = [_iso(text), _packed(text)]
    # The commonest form goes first, since the others are then never tried.
    if values and _is_packed(values[0]):
        quick.reverse()
    eights = [value for value in values if re.fullmatch(PACKED_YEAR_LAST, value)]
    for pattern in (NUMERIC, PACKED_YEAR_LAST):
        is_packed = pattern == PACKED_YEAR_LAST
        if is_packed and 2 * sum(map(_is_packed, eights)) >= len(eights):
            continue
        if any(re.fullmatch(pattern, value) for value in values):
            order = _order(reading, part, name, pattern, evidence, century)
            form = _by_shape(f"lpad({text}, 8, '0')" if is_packed else text, pattern, ORDERS[order], century)
            if is_packed:
                return f"coalesce({_iso(text)}, case when strlen({text}) in (7, 8) then {form} end)"
            forms.insert(0, form)
    serials = [value for value in values if re.fullmatch(SERIAL, value)]
    # A stray number among dates is a bad value, not a count of days.
    is_serial = f"regexp_full_match({text}, '{SERIAL}')"
    if serials and (chosen or len(serials) > 20 or 2 * part.count(is_serial) >= part.count(f"{text} is not null")):
        origin = _origin(reading, part, name, serials)
        days = f"case when {is_serial} then floor(cast(replace({text}, ',', '.') as double)) end"
        forms.insert(0, _from_origin(days, origin))
    return f"case when {text} is not null then coalesce({', '.join(quick + forms)}) end"


def _is_packed(value: str) -> bool:
    return bool(re.fullmatch(r"(1[89]|2[0-2]|99)\d\d(0[1-9]|1[0-2])[0-3]\d", value))


def _by_pattern(part: Part, name: str, pattern: str) -> str:
    problem = None if "%Y" in pattern else "it needs a four-digit year, %Y"
    try:
        duckdb.execute("select try_strptime('', " + literal(pattern) + ")")
    except duckdb.Error as error:
        problem = str(error).splitlines()[0]
    if problem:
        raise EpimartError(f"column_map: the format {shown(pattern)} of {name} cannot be used: {problem}.")
    return f"cast(try_strptime({part.cells[name].text}, {literal(pattern)}) as date)"


def _by_shape(text: str, pattern: str, order: str, first_year: int | None) -> str:
    def piece(letter: str) -> str:
        return f"regexp_extract({_folded(text)}, '^{pattern}$', {order.index(letter) + 1})"

    year, month = piece("y"), piece("m")
    if "[a-z]" in pattern:
        names = ", ".join(f"'{word}': '{number}'" for word, number in MONTH_NUMBERS.items())
        month = f"(map {{{names}}})[{month}]"
    short = (
        f"cast({first_year} + (cast({year} as integer) + 100 - {first_year % 100}) % 100 as text)"
        if first_year
        else "null"
    )
    full_year = f"case when strlen({year}) = 4 then {year} when strlen({year}) = 2 then {short} end"
    return f"try_cast({full_year} || '-' || {month} || '-' || {piece('d')} as date)"


def _first_year(reading: Reading, part: Part, name: str, values: list[str]) -> int | None:
    """The first of the hundred years that two digits can stand for."""
    patterns = (NUMERIC, SHAPES["day_and_name"][0], SHAPES["name_and_day"][0])
    short = [v for v in values if any((found := re.fullmatch(p, v)) and len(found[3]) == 2 for p in patterns)]
    if reading.settings.two_digit_years_from or not short:
        return reading.settings.two_digit_years_from
    if _is_lifelong(name):
        raise EpimartError(
            f"{part.place(name)}: {shown(short[0])} has a two-digit year, which could be in either century. Export "
            "four digits, or set two_digit_years_from to the earliest year (1925 makes 25 mean 1925, and 24 mean 2024)."
        )
    _remark(
        reading,
        part,
        name,
        "two-digit years read as 1970 to 2069",
        rf"not regexp_matches({part.cells[name].text}, '\d{{4}}')",
    )
    return 1970


def _is_lifelong(name: str) -> bool:
    """Births and coverage reach back a century. Claims and deaths on file do not."""
    return any(word in name for word in ("birth", "coverage"))


def _order(reading: Reading, part: Part, name: str, pattern: str, values: dict[str, Part], century: int | None) -> str:
    chosen = part.cells[name].format
    if chosen in ORDERS or reading.settings.date_order != "auto":
        return chosen if chosen in ORDERS else reading.settings.date_order
    orders = {value: _orders(found, century) for value in values if (found := re.fullmatch(pattern, value))}
    readable = {value: found for value, found in orders.items() if found}
    possible = [order for order in ORDERS if all(order in found for found in readable.values())]
    cure = "Set date_order to day_first or month_first, or give the column that format in column_map."
    if not possible:
        first = min(readable, key=lambda value: len(readable[value]))
        order = next(iter(readable[first]))
        second = next(value for value, found in readable.items() if order not in found)
        raise EpimartError(
            f"{values[first].place(name)} has {shown(first)}, but {values[second].name} has {shown(second)} in "
            f"another order. {cure} A row of column_map can name one file."
        )
    if unsettled := [value for value, found in readable.items() if len({found[order] for order in possible}) > 1]:
        meanings = " or ".join(sorted({f"{readable[unsettled[0]][order]:%d %B %Y}" for order in possible}))
        cure = cure.replace("day_first or month_first", " or ".join(possible))
        raise EpimartError(
            f"{values[unsettled[0]].place(name)}: {shown(unsettled[0])} could be {meanings}, and no other value "
            f"settles it. {cure}"
        )
    _remark(reading, part, name, f"read {possible[0].replace('_', ' ')}", f"{_iso(part.cells[name].text)} is null")
    return possible[0]


def _orders(found: re.Match[str], first_year: int | None) -> dict[str, datetime.date]:
    """The date under each order that makes one."""
    dates = {}
    for order, letters in ORDERS.items():
        pieces = dict(zip(letters, found.groups(), strict=True))
        year = int(pieces["y"])
        if len(pieces["y"]) == 2:
            year = (first_year or 1970) + (year - (first_year or 1970)) % 100
        if len(pieces["y"]) == 1 or len(pieces["d"]) > 2 or (order == "year_first" and year > _next_year()):
            continue
        try:
            dates[order] = datetime.date(year, int(pieces["m"]), int(pieces["d"]))
        except ValueError:
            continue
    return dates


def _next_year() -> int:
    return datetime.date.today().year + 1


def _origin(reading: Reading, part: Part, name: str, serials: list[str]) -> str:
    """Excel counts days from 1900 and SAS and Stata from 1960. Mostly only one gives believable years."""
    chosen = part.cells[name].format
    if chosen in (*ORIGINS, "stata"):
        return "excel" if chosen == "excel" else "sas"
    numbers = sorted(int(re.split("[.,]", value)[0]) for value in serials)
    # The days of 9999-12-31 say whose they are.
    for origin, day in ORIGINS.items():
        if (datetime.date.max - day).days == numbers[-1]:
            return origin
    low, high = numbers[len(numbers) // 100], numbers[-1 - len(numbers) // 100]
    if low >= 1850 and high <= 2250:
        raise EpimartError(
            f"{part.place(name)}: {shown(high)} looks like a year alone. To read it as 1 July of that year, give "
            "the column the format year in column_map."
        )
    earliest = 1900 if "birth" in name else 1940 if "coverage_start" in name else 1975
    latest = _next_year() + (30 if name.endswith("_end") else 0)
    years = {
        origin: [day.year + number / 365.25 + (origin == "excel") for number in (low, high)]
        for origin, day in ORIGINS.items()
    }
    years["sas"][0] += 20 if "birth" in name else 0
    fitting = [origin for origin, (first, last) in years.items() if earliest <= first and last < latest + 1]
    if len(fitting) != 1:
        raise EpimartError(
            f"{part.place(name)}: {shown(high)} looks like a count of days, which means the year "
            f"{int(years['excel'][1])} to Excel and {int(years['sas'][1])} to SAS and Stata. Give the column the "
            "format excel, sas or stata in column_map, or a pattern such as %Y%m if it is something else."
        )
    program = "Excel" if fitting[0] == "excel" else "SAS"
    _remark(reading, part, name, f"read as {program} day numbers", f"{_iso(part.cells[name].text)} is null")
    return fitting[0]


def _from_origin(days: str, origin: str) -> str:
    return f"date '{ORIGINS[origin]}' + case when abs({days}) < 3e6 then cast({days} as integer) end"


def _remark(reading: Reading, part: Part, name: str, what: str, condition: str) -> None:
    text = part.cells[name].text
    reading.remark(part.table, f"{name} {what}", part.count(f"{text} is not null and {condition}"), part.name)
