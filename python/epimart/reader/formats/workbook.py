"""Excel and OpenDocument workbooks."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from epimart.errors import EpimartError
from epimart.reader.base import limits
from epimart.reader.base.archives import ZIP_SIGNATURE
from epimart.reader.base.names import listed, name_key
from epimart.reader.formats import grid
from epimart.reader.formats.damage import COMPOUND_FILE, check_old_workbook
from epimart.reader.formats.source import Request, Source

SHEET_ROWS = 1_048_576
XLS_SHEET_ROWS = 65_536
GROUPED = re.compile(r" *[1-9]\d{0,2}([.,]\d{3})+ *")


def open_workbook(request: Request) -> Source:
    from python_calamine import CalamineError, CalamineWorkbook

    with request.path.open("rb") as stream:
        signature = stream.read(4)
    is_xls = signature == COMPOUND_FILE
    if is_xls:
        check_old_workbook(request.name, request.path.read_bytes())
    error_cells = _inspect(request) if signature == ZIP_SIGNATURE else 0
    try:
        with CalamineWorkbook.from_path(request.path) as workbook:
            sheet = _choose_sheet(request, workbook)
    except CalamineError as error:
        raise EpimartError(
            f"{request.name} cannot be opened as a workbook ({error}). Save it again, without a password."
        ) from None
    if sheet.end and sheet.end[0] + 1 >= (XLS_SHEET_ROWS if is_xls else SHEET_ROWS):
        raise EpimartError(f"{request.name} fills its sheet to the last row, so rows were lost. Export it as CSV.")
    numeric: set[int] = set()
    typed_in: set[int] = set()
    source = grid.convert(request, enumerate(_rows(sheet, numeric, typed_in), 1), f"workbook, sheet {sheet.name}")
    source.numeric = sorted(numeric - typed_in)
    if error_cells:
        source.warnings.append(
            f"{request.name} has {error_cells} cells with errors, such as #REF!. They read as empty."
        )
    return source


def _inspect(request: Request) -> int:
    """Refuses what would not fit in memory, and counts the cells that hold an error."""
    error_cells = 0
    with zipfile.ZipFile(request.path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        allowed = min(limits.WORKBOOK_BYTES, limits.unpacked_bytes(request.path.stat().st_size))
        if size > allowed:
            raise EpimartError(f"{request.name} unpacks to {size:,} bytes, over its limit of {allowed:,}. Use CSV.")
        # Every member is read to its end, where its checksum is compared.
        for name in archive.namelist():
            rows = columns = 0
            with archive.open(name) as stream:
                while block := stream.read(2**22):
                    if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                        continue
                    error_cells += block.count(b' t="e"')
                    for letters, number in re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', block):
                        rows, columns = max(rows, int(number)), max(columns, _column_number(letters))
            if rows * columns > limits.WORKBOOK_CELLS:
                raise EpimartError(
                    f"{request.name} has a sheet of {rows:,} rows by {columns:,} columns, over the limit of "
                    f"{limits.WORKBOOK_CELLS:,} cells. Clear any stray cell far from the table, or use CSV."
                )
    return error_cells


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _choose_sheet(request: Request, workbook: Any) -> Any:
    names = [sheet.name for sheet in workbook.sheets_metadata if "worksheet" in str(sheet.typ).lower()]
    own_name = request.table.split("/")[-1]
    if named := [name for name in names if name_key(name) == name_key(own_name)]:
        further = [name for name in names if re.fullmatch(rf"{name_key(own_name)}\d+", name_key(name))]
        if further := [name for name in further if workbook.get_sheet_by_name(name).height]:
            raise EpimartError(
                f"{request.name} seems to go on from its sheet {named[0]} to {listed(further)}. Save each as a file "
                f"in the folder {request.table}/, or rename those that are no part of the table."
            )
        return workbook.get_sheet_by_name(named[0])
    sheets = [sheet for name in names if (sheet := workbook.get_sheet_by_name(name)).height]
    if not sheets:
        raise EpimartError(f"{request.name} is empty. A table with no rows still needs its header.")
    tops = [list(islice(_rows(sheet, set(), set()), limits.TITLE_LINES)) for sheet in sheets]
    known = [sheet for sheet, top in zip(sheets, tops, strict=True) if max(map(request.matches, top), default=0) > 1]
    wide = [sheet for sheet in sheets if sheet.width > 1]
    candidates = known or wide or sheets
    if len(candidates) > 1:
        raise EpimartError(
            f"{request.name} has several sheets that could be the table: {listed(s.name for s in candidates)}. "
            f"Name the right one {own_name}, or save each as a file in the folder {request.table}/."
        )
    return candidates[0]


def _rows(sheet: Any, numeric: set[int], typed_in: set[int]) -> Iterator[list[str]]:
    """Notes which columns hold numbers, and which hold text such as 5.159, whose mark may be either kind."""
    for row in sheet.iter_rows():
        for position, cell in enumerate(row):
            if type(cell) in (int, float):
                numeric.add(position)
            elif type(cell) is str and GROUPED.fullmatch(cell):
                typed_in.add(position)
        yield [cell if isinstance(cell, str) else _text(cell) for cell in row]


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        # A spreadsheet keeps 15 digits. Longer numbers stay in scientific notation, which shows the loss.
        return f"{cell:.15g}"
    return cell.isoformat(" ") if isinstance(cell, datetime.datetime) else str(cell)
