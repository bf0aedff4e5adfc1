"""Finds the table in rows that people have laid out: titles above it, gaps within it and notes below it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import pyarrow as pa

from epimart.errors import EpimartError
from epimart.reader.base import limits
from epimart.reader.base.names import shown
from epimart.reader.formats.source import SPACES, Request, Source, check_width, write_chunks

Row = Sequence[str]
CHUNK_CELLS = 1_000_000
FOOTER_WORD = re.compile(r"(grand total|totals?|totaux|sources?|(foot)?notes?|end|fin|eof)\b|[#*©(]", re.IGNORECASE)
NOTES_HEADING = re.compile(r"((foot)?notes?|note\(s\)|renvois?|symbol legend|légende des symboles)\s?:", re.IGNORECASE)
# Stands for a line below such a heading that cannot be split into cells.
BROKEN_NOTE = "Note with a stray quotation mark"
RULE = re.compile(r"[-=+|` ]*")


def filled(row: Row) -> int:
    return sum(1 for cell in row if cell.strip(SPACES))


def header_position(request: Request, rows: Sequence[Row]) -> int | None:
    """The row with the most known names or else, as a title is narrow, the first that is as wide as the table."""
    counts = [filled(row) for row in rows]
    if not any(counts):
        return None
    matches = [request.matches(row) for row in rows]
    if max(matches) > 1:
        return matches.index(max(matches))
    usual_length = Counter(len(row) for row, count in zip(rows, counts, strict=True) if count).most_common(1)[0][0]
    wide = (n for n, row in enumerate(rows) if counts[n] > max(counts) / 2 and len(row) >= usual_length - 1)
    return next(wide, counts.index(max(counts)))


def is_footer(row: Row, width: int) -> bool:
    """Whether a row at the end of a table reads as a note or a total. An id alone on its row does not."""
    cells = [cell.strip(SPACES) for cell in row if cell.strip(SPACES)]
    if not cells:
        return True
    is_prose = " " in cells[0] or cells[0].endswith(":")
    if FOOTER_WORD.match(cells[0]):
        return len(cells) <= max(1, width / 2) or len(row) < width or _is_total(cells, width)
    is_split_by_commas = len(row) < width and all(" " in cell for cell in row)
    return is_prose and width > 1 and (len(cells) == 1 or is_split_by_commas)


def is_notes_heading(row: Row) -> bool:
    return filled(row) == 1 and bool(NOTES_HEADING.fullmatch(row[0].strip(SPACES)))


def _is_footnote(row: Row, width: int, above: list[tuple[int, Row]]) -> bool:
    """Below a heading such as `Footnotes:`, a note may have its number or symbol in a cell of its own."""
    is_narrow = filled(row) == 1 or (filled(row) == filled(row[:2]) == 2 and (width > 2 or " " in row[1].strip()))
    return is_narrow and any(is_notes_heading(earlier) for _, earlier in above)


def _is_total(cells: list[str], width: int) -> bool:
    sums = all(re.fullmatch(r"[\d\s.,]+", cell) for cell in cells[1:])
    word = cells[0].lower().rstrip(": ")
    return sums and (word in ("total", "totals", "totaux", "grand total") or ("tota" in word and len(cells) < width))


def convert(request: Request, rows: Iterable[tuple[int, Row]], form: str) -> Source:
    """Writes the table among numbered rows to Parquet."""
    rows = iter(rows)
    top = list(islice(rows, 2 * limits.TITLE_LINES))
    position = header_position(request, [row for _, row in top])
    if position is None:
        raise EpimartError(f"{request.name} is empty. A table with no rows still needs its header.")
    headers = [cell.strip(SPACES) for cell in top[position][1]]
    check_width(request.name, len(headers))
    titles = [(line, row) for line, row in top[:position] if filled(row)]
    for line, row in titles:
        if filled(row) >= max(3, filled(headers)):
            raise EpimartError(
                f"{request.name} has a full row on line {line}, above its header on line {top[position][0]}. "
                "Remove it, or move the header to the top."
            )
    tally: Counter[str] = Counter({"lines above the header skipped": len(titles)})
    body = _body(request, headers, chain(top[position + 1 :], rows), tally)
    size = max(1, CHUNK_CELLS // len(headers))
    kept = request.positions_read(headers)
    chunks = (
        (len(chunk), [pa.array([row[position] for row in chunk], pa.string()) for position in kept])
        for chunk in iter(lambda: list(islice(body, size)), [])
    )
    path, _ = write_chunks(request, kept, chunks)
    return Source(request.name, path, form, headers, is_clean=True, remarks=list((+tally).items()))


def _body(request: Request, headers: list[str], rows: Iterator[tuple[int, Row]], tally: Counter[str]) -> Iterator[Row]:
    width = len(headers)
    named_width = max(position for position, header in enumerate(headers, 1) if header)
    held: list[tuple[int, Row]] = []
    last_short = None

    def fitted(line: int, row: Row) -> Row:
        nonlocal last_short
        if row[0] == BROKEN_NOTE:
            raise EpimartError(f'{request.name} has a stray quotation mark on line {line}. Write it as "".')
        last_short = line if len(row) < named_width else None
        if filled(row[named_width:]):
            extra = next(cell for cell in row[named_width:] if cell.strip(SPACES))
            raise EpimartError(
                f"{request.name} has more cells on line {line} than its header has names, such as {shown(extra)}. "
                "Put quotes around values that hold the delimiter, or name the column."
            )
        if last_short:
            tally["short rows filled with empty cells"] += 1
        return [*row[:width], *[""] * (width - len(row))]

    for line, row in rows:
        first = row[0].strip(SPACES) if row else ""
        # Nearly every row of a large file takes this way out.
        is_ordinary = first.isalnum() and first != headers[0] and not FOOTER_WORD.match(first)
        if is_ordinary and len(row) == named_width == width and not held:
            last_short = None
            yield row
            continue
        if RULE.fullmatch("".join(row).strip(SPACES)):
            continue
        if [cell.strip(SPACES) for cell in row[:named_width]] == headers[:named_width]:
            tally["repeated headers skipped"] += 1
        elif first.startswith("#") and filled(row) == 1 < named_width:
            tally["comment lines skipped"] += 1
        elif (is_footer(row, named_width) or _is_footnote(row, named_width, held)) and len(held) < limits.TITLE_LINES:
            held.append((line, row))
        else:
            yield from (fitted(*numbered) for numbered in [*held, (line, row)])
            held = []
    tally["lines below the table skipped"] += len(held)
    if last_short and tally["short rows filled with empty cells"] == 1 and not held:
        raise EpimartError(
            f"{request.name} stops in the middle of line {last_short}. If it was cut short, copy it again; "
            "otherwise complete or remove that line."
        )
