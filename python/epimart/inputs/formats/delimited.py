"""CSV and its kin. A regular file is left to DuckDB, and any other is converted row by row."""

import codecs
import csv
import gzip
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import duckdb
import numpy as np

from epimart.errors import EpimartError
from epimart.inputs import limits
from epimart.inputs.formats import grid
from epimart.inputs.formats.encoding import blocks, marked_encoding, to_utf8
from epimart.inputs.formats.source import SPACES, Request, Source, check_width, csv_scan

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes"}
EDGE_BYTES = 2**16
PREVIEW_BLOCKS = 16


@dataclass
class Census:
    """What one quick pass over a file's bytes tells."""

    is_utf8: bool = True
    is_ascii: bool = True
    lines: int = 0
    returns: int = 0
    delimiters: int = 0
    has_quotes: bool = False
    has_spaces: bool = False
    has_oddity: bool = False
    tail: bytes = b""


def open_delimited(request: Request) -> Source:
    start = _start_of(request) if request.is_preview else None
    source = _open_text(request.of(request.name, start, request.scratch) if start else request)
    source.is_cut = start is not None
    return source


def _start_of(request: Request) -> Path | None:
    """A copy of a large file's first lines."""
    pieces = list(islice(blocks(request.name, request.path), PREVIEW_BLOCKS + 1))
    if len(pieces) <= PREVIEW_BLOCKS:
        return None
    text = b"".join(pieces)
    newline = "\n".encode(_byte_order(marked_encoding(request, text), text))
    end = text.rfind(newline)
    # A line break within quotes ends no row.
    if end > 0 and text.count(b'"', 0, end) % 2:
        end = text.rfind(newline, 0, text.rfind(b'"', 0, end))
    path = request.scratch / "start.csv"
    path.write_bytes(text[: end + len(newline)] if end > 0 else text)
    return path


def _byte_order(encoding: str | None, text: bytes) -> str:
    if encoding in ("utf-16", "utf-32"):
        return encoding + ("-le" if text.startswith(codecs.BOM_UTF16_LE) else "-be")
    return encoding or "utf-8"


def _open_text(request: Request) -> Source:
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))
    encoding = marked_encoding(request, next(blocks(request.name, request.path), b""))
    source = _open_utf8(request, request.path) if encoding in (None, "utf-8") else None
    if source:
        source.form += ", UTF-8"
        return source
    encoding = encoding or request.encoding
    path, accented = to_utf8(request, encoding)
    source = _open_utf8(request, path)
    assert source
    source.form += f", {encoding or 'Windows-1252'}"
    source.remarks.append(("accents read as Windows-1252", accented))
    if source.path != str(path):
        path.unlink()
    return source


def _open_utf8(request: Request, path: Path) -> Source | None:
    """None if the file is not UTF-8 after all."""
    with _text(path, errors="replace") as stream:
        top = list(islice(_lines(request, stream), 2 * limits.TITLE_LINES))
    declared = re.fullmatch(r'"?sep=(.)"?\W*', top[0]) if top else None
    delimiter = declared[1] if declared else max(DELIMITERS, key=lambda mark: _fit(request, top, mark))
    rows = _loose_rows(top, delimiter)
    check_width(request.name, max(map(len, rows), default=0))
    census = _take_census(request, path, delimiter, top[0] if top else "", len(rows[0]) if rows else 0)
    if not census.is_utf8:
        return None
    form = f"text with {DELIMITERS.get(delimiter, delimiter)}"
    if _is_regular(request, path, delimiter, rows, census):
        headers = [cell.strip(SPACES) for cell in rows[0]]
        return Source(request.name, str(path), form, headers, delimiter, is_clean=not census.has_spaces)
    with _text(path) as stream:
        source = grid.convert(request, _strict_rows(request, _lines(request, stream), delimiter), form)
    source.first_delimiter = delimiter
    return source


def _text(path: Path, errors: str = "strict") -> io.TextIOWrapper:
    stream = gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb")  # noqa: SIM115
    return io.TextIOWrapper(stream, encoding="utf-8-sig", errors=errors, newline="")


def _lines(request: Request, stream: io.TextIOWrapper) -> Iterator[str]:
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


def _loose_rows(lines: Iterable[str], delimiter: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def _strict_rows(request: Request, lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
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


def _fit(request: Request, lines: list[str], delimiter: str) -> tuple[int, int, int]:
    """A delimiter is right if it uncovers known names or else, splits the most lines into the same number of cells."""
    rows = _loose_rows(lines, delimiter)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    known = max((request.matches(row) for row in rows if len(row) > 1), default=0)
    return known if known > 1 else 0, count, width


def _take_census(request: Request, path: Path, delimiter: str, header: str, width: int) -> Census:
    census = Census()
    decoder = codecs.getincrementaldecoder("utf-8")()
    mark = delimiter.encode()
    spaces = [b" "] if delimiter == "\t" else [b" ", b"\t"]
    header_bytes = header.strip().encode()
    oddities = [b"\x00", b"\x1a", b"\n" + mark * max(1, width - 1)]
    since_newline = headers_seen = 0
    for block in blocks(request.name, path):
        if not block.isascii() or decoder.getstate()[0]:
            census.is_ascii = False
            try:
                decoder.decode(block)
            except UnicodeDecodeError:
                return Census(is_utf8=False)
        values = np.frombuffer(block, np.uint8)
        first_newline = block.find(b"\n")
        since_newline += first_newline if first_newline >= 0 else len(block)
        census.has_oddity |= since_newline > limits.LINE_BYTES
        if first_newline >= 0:
            since_newline = len(block) - block.rfind(b"\n")
        census.lines += int(np.count_nonzero(values == ord("\n")))
        census.returns += int(np.count_nonzero(values == ord("\r"))) if b"\r" in block else 0
        census.delimiters += int(np.count_nonzero(values == mark[0]))
        census.has_quotes |= b'"' in block
        census.has_spaces |= any(space in block for space in spaces)
        census.has_oddity |= any(oddity in block for oddity in oddities)
        headers_seen += block.count(header_bytes)
        census.tail = (census.tail + block[-EDGE_BYTES:])[-EDGE_BYTES:]
    census.is_utf8 = not decoder.getstate()[0]
    census.has_spaces |= not census.is_ascii or census.has_quotes
    census.has_oddity |= headers_seen > 1 or census.returns not in (0, census.lines)
    return census


def _is_regular(request: Request, path: Path, delimiter: str, rows: list[list[str]], census: Census) -> bool:
    """Whether the file is a header and then rows of the same width, with nothing else."""
    if census.has_oddity or grid.header_position(request, rows) != 0 or not rows[0][-1].strip(SPACES):
        return False
    width = len(rows[0])
    last_rows = _loose_rows(census.tail.decode(errors="replace").splitlines()[1:][-1:], delimiter)
    if any(grid.is_footer(row, width) or grid.RULE.fullmatch("".join(row)) for row in rows[1:] + last_rows):
        return False
    if not census.has_quotes:
        return census.delimiters == (census.lines + (not census.tail.endswith(b"\n"))) * (width - 1)
    # Quoted values can hold delimiters and line breaks, so only a parser can tell.
    if re.search(rb'[,;\t|] +"|" +[,;\t|]', census.tail):
        return False
    try:
        with duckdb.connect() as connection:
            connection.sql(f"select count(*) from {csv_scan(str(path), delimiter, width)}").fetchall()
    except duckdb.Error:
        return False
    return True
