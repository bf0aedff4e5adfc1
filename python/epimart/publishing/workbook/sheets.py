"""Lays out one subject's sheet."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from duckdb import DuckDBPyConnection
from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from epimart.publishing.workbook.cells import Cells
from epimart.publishing.workbook.notes import SYNTHETIC, interval_level
from epimart.publishing.workbook.subjects import Count, Figure, Subject, Text
from epimart.report import wording

# Beyond this a sheet is slow to write and to filter, and its subject's narrowings apply in turn.
COMFORTABLE_ROWS = 22_000
# Well within Excel's 1,048,576, since the workbook is put together in memory.
MOST_ROWS = 200_000
HEADING_ROW = 3
# The first columns stay in view, as far as they fit in this many characters.
FROZEN_WIDTH = 70
NUMBER_WIDTH, WIDEST_LABEL, WIDEST_NOTE = 11, 45, 120
STYLES = {"notes": "note", "rule": "prose", "caveats": "prose"}
WORDS: dict[str, dict[Any, str]] = {
    "jurisdiction": {"all": "All jurisdictions"},
    "sex": {"all": "All sexes", "F": "Females", "M": "Males", "X": "Other or unknown sex"},
    "area_name": {"all": "All areas"},
    "level": {"total": "Total", "region": "Region", "area": "Area"},
    "case_status": {"all": "Everyone", "case": "People with it", "non_case": "People without it"},
    "per": {1: "per person", 100: "%", 1000: "per 1,000"},
}


def select_rows(release: DuckDBPyConnection, subject: Subject) -> tuple[list[dict[str, Any]], str]:
    """A subject's rows, and a sentence on any that are left out."""
    rows, applied = release.from_arrow(release.sql(subject.query).to_arrow_table()), []
    size = rows.shape[0]
    for narrowing in subject.narrowings:
        if size > COMFORTABLE_ROWS:
            rows = rows.select(f"*, {narrowing.keeps} as is_kept").filter("is_kept").select("* exclude (is_kept)")
            applied.append(narrowing.wording)
            size = rows.shape[0]
    if size > MOST_ROWS:
        applied.append(f"only the first {MOST_ROWS:,} of {size:,} rows")
    omission = f"For its length, this sheet has {', and '.join(applied)}." if applied else ""
    return rows.order(subject.order).limit(MOST_ROWS).to_arrow_table().to_pylist(), omission


def write_sheet(
    sheet: Worksheet,
    cells: Cells,
    subject: Subject,
    rows: list[dict[str, Any]],
    omission: str,
    settings: Mapping[str, str],
    is_synthetic: bool,
) -> None:
    cells.text(sheet, 0, 0, subject.title, "title")
    remark = f"The Notes sheet explains the marks. The full figures are in {subject.source}."
    cells.text(sheet, 1, 0, remark, "remark")
    if alert := f"{SYNTHETIC * is_synthetic} {omission}".strip():
        cells.text(sheet, 2, 0, alert, "alert")
    headings = [heading for column in subject.columns for heading in _headings(column, interval_level(settings))]
    sheet.set_row(HEADING_ROW, 64)
    for place, (heading, is_number) in enumerate(headings):
        cells.text(sheet, HEADING_ROW, place, heading, "number heading" if is_number else "heading")

    lengths = _write_rows(sheet, cells, subject, rows, _worder(settings.get("year_start_month")))
    widths = [
        max(length, *(len(word) for word in heading.replace("-", "- ").split()), 5) + 3
        for length, (heading, _) in zip(lengths, headings, strict=True)
    ]
    for place, width in enumerate(widths):
        sheet.set_column(place, place, min(width, WIDEST_NOTE if place == len(widths) - 1 else WIDEST_LABEL))

    labels = next((place for place, column in enumerate(subject.columns) if not isinstance(column, Text)), 1)
    frozen = max(count for count in range(labels + 1) if sum(widths[:count]) <= FROZEN_WIDTH)
    sheet.freeze_panes(HEADING_ROW + 1, frozen)
    table = HEADING_ROW, 0, HEADING_ROW + len(rows), len(headings) - 1
    sheet.autofilter(*table)
    sheet.ignore_errors({"number_stored_as_text": xl_range(*table)})
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0, HEADING_ROW)


def _headings(column: Text | Count | Figure, level: str) -> list[tuple[str, bool]]:
    """Each with whether it stands over numbers."""
    if not isinstance(column, Figure):
        return [(column.heading, isinstance(column, Count))]
    limits = [(f"{column.short_heading}: {side} {level} limit", True) for side in ("lower", "upper")]
    return [(column.heading, True), *limits, (f"{column.short_heading}: mark", False)]


def _write_rows(
    sheet: Worksheet, cells: Cells, subject: Subject, rows: list[dict[str, Any]], word: Callable[[str, Any], str | int]
) -> list[int]:
    """Returns the length of each column's longest content."""
    places, lengths = [], list[int]()
    for column in subject.columns:
        places.append(len(lengths))
        lengths += [NUMBER_WIDTH] * 3 + [0] if isinstance(column, Figure) else [0]
    for number, row in enumerate(rows, start=HEADING_ROW + 1):
        for place, column in zip(places, subject.columns, strict=True):
            value = row[column.column]
            if isinstance(column, Figure):
                mark = cells.figure(sheet, number, place, value, column.decimals)
                lengths[place + 3] = max(lengths[place + 3], len(mark))
            elif isinstance(column, Count):
                cells.count(sheet, number, place, value)
                lengths[place] = NUMBER_WIDTH
            elif value not in (None, ""):
                content = word(column.column, value)
                if isinstance(content, int):
                    sheet.write_number(number, place, content, cells.styles["label number"])
                else:
                    cells.text(sheet, number, place, content, STYLES.get(column.column, "text"))
                    lengths[place] = max(lengths[place], len(content))
    return lengths


def _worder(start_month: str | None) -> Callable[[str, Any], str | int]:
    @cache
    def word(column: str, value: Any) -> str | int:
        if column == "notes":
            return " ".join(map(wording.sentence, dict.fromkeys(filter(None, value.split("; ")))))
        if column in ("period", "first_year", "last_year"):
            period = wording.period(value, start_month)
            return value if period == str(value) else period
        return wording.label(value) if column in wording.NAMED else WORDS.get(column, {}).get(value, value)

    return word
