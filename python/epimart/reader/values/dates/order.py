"""Which number of a date is the day, and which century two digits mean."""

import datetime
import re

from epimart.errors import EpimartError
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.parts import Part
from epimart.reader.values.dates.shapes import NUMERIC, SHAPES, iso, next_year, remark

ORDERS = {"day_first": "dmy", "month_first": "mdy", "year_first": "ymd"}


def first_year_of(reading: Reading, part: Part, name: str, values: list[str]) -> int | None:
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
    remark(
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


def decide_order(
    reading: Reading, part: Part, name: str, pattern: str, values: dict[str, Part], century: int | None
) -> str:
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
    remark(reading, part, name, f"read {possible[0].replace('_', ' ')}", f"{iso(part.cells[name].text)} is null")
    return possible[0]


def _orders(found: re.Match[str], first_year: int | None) -> dict[str, datetime.date]:
    """The date under each order that makes one."""
    dates = {}
    for order, letters in ORDERS.items():
        pieces = dict(zip(letters, found.groups(), strict=True))
        year = int(pieces["y"])
        if len(pieces["y"]) == 2:
            year = (first_year or 1970) + (year - (first_year or 1970)) % 100
        if len(pieces["y"]) == 1 or len(pieces["d"]) > 2 or (order == "year_first" and year > next_year()):
            continue
        try:
            dates[order] = datetime.date(year, int(pieces["m"]), int(pieces["d"]))
        except ValueError:
            continue
    return dates


def check_half_converted(part: Part, name: str, values: list[str]) -> None:
    """A spreadsheet of the other locale swaps day and month where it can, and leaves the other dates as text."""
    written = [found for value in values if (found := re.fullmatch(NUMERIC, value))]
    if part.cells[name].format or not written or any(max(int(found[1]), int(found[2])) <= 12 for found in written):
        return
    day = iso(f"left({part.cells[name].text}, 10)")
    converted = part.distinct(day, part.whole, f"year({day}) < 9000")
    if any(date.day != date.month for date in converted) and all(date.day <= 12 for date in converted):
        swapped = next(date for date in converted if date.day != date.month)
        raise EpimartError(
            f"{part.place(name)} has text such as {shown(written[0][0])}, and dates such as {shown(swapped)} only up "
            "to the 12th of a month. A spreadsheet has probably swapped their day and month: export the column again. "
            "If they are right, give the column the format day_first or month_first in column_map."
        )


def check_century_of_open_end(part: Part, name: str, values: list[str]) -> None:
    """With two digits, 9999-12-31 becomes the last day of 1999."""
    pattern = r"(31\W?(12|dec[a-z]*)|(12|dec[a-z]*)\W31)\W*99"
    if "_end" in name and (found := [value for value in values if re.fullmatch(pattern, value)]):
        raise EpimartError(
            f"{part.place(name)}: {shown(found[0])} could be in 1999, or be 9999-12-31 for an open end. Export four "
            "digits, or translate it to one of those dates in column_map."
        )
