"""Makes tables small enough to embed. `unpack` in scripts/data.js is the other half."""

import math
from itertools import groupby
from typing import Any

from epimart.report.extracts import Row

DIGITS = 5


def pack(rows: list[Row]) -> dict[str, Any]:
    """Column by column; one that repeats itself as runs."""
    return {name: _column([row[name] for row in rows]) for name in (rows[0] if rows else [])}


def shorten(value: float) -> float | None:
    """Cuts digits off rather than rounding, so that the page's own rounding is the only one."""
    if not math.isfinite(value):
        return None
    if abs(value) >= 10 ** (DIGITS - 2):
        short = math.trunc(round(value * 100, 5)) / 100
    else:
        digits, exponent = f"{abs(value):.11e}".split("e")
        short = math.copysign(float(f"{digits[: DIGITS + 1]}e{exponent}"), value)
    return int(short) if short.is_integer() else short


def _column(values: list[Any]) -> dict[str, list[Any]]:
    values = [
        shorten(value) if type(value) is float else int(value) if type(value) is bool else value for value in values
    ]
    runs = [(value, len(list(run))) for value, run in groupby(values)]
    if 2 * len(runs) > len(values):
        return {"values": values}
    return {"values": [value for value, _ in runs], "runs": [length for _, length in runs]}
