"""Splits UTF-8 text into lines and cells."""

import csv
import gzip
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from epimart.errors import EpimartError
from epimart.reader.base import limits
from epimart.reader.formats.damage import LONG_RUN, damaged
from epimart.reader.formats.grid import BROKEN_NOTE, is_notes_heading
from epimart.reader.formats.source import Request

# Padding is short, and comes at the end of a value.
NO_PADDING = re.compile(rf'\0{{{LONG_RUN}}}|\0\0[^\0,;\t|" \r\n]|^\0\0+\s*$')


def open_text(path: Path, errors: str = "strict") -> io.TextIOWrapper:
    stream = gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb")  # noqa: SIM115
    return io.TextIOWrapper(stream, encoding="utf-8-sig", errors=errors, newline="")


def text_lines(request: Request, stream: io.TextIOWrapper) -> Iterator[str]:
    """SQL Server writes an empty string as NUL, some programs pad values with it, and DOS ends a file with Ctrl-Z."""
    number = padded_lines = first_suspect = 0
    for number, line in enumerate(iter(lambda: stream.readline(limits.LINE_BYTES + 1), ""), 1):
        if "\0\0" in line:
            if NO_PADDING.search(line):
                raise damaged(request.name, f"line {number} has zeros in place of text")
            padded_lines += 1
            if not first_suspect and ("\0" * 8 in line or line.endswith("\0")):
                first_suspect = number
        if len(line) > limits.LINE_BYTES:
            raise _long_line(request, number)
        yield line.replace("\x00", "").rstrip("\x1a")
    # A program that pads does so on many lines.
    if first_suspect and padded_lines < max(2, number / 100):
        raise damaged(request.name, f"line {first_suspect} has zeros in place of text")


def _long_line(request: Request, number: int) -> EpimartError:
    return EpimartError(
        f"{request.name}: line {number} is longer than the limit of {limits.LINE_BYTES:,} bytes. "
        "Check that the file is a table with one row on each line."
    )


def loose_rows(lines: Iterable[str], delimiter: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def strict_rows(request: Request, lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|\r|\n|$)')
    unpadded = (padding.sub('"', line) if '" ' in line else line for line in lines)
    reader = csv.reader(unpadded, delimiter=delimiter, skipinitialspace=True, strict=True)
    start, notes_end = 1, 0
    while True:
        try:
            for row in reader:
                yield start, row
                if row and row[0].endswith(":") and is_notes_heading(row):
                    notes_end = start + limits.TITLE_LINES
                start = reader.line_num + 1
            return
        except csv.Error:
            if reader.line_num != start or start > notes_end:
                raise EpimartError(
                    f"{request.name} has a quotation mark on line {start} that is not closed where its value ends. "
                    'Close it, and write a mark inside a quoted value as "".'
                ) from None
        # Publishers do not double the quotation marks within their footnotes.
        yield start, [BROKEN_NOTE]
        start += 1
