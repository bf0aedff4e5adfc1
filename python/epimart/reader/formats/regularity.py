"""Tells, from its bytes, whether a text file can be left to DuckDB."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

import duckdb
import numpy as np

from epimart.reader.base import limits
from epimart.reader.base.fingerprints import spread_blocks
from epimart.reader.formats import grid
from epimart.reader.formats.damage import LONG_RUN, damaged
from epimart.reader.formats.encoding import BLOCK_BYTES, blocks
from epimart.reader.formats.lines import loose_rows
from epimart.reader.formats.source import SPACES, Request, csv_scan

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
    return _can_be_parsed(path, delimiter, width)


def is_even_throughout(path: Path, delimiter: str, width: int) -> bool:
    """Looks between the samples, at a small part of the cost of parsing. Only a doubt calls for the parser."""
    is_in_doubt, endings = False, set()
    with path.open("rb") as stream:
        while block := stream.read(BLOCK_BYTES):
            rest = stream.readline(limits.LINE_BYTES)
            block += rest
            if b"\0" in block or len(rest) == limits.LINE_BYTES:
                return False
            try:
                block.isascii() or block.decode()
            except UnicodeDecodeError:
                return False
            values = np.frombuffer(block, np.uint8)
            breaks = np.count_nonzero(values == ord("\n"))
            returns = np.count_nonzero(values == ord("\r")) if b"\r" in block else 0
            quotes = np.count_nonzero(values == ord('"')) if b'"' in block else 0
            lines = breaks + (not block.endswith(b"\n"))
            endings.add(bool(returns))
            is_in_doubt |= bool(np.count_nonzero(values == delimiter.encode()[0]) != lines * (width - 1))
            is_in_doubt |= bool(quotes % 2) or returns not in (0, breaks) or len(endings) > 1
    return not is_in_doubt or _can_be_parsed(path, delimiter, width)


def ends_well(request: Request) -> bool:
    """Whether a look at a large file's start can stand for the rest. Refuses one whose samples are zeros."""
    if request.path.suffix.lower() == ".gz":
        return True
    pieces = list(spread_blocks(request.path, SAMPLE_BLOCKS, EDGE_BYTES))
    if any(bytes(LONG_RUN) in piece for piece in pieces):
        raise damaged(request.name, "it has zeros in place of rows")
    *_, before, last = [b"", *pieces[-1].split(b"\n")]
    is_short = any(last.count(mark) < before.count(mark) for mark in (b",", b";", b"\t", b"|"))
    return not (b"\0" * 4 in last or (is_short and last.strip(b"\0\x1a\r ")))


def _can_be_parsed(path: Path, delimiter: str, width: int) -> bool:
    try:
        with duckdb.connect() as connection:
            connection.sql(f"select count(*) from {csv_scan(str(path), delimiter, width)}").fetchall()
    except duckdb.Error:
        return False
    return True
