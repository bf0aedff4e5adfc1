"""Says how far DuckDB is with the query that each of dbt's threads is running."""

import threading
from contextlib import suppress

import duckdb
from duckdb import DuckDBPyConnection

_cursors: dict[int, DuckDBPyConnection] | None = None


def watch(is_on: bool) -> None:
    global _cursors
    _cursors = {} if is_on else None


def note_cursor(cursor: DuckDBPyConnection) -> None:
    """Called by the thread that will use it."""
    if _cursors is not None:
        cursor.execute("set enable_progress_bar_print = false; set enable_progress_bar = true")
        _cursors[threading.get_ident()] = cursor


def percent_done(thread: int) -> float | None:
    # dbt closes a cursor when its model is done.
    with suppress(duckdb.Error):
        if (cursor := (_cursors or {}).get(thread)) and (percent := cursor.query_progress()) > 0:
            return percent
    return None
