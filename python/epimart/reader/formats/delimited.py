"""CSV and its kin. A regular file is left to DuckDB, and any other is converted row by row."""

import codecs
import csv
import re
from collections import Counter
from dataclasses import replace
from itertools import islice
from pathlib import Path

from epimart.reader.base import limits
from epimart.reader.formats import grid
from epimart.reader.formats.encoding import blocks, marked_encoding, to_utf8
from epimart.reader.formats.lines import loose_rows, open_text, strict_rows, text_lines
from epimart.reader.formats.regularity import ends_well, is_even_throughout, is_regular, sample_of, take_census
from epimart.reader.formats.source import SPACES, Request, Source, check_width

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes"}
PREVIEW_BLOCKS = 16


def open_delimited(request: Request) -> Source:
    start = _start_of(request) if request.is_preview else None
    source = _open_encoded(replace(request, path=start) if start else request)
    source.is_cut = start is not None
    return source


def _start_of(request: Request) -> Path | None:
    """A copy of a large file's first lines."""
    pieces = list(islice(blocks(request.name, request.path), PREVIEW_BLOCKS + 1))
    if len(pieces) <= PREVIEW_BLOCKS or not ends_well(request):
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


def _open_encoded(request: Request) -> Source:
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
    return source


def _open_utf8(request: Request, path: Path) -> Source | None:
    """None if the file is not UTF-8 after all."""
    with open_text(path, errors="replace") as stream:
        top = list(islice(text_lines(request, stream), 2 * limits.TITLE_LINES))
    declared = re.fullmatch(r'"?sep=(.)"?\W*', top[0]) if top else None
    delimiter = declared[1] if declared else max(DELIMITERS, key=lambda mark: _fit(request, top, mark))
    rows = loose_rows(top, delimiter)
    check_width(request.name, max(map(len, rows), default=0))
    form = f"text with {DELIMITERS.get(delimiter, delimiter)}"
    for inspected in filter(None, (sample_of(request, path), path)):
        census = take_census(request, inspected, delimiter, top[0] if top else "", len(rows[0]) if rows else 0)
        is_left_to_duckdb = census.is_utf8 and is_regular(request, inspected, delimiter, rows, census)
        if inspected != path:
            inspected.unlink()
            is_left_to_duckdb = is_left_to_duckdb and is_even_throughout(path, delimiter, len(rows[0]))
        if not census.is_utf8:
            return None
        if is_left_to_duckdb:
            headers = [cell.strip(SPACES) for cell in rows[0]]
            is_clean, is_sampled = not census.has_spaces, inspected != path
            return Source(request.name, str(path), form, headers, delimiter, is_clean, is_sampled=is_sampled)
    with open_text(path) as stream:
        source = grid.convert(request, strict_rows(request, text_lines(request, stream), delimiter), form)
    source.first_delimiter = delimiter
    return source


def _fit(request: Request, lines: list[str], delimiter: str) -> tuple[int, int, int]:
    """A delimiter is right if it uncovers known names or else, splits the most lines into the same number of cells."""
    rows = loose_rows(lines, delimiter)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    known = max((request.matches(row) for row in rows if len(row) > 1), default=0)
    return known if known > 1 else 0, count, width
