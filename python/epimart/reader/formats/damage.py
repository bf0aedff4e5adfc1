"""Signs that a file was cut short, or that an interrupted copy left zeros in place of part of it."""

import re
import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from epimart.errors import EpimartError

# A disk's sector. No value is padded this far.
LONG_RUN = 512
SHORT_RUN = 64
BLOCK_BYTES = 2**20
PARQUET_BLOCKS, PARQUET_BLOCK_BYTES = 64, 2**14
# Zeros can be real in Parquet, and are then all over the file.
MOST_ROW_GROUPS_DECODED = 4
XPORT_RECORD = 80
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def damaged(name: str, sign: str) -> EpimartError:
    return EpimartError(f"{name} cannot be read, as it is damaged or was cut short: {sign}. Copy or export it again.")


def last_bytes(path: Path, count: int) -> bytes:
    with path.open("rb") as stream:
        stream.seek(max(0, path.stat().st_size - count))
        return stream.read()


def check_parquet(name: str, path: Path, whole: bool) -> None:
    """Decodes the whole file, or only those row groups in which a look at it finds zeros."""
    if last_bytes(path, 4) not in (b"PAR1", b"PARE"):
        raise damaged(name, "it does not end as a Parquet file does")
    size, places = path.stat().st_size, []
    with path.open("rb") as stream:
        for start in range(0, size, max(PARQUET_BLOCK_BYTES, size // PARQUET_BLOCKS)):
            stream.seek(start)
            block = stream.read(PARQUET_BLOCK_BYTES)
            # The plain search is many times quicker than the pattern's.
            runs = re.finditer(rb"\0{%d,}" % SHORT_RUN, block) if bytes(SHORT_RUN) in block else ()
            places += [(start + run.start(), start + run.end()) for run in runs]
        try:
            parquet = pq.ParquetFile(stream, page_checksum_verification=True)
        except (pa.ArrowException, OSError):
            # DuckDB reads the same list of contents next, and has the last word on it.
            return
        suspects = []
        for group, start, end in _column_chunks(parquet.metadata):
            stream.seek(start)
            if stream.read(2) == b"\0\0":
                raise damaged(name, f"it has zeros in place of data at byte {start:,}")
            if group not in suspects and any(first < end and start < last for first, last in places):
                suspects.append(group)
        try:
            for group in range(parquet.num_row_groups) if whole else suspects[:MOST_ROW_GROUPS_DECODED]:
                rows = sum(batch.num_rows for batch in parquet.iter_batches(row_groups=[group]))
                if rows != parquet.metadata.row_group(group).num_rows:
                    raise damaged(name, "some of its rows are missing")
        except (pa.ArrowInvalid, OSError):
            raise damaged(name, "some of its rows cannot be decoded") from None
        except pa.ArrowNotImplementedError:
            return


def _column_chunks(metadata: pq.FileMetaData) -> Iterator[tuple[int, int, int]]:
    for number in range(metadata.num_row_groups):
        group = metadata.row_group(number)
        for chunk in map(group.column, range(group.num_columns if group.num_rows else 0)):
            start = chunk.dictionary_page_offset or chunk.data_page_offset
            yield number, start, start + chunk.total_compressed_size


def check_transport(name: str, path: Path, row_bytes: int) -> None:
    """A SAS transport file is whole rows, and then blanks up to a multiple of 80 bytes. Version 8 counts its rows."""
    with path.open("rb") as stream:
        while not (record := stream.read(XPORT_RECORD)).startswith(b"HEADER RECORD*******OBS"):
            if not record:
                raise damaged(name, "it ends within its header")
        rows, rest = divmod(path.stat().st_size - stream.tell(), row_bytes)
        stated = re.match(rb"HEADER RECORD\*+OBSV8 +HEADER RECORD!+ +(\d+) ", record)
        zeros = bytes(max(XPORT_RECORD, 2 * row_bytes))
        while block := stream.read(row_bytes * max(1, BLOCK_BYTES // row_bytes)):
            if b"HEADER RECORD*******MEMB" in block:
                raise EpimartError(f"{name} holds several data sets. Export each as a file of its own.")
            if zeros in block:
                raise damaged(name, "it has zeros in place of rows")
    if not last_bytes(path, max(XPORT_RECORD, row_bytes)).strip(b"\0"):
        raise damaged(name, "it has zeros in place of rows")
    if rest >= XPORT_RECORD or (rest and last_bytes(path, rest).strip(b" \0")):
        raise damaged(name, "it ends in the middle of a row")
    if stated and rows < int(stated[1]):
        raise damaged(name, f"it has {rows:,} of the {int(stated[1]):,} rows that its header states")


def check_stata(name: str, path: Path) -> None:
    with path.open("rb") as stream:
        if stream.read(11) == b"<stata_dta>" and b"</stata_dta>" not in last_bytes(path, SHORT_RUN):
            raise damaged(name, "it does not end as a Stata file does")


def check_old_workbook(name: str, content: bytes) -> None:
    """Calamine passes over what is missing from an .xls file. Each sheet's records have to lead to its end."""
    begin, end, sheet = 0x809, 0x0A, 0x85
    try:
        stream = _workbook_stream(content)
        position, depth, parts = 0, 0, 1
        while stream is not None and parts:
            kind, length = struct.unpack_from("<HH", stream, position)
            # Some writers leave a few empty records.
            if not kind and not stream[position : position + 16].strip(b"\0"):
                raise damaged(name, "it has zeros in place of rows")
            position += 4 + length
            depth += (kind == begin) - (kind == end)
            parts += (kind == sheet) - (kind == end and not depth)
    except (struct.error, IndexError, ValueError):
        raise damaged(name, "part of the workbook is missing") from None


def _workbook_stream(content: bytes) -> bytes | None:
    """Follows the compound file's tables of sectors (MS-CFB) to the stream that holds the sheets."""
    no_sector = 0xFFFFFFFA
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    table_sectors, directory_start, _, cutoff, small_start, _, more, more_count = struct.unpack_from("<8I", content, 44)

    def chain(start: int, table: np.ndarray, sectors: bytes, width: int) -> bytes:
        pieces: list[bytes] = []
        while start < no_sector and len(pieces) <= len(table):
            pieces.append(sectors[start * width : (start + 1) * width])
            start = int(table[start])
        if start < no_sector:
            raise ValueError("the sectors form a loop")
        return b"".join(pieces)

    body, places = content[size:], list(struct.unpack_from("<109I", content, 76))
    for _ in range(min(more_count, len(body) // size)):
        *further, more = struct.unpack_from(f"<{size // 4}I", body, more * size)
        places += further
    table = np.frombuffer(b"".join(body[n * size : (n + 1) * size] for n in places[:table_sectors]), "<u4")
    directory = chain(directory_start, table, body, size)
    for entry in range(0, len(directory), 128):
        if directory[entry : entry + 64].decode("utf-16-le", "replace").split("\0")[0].lower() in ("workbook", "book"):
            start, length = struct.unpack_from("<II", directory, entry + 116)
            if length >= cutoff:
                return chain(start, table, body, size)[:length]
            small_table = np.frombuffer(chain(small_start, table, body, size), "<u4")
            small_sectors = chain(struct.unpack_from("<I", directory, 116)[0], table, body, size)
            return chain(start, small_table, small_sectors, 64)[:length]
    return None
