"""Replaces a whole copy of a file, unpacked or recoded, by Parquet with only the columns that are read."""

from dataclasses import replace
from pathlib import Path

import duckdb

from epimart.reader.formats.source import NO_COLUMN, Request, Source, csv_scan, parquet_scan
from epimart.sql import identifier, literal

MEMORY_LIMIT = "1GB"


def narrowed(request: Request, source: Source) -> Source:
    path = request.scratch / "narrowed.parquet"
    config = {"temp_directory": str(request.scratch / "spill"), "memory_limit": MEMORY_LIMIT}
    with duckdb.connect(config={**config, "autoinstall_known_extensions": False}) as connection:
        if source.headers is not None and source.delimiter:
            scan = csv_scan(source.path, source.delimiter, len(source.headers))
            kept, unread = [f"c{position}" for position in request.positions_read(source.headers)], []
        else:
            scan = parquet_scan(source.path)
            headers = connection.sql(f"from {scan}").columns
            kept = [headers[position] for position in request.positions_read(headers)]
            unread = [header for header in headers if header not in kept]
        selected = ", ".join(map(identifier, kept)) or f"cast(null as text) as {NO_COLUMN}"
        connection.execute(f"copy (select {selected} from {scan}) to {literal(path)} (format parquet)")
    Path(source.path).unlink()
    delimiter = source.delimiter or source.first_delimiter
    return replace(source, path=str(path), delimiter=None, first_delimiter=delimiter, unread=unread)
