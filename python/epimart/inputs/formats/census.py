"""Tells, from its bytes, whether a text file can be left to DuckDB."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

import duckdb
import numpy as np

from epimart.inputs import limits
from epimart.inputs.fingerprints import spread_blocks
from epimart.inputs.formats import grid
from epimart.inputs.formats.encoding import blocks
from epimart.inputs.formats.lines import loose_rows
from epimart.inputs.formats.source import SPACES, Request, csv_scan

EDGE_BYTES = 2**16
LARGE_BYTES = 2**25
SAMPLE_BLOCKS = 64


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


def sample_of(request: Request, path: Path) -> Path | None:
    """A file of whole lines from all over a large one, with its first and last."""
    # Only its end shows that a gzip file is whole, and whoever names an encoding knows of bytes that samples may miss.
    if not request.may_sample or request.encoding or path.suffix.lower() == ".gz" or path.stat().st_size <= LARGE_BYTES:
        return None
    pieces = list(spread_blocks(path, SAMPLE_BLOCKS, EDGE_BYTES))
    if any(piece.count(b"\n") < 2 for piece in pieces):
        return None
    pieces[:-1] = [piece[: piece.rfind(b"\n") + 1] for piece in pieces[:-1]]
    pieces[1:] = [piece[piece.find(b"\n") + 1 :] for piece in pieces[1:]]
    sample = request.scratch / "sample.csv"
    sample.write_bytes(b"".join(pieces))
    return sample


def take_census(request: Request, path: Path, delimiter: str, header: str, width: int) -> Census:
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


def is_regular(request: Request, path: Path, delimiter: str, rows: list[list[str]], census: Census) -> bool:
    """Whether the file is a header and then rows of the same width, with nothing else."""
    if census.has_oddity or grid.header_position(request, rows) != 0 or not rows[0][-1].strip(SPACES):
        return False
    width = len(rows[0])
    # DuckDB passes over empty lines at the end.
    tail = census.tail.rstrip(b"\r\n")
    lines = census.lines - census.tail.count(b"\n", len(tail)) + 1
    last_rows = loose_rows(tail.decode(errors="replace").splitlines()[1:][-1:], delimiter)
    if any(grid.is_footer(row, width) or grid.RULE.fullmatch("".join(row)) for row in rows[1:] + last_rows):
        return False
    if not census.has_quotes:
        return census.delimiters == lines * (width - 1)
    # Quoted values can hold delimiters and line breaks, so only a parser can tell.
    if re.search(rb'[,;\t|] +"|" +[,;\t|]', tail):
        return False
    try:
        with duckdb.connect() as connection:
            connection.sql(f"select count(*) from {csv_scan(str(path), delimiter, width)}").fetchall()
    except duckdb.Error:
        return False
    return True
