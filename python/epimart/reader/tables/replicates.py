"""Reads a survey's replicate weights as one list, since asking how each of a thousand columns is written is slow."""

import re

from epimart.errors import EpimartError
from epimart.reader.base.names import listed, name_key
from epimart.reader.base.reading import Reading
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part
from epimart.reader.values import numbers
from epimart.sql import literal

REPLICATES = "_replicates"
# What statistical agencies call them, before the number.
USUAL_STEMS = "(?:rep|replicate|brr|jk|boot)(?:w|wt|wgt|wght|weight)p?|brr|bsw|wtbs|wrpw|pwgtp"


def series_pattern(named: str | None) -> str:
    """For the name keys of the columns that survey_options names, as in bsw*, or else of the usual ones."""
    return rf"({re.escape(name_key(named)) if named else USUAL_STEMS})(\d+)"


def find_series(reading: Reading, part: Part, pattern: str) -> list[Cell]:
    """In the order of their numbers. A number 0 marks the full sample's weight."""
    found = [(match, cell) for cell in part.columns if (match := re.fullmatch(pattern, name_key(cell.header)))]
    if len(stems := {match[1] for match, _ in found}) > 1:
        reading.warn(
            f"{part.name} seems to have several sets of replicate weights ({listed(sorted(stems))}), so none is used. "
            "Name one as replicate_weights in survey_options."
        )
        return []
    series = [cell for match, cell in sorted(found, key=lambda pair: int(pair[0][2])) if int(match[2])]
    return series if len(series) > 1 else []


def as_list(reading: Reading, part: Part, series: list[Cell]) -> str:
    """SQL for a respondent's weights. The part's cell REPLICATES shows how all of them are written."""
    if all(cell.is_number for cell in series):
        return f"cast([{', '.join(cell.sql for cell in series)}] as float[])"
    try:
        mark = numbers.decimal_mark(reading, part, REPLICATES)
    except EpimartError as error:
        # It is a fault only if they are used.
        return f"cast(error({literal(error)}) as float[])"
    number = f"try_cast({numbers.number_text('trim(written)', mark)} as float)"
    if mark == "point":
        number = f"coalesce(try_cast(written as float), {number})"
    texts = ", ".join(f"cast({cell.sql} as text)" for cell in series)
    return f"list_transform([{texts}], lambda written: {number})"
