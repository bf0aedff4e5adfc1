"""Keeps only the columns that are read, as Parquet: of a file that was unpacked or recoded, and of large text."""

from dataclasses import replace
from pathlib import Path

import duckdb

from epimart.reader.formats.source import NO_COLUMN, Request, Source, csv_scan, parquet_scan
from epimart.sql import identifier, literal

MEMORY_LIMIT = "1GB"
# Below this, parsing text for each pass takes no longer than making the copy.
LARGE_TEXT_BYTES = 2**22


def is_worth_narrowing(request: Request, source: Source) -> bool:
    if Path(source.path).parent == request.scratch:
        return bool(source.delimiter or source.headers is None)
    return bool(source.delimiter) and not request.is_preview and request.path.stat().st_size > LARGE_TEXT_BYTES


def narrowed(request: Request, source: Source) -> Source:
    path = request.scratch / "narrowed.parquet"
    config = {"temp_directory": str(request.scratch / "spill"), "memory_limit": MEMORY_LIMIT}
    with duckdb.connect(config={**config, "autoinstall_known_extensions": False}) as connection:
        connection.execute("set enable_progress_bar = false")
        if source.headers is not None and source.delimiter:
            scan = csv_scan(source.path, source.delimiter, len(source.headers))
            kept, unread = [f"c{position}" for position in request.positions_read(source.headers)], []
        else:
            scan = parquet_scan(source.path)
            headers = connection.sql(f"from {scan}").columns
            kept = [headers[position] for position in request.positions_read(headers)]
            unread = [header for header in headers if header not in kept]
        selected = ", ".join(map(identifier, kept)) or f"cast(null as text) as {NO_COLUMN}"
        try:
            connection.execute(f"copy (select {selected} from {scan}) to {literal(path)} (format parquet)")
        except duckdb.IOException as error:
            # A full disk is no fault of the file's.
            raise OSError(str(error)) if path.name in str(error) else error from None
    delimiter = source.delimiter or source.first_delimiter
    return replace(source, path=str(path), delimiter=None, first_delimiter=delimiter, unread=unread)
