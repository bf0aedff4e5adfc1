"""Writes text, counts and figures to cells, each in the form in which it is to be read."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

HIDDEN = "Hidden"
UNRELIABLE = "Unreliable"
MISSING = "n/a"
MOST_DECIMALS = 5
_HEADING = {"bold": True, "text_wrap": True, "valign": "top", "font_color": "#FFFFFF", "bg_color": "#1F3A54"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "section": {"bold": True, "font_size": 12, "bottom": 1},
    "remark": {"font_color": "#555555"},
    "alert": {"bold": True, "font_color": "#9C2A00"},
    "heading": _HEADING,
    "number heading": _HEADING | {"align": "right", "indent": 1},
    "term": {"bold": True, "text_wrap": True, "valign": "top"},
    "link": {"font_color": "#0B57A4", "underline": 1, "valign": "top"},
    # With the prefix, text stays text even when someone edits its cell.
    "prose": {"text_wrap": True, "valign": "top", "quote_prefix": True},
    "note": {"quote_prefix": True},
    "text": {"num_format": "@", "quote_prefix": True},
    "label number": {"num_format": "0", "align": "left"},
    "count": {"num_format": "#,##0_0"},
    "absent": {"align": "right", "indent": 1, "font_color": "#555555"},
    "mark": {"font_color": "#555555"},
}


class Cells:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self.styles = {name: book.add_format(style) for name, style in STYLES.items()}
        self._numbers: dict[tuple[int, int, bool], Format] = {}

    def text(self, sheet: Worksheet, row: int, column: int, text: str, style: str) -> None:
        sheet.write_string(row, column, text, self.styles[style])

    def count(self, sheet: Worksheet, row: int, column: int, count: Mapping[str, Any]) -> None:
        if _is_number(count["value"]):
            sheet.write_number(row, column, count["value"], self.styles["count"])
        else:
            sheet.write_string(row, column, HIDDEN if count["is_hidden"] else MISSING, self.styles["absent"])

    def figure(self, sheet: Worksheet, row: int, column: int, figure: Mapping[str, Any], decimals: int) -> str:
        """Fills four cells: the estimate, its limits and its mark, which it returns."""
        value, step, is_unreliable = figure["value"], figure["step"], bool(figure["is_unreliable"])
        if not _is_number(value):
            self.count(sheet, row, column, figure)
            marks = [HIDDEN] if figure["is_hidden"] else []
        else:
            # A small rate keeps two digits, so that it does not read as zero.
            needed = min(1 - math.floor(math.log10(abs(value))), MOST_DECIMALS) if value and decimals > 1 else 0
            usual = max(decimals, needed)
            shown = _decimals(step) if step else usual
            sheet.write_number(row, column, value, self._number(shown, decimals, is_unreliable))
            for offset, limit in enumerate([figure["low"], figure["high"]], start=1):
                if _is_number(limit):
                    # A limit can have a finer step than its estimate.
                    digits = max(shown, min(usual, _decimals(limit))) if shown < usual else shown
                    sheet.write_number(row, column + offset, limit, self._number(digits, decimals, False))
            marks = [UNRELIABLE] * is_unreliable + ([f"rounded to {step:.{shown}f}"] if step else [])
        mark = ", ".join(marks).capitalize()
        if mark:
            sheet.write_string(row, column + 3, mark, self.styles["mark"])
        return mark

    def _number(self, decimals: int, usual: int, is_unreliable: bool) -> Format:
        key = decimals, usual, is_unreliable
        if key not in self._numbers:
            # `_x` is a space as wide as x, which keeps the decimal points in line.
            fraction = "." + "0" * decimals if decimals else "_." * bool(usual)
            pattern = "#,##0" + fraction + "_0" * (usual - decimals) + ('"†"' if is_unreliable else "_0")
            self._numbers[key] = self._book.add_format({"num_format": pattern, "italic": is_unreliable})
        return self._numbers[key]


def _is_number(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _decimals(number: float) -> int:
    return max(0, -int(Decimal(f"{number:.10g}").as_tuple().exponent))
