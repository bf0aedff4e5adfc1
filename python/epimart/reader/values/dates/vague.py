"""Dates that are known only by their year or month. The models choose the day, knowing the person's other records."""

import re

from epimart.reader.base.reading import Reading
from epimart.reader.parts.parts import Part
from epimart.reader.values.dates.shapes import iso

# 2018-06, 2018-06-00 and 20180699, then 2018-00-00 and 20189999.
UNKNOWN = "(?:00|99|[Xx]{2}|[Uu]{2})"
MONTH_ONLY = rf"((?:19|20)\d\d)(?:[-/](0[1-9]|1[0-2])(?:[-/]{UNKNOWN})?|(0[1-9]|1[0-2]){UNKNOWN})"
YEAR_ONLY = rf"((?:19|20)\d\d)[-/]?{UNKNOWN}[-/]?{UNKNOWN}"

# Custodians blur these to a fixed day of the month or year. So many dates do not share one by chance.
BLURRED_COLUMNS = ("birth_date", "death_date")
FIXED_DAYS = {"year": ("%m-%d", {"01-01", "06-15", "06-30", "07-01", "12-31"}), "month": ("%d", {"01", "15"})}
ENOUGH_DATES = 30


def is_partial(text: str) -> str:
    return f"regexp_full_match({text}, '{MONTH_ONLY}|{YEAR_ONLY}')"


def has_partial_dates(part: Part, name: str) -> bool:
    text = part.cells[name].text
    where = f"{iso(text)} is null and {is_partial(text)}"
    return part.can_be_huge and not part.cells[name].format and part.example(text, part.sample, where) is not None


def partial_date(text: str) -> str:
    """The middle of the month or year, or NULL for any other value."""
    month = rf"regexp_replace({text}, '^{MONTH_ONLY}$', '\1-\2\3-15')"
    return (
        f"case when regexp_full_match({text}, '{MONTH_ONLY}') then cast({month} as date) "
        f"when regexp_full_match({text}, '{YEAR_ONLY}') then cast(left({text}, 4) || '-07-01' as date) end"
    )


def precision(reading: Reading, part: Part, name: str, date: str) -> str | None:
    """SQL that gives year, month or NULL for each row. None if every day is known."""
    cell = part.cells[name]
    if unit := _unit_of_format(cell.format) or _unit_of_fixed_day(part, name, date):
        sql, what = f"'{unit}'", unit
    elif cell.sql_type == "VARCHAR" and has_partial_dates(part, name):
        is_month, is_year = (f"regexp_full_match({cell.text}, '{pattern}')" for pattern in (MONTH_ONLY, YEAR_ONLY))
        sql, what = f"case when {is_month} then 'month' when {is_year} then 'year' end", "month or year"
    else:
        return None
    count = part.count(f"{date} is not null and {sql} is not null")
    reading.remark(part.table, f"{name} known only by its {what}", count, part.name)
    if count and name in ("service_date", "admission_date", "discharge_date"):
        reading.warn(
            f"{part.place(name)} gives only the {what}, so days cannot be told apart. Cases that need two records, "
            "visits and hospital days will be miscounted. Export whole dates if you can."
        )
    return sql


def _unit_of_format(chosen: str | None) -> str | None:
    if chosen and "%" in chosen and not re.search("%-?[dejcx]", chosen):
        return "month" if re.search("%-?[mbBh]", chosen) else "year"
    return "year" if chosen == "year" else None


def _unit_of_fixed_day(part: Part, name: str, date: str) -> str | None:
    if name not in BLURRED_COLUMNS:
        return None
    dates = part.distinct(date, part.sample, f"{date} between date '1900-01-02' and date '8999-12-31'", most=5000)
    for unit, (pattern, usual) in FIXED_DAYS.items():
        days = {day.strftime(pattern) for day in dates}
        if len(dates) >= ENOUGH_DATES and len(days) == 1 and days <= usual:
            return unit
    return None
