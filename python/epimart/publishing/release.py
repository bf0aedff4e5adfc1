"""The work of the model `publication`: the last step of a whole build."""

import json
import os
from pathlib import Path

import duckdb
import pandas as pd
from duckdb import DuckDBPyConnection

from epimart.dbt_models import log, warn
from epimart.errors import EpimartError
from epimart.inputs.attach import input_folder
from epimart.publishing.files import DATABASE, Table, write_tables
from epimart.publishing.folder import replacing
from epimart.report import write_report

COLUMNS = {"table_name": "text", "row_count": "bigint"}
REPORT = "report.html"
EXCEL_ROWS = 1_048_575


def publish_planned(warehouse: DuckDBPyConnection) -> pd.DataFrame:
    """Carries out the plan that the model's pre-hook, plan_release, left. Returns one row per table published."""
    plan = json.loads(warehouse.sql("from release_plan").fetchall()[0][0])
    folder = Path(os.environ.get("EPIMART_RELEASE") or "release").expanduser().resolve()
    sizes = {}
    if plan["obstacle"]:
        warn(f"{folder} was left as it is, since {plan['obstacle']}. A whole `dbt build` publishes.")
    else:
        databases = warehouse.sql("select path from duckdb_databases() where path is not null").fetchall()
        check_place(folder, [Path(path).resolve() for (path,) in databases], input_folder(warehouse))
        sizes = publish(warehouse, [Table(**table) for table in plan["tables"]], folder)
        log(f"The release is in {folder}.")
    for name in [name for name, size in sizes.items() if size > EXCEL_ROWS]:
        warn(f"{name}.csv has more rows than a sheet in Excel. Read it with Power Query, or use {DATABASE}.")
    return pd.DataFrame(sizes.items(), columns=list(COLUMNS))


def check_place(folder: Path, databases: list[Path], inputs: Path | None) -> None:
    """The folder is replaced as a whole and is meant to be handed on, so nothing private may be in it."""
    private = [("the working directory", Path.cwd()), *(("the warehouse", path) for path in databases)]
    private += [("the input folder", inputs)] if inputs else []
    faults = [f"holds {what}" for what, path in private if path.is_relative_to(folder)]
    faults += ["is in the input folder"] if inputs and folder.is_relative_to(inputs) else []
    faults += ["is a file"] if folder.is_file() else []
    if faults:
        raise EpimartError(f"The release folder {folder} {faults[0]}. Set EPIMART_RELEASE to a folder of its own.")
    if os.path.ismount(folder):
        raise EpimartError(
            f"The release folder {folder} is a mount point, which cannot be replaced in one step."
            f" Set EPIMART_RELEASE to a folder inside it, such as {folder / 'release'}."
        )


def publish(warehouse: DuckDBPyConnection, tables: list[Table], folder: Path) -> dict[str, int]:
    names = [DATABASE, REPORT, *(f"{table.name}.csv" for table in tables)]
    try:
        with replacing(folder, names) as staging:
            sizes = write_tables(warehouse, tables, staging)
            write_report(staging / DATABASE, staging / REPORT)
    except (OSError, duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise EpimartError(
            f"The release could not be written: {error}\nThe last one in {folder} is untouched. Check that"
            f" {folder.parent} has free space and can be written to, and build again."
        ) from None
    return sizes
