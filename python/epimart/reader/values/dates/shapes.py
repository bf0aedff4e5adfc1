"""The ways in which a date is written, and the SQL that reads each."""

import datetime
import re

import duckdb

from epimart.errors import EpimartError
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.parts import Part
from epimart.sql import literal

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


def iso(text: str) -> str:
    """DuckDB's cast is quick, but would read 01/02/03 as the year 1."""
    return f"case when strlen({text}) = 10 then try_cast({text} as date) end"


def packed(text: str) -> str:
    return f"case when strlen({text}) = 8 and {text} >= '18' then cast(try_strptime({text}, '%Y%m%d') as date) end"


def folded(text: str) -> str:
    return f"strip_accents(lower(translate({text}, '\u00a0\u202f', '  ')))"


def is_packed_date(value: str) -> bool:
    return bool(re.fullmatch(r"(1[89]|2[0-2]|99)\d\d(0[1-9]|1[0-2])[0-3]\d", value))


def by_pattern(part: Part, name: str, pattern: str) -> str:
    problem = None if "%Y" in pattern else "it needs a four-digit year, %Y"
    try:
        # On a connection of its own, since an error would end the build's transaction.
        with duckdb.connect() as connection:
            connection.sql(f"select try_strptime('', {literal(pattern)})").fetchall()
    except duckdb.Error as error:
        problem = str(error).splitlines()[0]
    if problem:
        raise EpimartError(f"column_map: the format {shown(pattern)} of {name} cannot be used: {problem}.")
    return f"cast(try_strptime({part.cells[name].text}, {literal(pattern)}) as date)"


def by_shape(text: str, pattern: str, order: str, first_year: int | None) -> str:
    def piece(letter: str) -> str:
        return f"regexp_extract({folded(text)}, '^{pattern}$', {order.index(letter) + 1})"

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


def next_year() -> int:
    return datetime.date.today().year + 1


def remark(reading: Reading, part: Part, name: str, what: str, condition: str) -> None:
    text = part.cells[name].text
    reading.remark(part.table, f"{name} {what}", part.count(f"{text} is not null and {condition}"), part.name)
