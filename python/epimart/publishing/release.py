"""The work of the model `publication`: the last step of a whole build."""

import csv
import json
import os
from pathlib import Path

import duckdb
import pandas as pd
from duckdb import DuckDBPyConnection

from epimart.dbt_models import log, warn
from epimart.errors import EpimartError
from epimart.inputs.attach import input_folder
from epimart.project import release_path
from epimart.publishing.files import DATABASE, Table, write_tables
from epimart.publishing.folder import MANIFEST, is_owners, keep_beside, replacing
from epimart.publishing.workbook import write_workbook
from epimart.report import write_report

COLUMNS = {"table_name": "text", "row_count": "bigint"}
REPORT = "report.html"
WORKBOOK = "tables.xlsx"
EXCEL_ROWS = 1_048_575


def publish_planned(warehouse: DuckDBPyConnection) -> pd.DataFrame:
    """Carries out the plan that the model's pre-hook, plan_release, left. Returns one row per table published."""
    plan = json.loads(warehouse.sql("from release_plan").fetchall()[0][0])
    folder = release_path().resolve()
    sizes = {}
    if plan["obstacle"]:
        warn(f"{folder} was left as it is, since {plan['obstacle']}. A whole `dbt build` publishes.")
    else:
        databases = warehouse.sql("select path from duckdb_databases() where path is not null").fetchall()
        check_place(folder, [Path(path).resolve() for (path,) in databases], input_folder(warehouse))
        is_demo = bool(warehouse.sql("from epimart_inputs.last_build where input_kind <> 'your data'").fetchall())
        sizes = publish(warehouse, [Table(**table) for table in plan["tables"]], folder, is_demo)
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


def publish(warehouse: DuckDBPyConnection, tables: list[Table], folder: Path, is_demo: bool = False) -> dict[str, int]:
    names = [DATABASE, REPORT, *(f"{table.name}.csv" for table in tables)]
    try:
        # Earlier releases had no workbook, so the name may be taken in a folder that builds have always published to.
        has_workbook = not is_owners(folder, WORKBOOK)
        with replacing(folder, names + [WORKBOOK] * has_workbook) as staging:
            sizes = write_tables(warehouse, tables, staging)
            write_report(staging / DATABASE, staging / REPORT)
            if has_workbook:
                write_workbook(staging / DATABASE, staging / WORKBOOK)
            if is_demo and _may_be_from_real_data(folder, staging):
                warn(
                    f"This is a demo build, and the release in {folder} was not made from the same synthetic data. "
                    f"It is kept in {keep_beside(folder)}."
                )
    except (OSError, duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise EpimartError(
            f"The release could not be written: {error}\nThe last one in {folder} is untouched. Check that"
            f" {folder.parent} has free space and can be written to, and build again."
        ) from None
    if not has_workbook:
        warn(
            f"{folder / WORKBOOK} is a file of your own, so it is left as it is, and this release has no workbook."
            " Rename it or move it away, and the next build writes one."
        )
    return sizes


def _may_be_from_real_data(folder: Path, demo: Path) -> bool:
    """A release says if it is the demo's. One from a folder of `epimart demo` is known by its input files."""
    if not (folder / MANIFEST).exists() or [row.get("is_synthetic") for row in _rows(folder / "about.csv")] == ["true"]:
        return False
    earlier, later = (sorted(map(str, _rows(place / "input_files.csv"))) for place in (folder, demo))
    return not earlier or earlier != later


def _rows(path: Path) -> list[dict[str, str]]:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
    except (OSError, ValueError, csv.Error):
        return []
