"""Puts the workbook together."""

from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection
from xlsxwriter import Workbook

from epimart.publishing.workbook.cells import Cells
from epimart.publishing.workbook.notes import write_notes
from epimart.publishing.workbook.sheets import select_rows, write_sheet
from epimart.publishing.workbook.subjects import SUBJECTS

# In place of the time of the build, so that the same figures give the same bytes.
CREATED = datetime(2000, 1, 1, tzinfo=UTC)


def write_workbook(release_database: Path, output: Path) -> None:
    content = BytesIO()
    book = Workbook(content, {"in_memory": True})
    with duckdb.connect(release_database, read_only=True) as release:
        release.execute("set enable_progress_bar = false")
        _fill(book, release)
    book.close()
    output.write_bytes(content.getbuffer())


def _fill(book: Workbook, release: DuckDBPyConnection) -> None:
    settings = dict(release.sql("select name, value from settings order by all").fetchall())
    version, is_synthetic = release.sql("select epimart_version, is_synthetic from about").fetchall()[0]
    book.set_properties({"title": "Chronic disease surveillance tables", "created": CREATED})
    cells, notes, contents = Cells(book), book.add_worksheet("Notes"), {}
    for subject in SUBJECTS:
        rows, omission = select_rows(release, subject)
        if rows:
            write_sheet(book.add_worksheet(subject.name), cells, subject, rows, omission, settings, is_synthetic)
            contents[subject.name] = f"{subject.title}. {omission}".strip()
    standards = release.sql("""
        select 'health records', standard_population from claims_standardized_rates
        union select 'small areas', standard_population from small_area_estimates where is_standardized
        order by all
    """).fetchall()
    write_notes(notes, cells, contents, settings, standards, version, is_synthetic)
