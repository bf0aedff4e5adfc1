"""What a format's reader is asked, and what it gives back."""

import glob
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from epimart.errors import EpimartError
from epimart.reader.base import limits
from epimart.reader.base.names import name_key
from epimart.reader.base.spellings import MISSING
from epimart.sql import literal

SPACES = " \t\r\n\u00a0\u202f\u200b\ufeff"
# Parquet needs a column to hold rows, even if none is read.
NO_COLUMN = "_no_column"


@dataclass(frozen=True)
class Request:
    name: str
    path: Path
    scratch: Path
    table: str
    # The headers that we hope for, as name keys without a final number. They tell the header from a title.
    expected: frozenset[str]
    encoding: str | None = None
    # Whether the start of a large file will do.
    is_preview: bool = False
    # Whether a large file may be judged by samples.
    may_sample: bool = False
    # A pattern for the name keys of the columns that are read. A conversion keeps no others. None is all.
    wanted: str | None = None

    def positions_read(self, headers: Sequence[str]) -> list[int]:
        keys = enumerate(map(name_key, headers))
        return [position for position, key in keys if self.wanted is None or re.fullmatch(self.wanted, key)]

    def matches(self, row: Sequence[str]) -> int:
        names = (cell for cell in row[: limits.COLUMNS] if len(cell) < 100 and not cell[:1].isdigit())
        return len(set(map(expected_key, names)) & self.expected)


@dataclass
class Source:
    """Text that DuckDB reads itself (it has a delimiter), or Parquet: the user's, or converted (it has headers)."""

    name: str
    path: str
    form: str
    headers: list[str] | None = None
    delimiter: str | None = None
    # Whether cells are known to be trimmed, with NULL for what is missing.
    is_clean: bool = False
    is_cut: bool = False
    is_sampled: bool = False
    # The delimiter that a converted file had, and the positions of columns that were stored as numbers.
    first_delimiter: str | None = None
    numeric: list[int] = field(default_factory=list)
    # The columns that were left out of a copy of Parquet.
    unread: list[str] = field(default_factory=list)
    remarks: list[tuple[str, int]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@lru_cache(maxsize=4096)
def expected_key(header: str) -> str:
    return re.sub(r"\d+$", "", name_key(header))


def path_literal(path: str) -> str:
    """DuckDB takes every path for a pattern."""
    return literal(glob.escape(path))


def parquet_scan(path: str) -> str:
    return f"read_parquet({path_literal(path)}, hive_partitioning = false)"


def csv_scan(path: str, delimiter: str, width: int) -> str:
    columns = ", ".join(f"c{position}: 'varchar'" for position in range(width))
    return (
        f"read_csv({path_literal(path)}, auto_detect = false, header = true, delim = {literal(delimiter)}, "
        f"quote = '\"', escape = '\"', columns = {{{columns}}}, nullstr = [{', '.join(map(literal, MISSING))}], "
        f"max_line_size = {limits.LINE_BYTES}, hive_partitioning = false, "
        f"compression = '{'gzip' if path.lower().endswith('.gz') else 'none'}')"
    )


def check_width(name: str, width: int) -> None:
    if width > limits.COLUMNS:
        raise EpimartError(f"{name} has {width:,} columns, over the limit of {limits.COLUMNS:,}. Export fewer.")


def write_chunks(
    request: Request, positions: Sequence[int], chunks: Iterable[tuple[int, list[pa.Array]]]
) -> tuple[str, int]:
    """Writes the text of the columns at those positions to Parquet. Returns the path and the number of rows.

    A chunk is a number of rows, and their columns.
    """
    import pyarrow.compute as pc

    path, rows = request.scratch / "converted.parquet", 0
    schema = pa.schema([(name, pa.string()) for name in [f"c{position}" for position in positions] or [NO_COLUMN]])
    with pq.ParquetWriter(path, schema) as writer:
        for count, chunk in chunks:
            trimmed = [pc.utf8_normalize(pc.utf8_trim(column, SPACES), "NFC") for column in chunk]
            trimmed = [pc.replace_substring(column, "\u00a0", " ") for column in trimmed]
            cleaned = [pc.if_else(pc.is_in(column, pa.array(MISSING)), None, column) for column in trimmed]
            table = pa.table(cleaned or [pa.nulls(count, pa.string())], schema=schema)
            writer.write_table(table, row_group_size=122_880)
            rows += count
    return str(path), rows
