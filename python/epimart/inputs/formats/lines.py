"""Splits UTF-8 text into lines and cells."""

import csv
import gzip
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from epimart.errors import EpimartError
from epimart.inputs import limits
from epimart.inputs.formats.source import Request


def open_text(path: Path, errors: str = "strict") -> io.TextIOWrapper:
    stream = gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb")  # noqa: SIM115
    return io.TextIOWrapper(stream, encoding="utf-8-sig", errors=errors, newline="")


def text_lines(request: Request, stream: io.TextIOWrapper) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: stream.readline(limits.LINE_BYTES + 1), ""), 1):
        if len(line) > limits.LINE_BYTES:
            raise _long_line(request, number)
        # SQL Server writes an empty string as NUL, and DOS ends a file with Ctrl-Z.
        yield line.replace("\x00", "").rstrip("\x1a")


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
    start = 1
    try:
        for row in reader:
            yield start, row
            start = reader.line_num + 1
    except csv.Error:
        raise EpimartError(
            f"{request.name} has a quotation mark on line {start} that is not closed where its value ends. "
            'Close it, and write a mark inside a quoted value as "".'
        ) from None
