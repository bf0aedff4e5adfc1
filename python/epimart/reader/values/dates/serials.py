"""Dates stored as a count of days."""

import datetime
import re

from epimart.errors import EpimartError
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.parts import Part
from epimart.reader.values.dates.shapes import iso, next_year, remark

ORIGINS = {"excel": datetime.date(1899, 12, 30), "sas": datetime.date(1960, 1, 1)}


def decide_origin(reading: Reading, part: Part, name: str, serials: list[str]) -> str:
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
    latest = next_year() + (30 if name.endswith("_end") else 0)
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
    remark(reading, part, name, f"read as {program} day numbers", f"{iso(part.cells[name].text)} is null")
    return fitting[0]


def from_origin(days: str, origin: str) -> str:
    return f"date '{ORIGINS[origin]}' + case when abs({days}) < 3e6 then cast({days} as integer) end"
