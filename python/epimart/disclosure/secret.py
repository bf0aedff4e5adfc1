"""The secret behind random rounding's draws. Whoever has it can replay them, and so narrow every rounded count."""

import os
import re
import secrets
from pathlib import Path

from duckdb import DuckDBPyConnection

from epimart.dbt_models import log
from epimart.errors import EpimartError
from epimart.privacy import close_to_others


def secret_of_warehouse(connection: DuckDBPyConnection) -> str:
    """It is a file of its own, so that it outlasts a warehouse that is deleted and built again."""
    found = connection.sql("select path from duckdb_databases() where database_name = current_database()").fetchall()
    return read_or_make(Path(found[0][0] or "epimart.duckdb").resolve().with_suffix(".secret"))


def read_or_make(path: Path) -> str:
    try:
        if not path.exists():
            with open(path, "x", encoding="ascii", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                file.write(secrets.token_hex(32) + "\n")
            log(
                f"Random rounding draws from a new secret, in {path}. Keep that file, and keep it private: releases"
                " made with different secrets can be averaged."
            )
        close_to_others(path)
        secret = path.read_text(encoding="ascii", errors="replace").strip()
    except OSError as error:
        raise EpimartError(
            f"The secret for random rounding, {path}, cannot be opened: {error.strerror}. See that you may read it and"
            " write to its folder."
        ) from None
    if not re.fullmatch("[0-9a-f]{64}", secret):
        raise EpimartError(
            f"{path} does not hold a secret for random rounding, which is 64 hexadecimal digits. Restore it from your"
            " backup, or delete it to have a new one made."
        )
    return secret
