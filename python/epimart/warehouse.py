"""Keeps the warehouse private, and says why if it cannot be opened. profiles.yml names this module as a plugin."""

import gc
from pathlib import Path
from typing import Any

import duckdb
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.flags import get_flags
from dbt_common.exceptions import DbtRuntimeError

from epimart.console import tolerate_any_encoding
from epimart.privacy import close_to_others, keep_new_files_private, make_shared_folder
from epimart.scans import note_cursor

# DuckDB starts a file with three headers of 4 KiB. The first has these letters, after a checksum.
HEADER_BYTES = 3 * 4096
SIGNATURE = slice(8, 12), b"DUCK"
# As Linux, macOS and Windows put it.
LOCKED = ("could not set lock", "conflicting lock", "used by another process", "already open in")
FULL = ("no space left", "quota exceeded", "file too large", "not enough space")
# DuckDB names a database after its file. These fail before the hook check_warehouse_name could say why.
TAKEN_NAMES = ("temp", "system", "information_schema", "epimart_inputs")


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        # dbt has parsed the project by now and keeps it to the end. Python would search it for garbage again and again.
        gc.freeze()
        gc.set_threshold(50_000)
        tolerate_any_encoding()

    def configure_cursor(self, cursor: Any) -> None:
        note_cursor(cursor)

    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        keep_new_files_private()
        # Messages can quote an input's values, and dbt has opened its log by now.
        if logs := getattr(get_flags(), "LOG_PATH", None):
            close_to_others(Path(logs) / "dbt.log")
        if creds.path != ":memory:":
            prepare(Path(creds.path).expanduser(), config)


def prepare(path: Path, config: dict[str, Any]) -> None:
    if (name := path.name.lstrip(".").split(".")[0].lower()) in TAKEN_NAMES:
        raise DbtRuntimeError(
            f"The warehouse {path} has the name of a schema or catalog, {name}, and DuckDB cannot tell the two apart. "
            "Rename the file, as in EPIMART_WAREHOUSE=epimart.duckdb."
        )
    try:
        # The release may be in the same folder.
        make_shared_folder(path.parent)
        if _was_cut_short(path):
            path.unlink()
        duckdb.connect(path, config=config).close()
        _close_earlier_files(path)
    except (OSError, duckdb.Error) as error:
        # Here dbt prints any other kind of error with its traceback.
        raise DbtRuntimeError(f"The warehouse {path.resolve()} {_cause_and_cure(error)}\n{error}") from None


def is_full_disk(message: str) -> bool:
    return any(sign in message.lower() for sign in FULL)


def _close_earlier_files(path: Path) -> None:
    if [end for end in ("", ".wal", ".tmp", ".inputs") if close_to_others(Path(f"{path}{end}"))]:
        from epimart.dbt_models import log

        log(f"Everyone could read {path}, or its working files. They hold person-level data, and are now private.")


def _was_cut_short(path: Path) -> bool:
    """A kill or a full disk in a file's first moments leaves one that holds nothing, and that DuckDB refuses."""
    if not path.is_file() or path.stat().st_size >= HEADER_BYTES:
        return False
    start, (place, letters) = path.read_bytes(), SIGNATURE
    return not start or start[place] == letters


def _cause_and_cure(error: Exception) -> str:
    if any(sign in str(error).lower() for sign in LOCKED):
        return (
            "is open in another program, so nothing was changed. Even a read-only connection blocks a build. "
            "Close that program or let it finish, and build again."
        )
    if is_full_disk(str(error)):
        return "cannot be written, since the disk is full. Free some space, or set EPIMART_WAREHOUSE to another disk."
    return (
        "cannot be opened. Check its path and permissions. If it is damaged, move it and its .wal file away: "
        "a build makes a new one from the inputs."
    )
