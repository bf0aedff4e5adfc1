"""A site's side of the hub: exporting its counts."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import duckdb

from epimart.errors import EpimartError
from epimart.privacy import make_shared_folder, private_files
from epimart.sql import literal

FORMATS = {".parquet": "parquet", ".csv": "csv"}
# By these a hub tells that it has all of an export. The model spark_submission fills them alike.
SEAL = "'md5:' || md5(min(jurisdiction) over ()) as export_id, cast(count(*) over () as integer) as export_rows"
KEY = "jurisdiction, condition, year, sex, age_from, case_status, measure"
SUMS = "sum_of_squares, covered_events, covered_days, with_2_diseases, with_3_diseases, counted_conditions"


@dataclass(frozen=True)
class Export:
    jurisdictions: list[str]
    is_synthetic: bool


def export_counts(
    warehouse: Path, file: Path, jurisdictions: Sequence[str] | None = None, new_name: str | None = None
) -> Export:
    """Writes the file whole or not at all. `new_name` replaces the name of a single jurisdiction."""
    if file.suffix.lower() not in FORMATS:
        raise EpimartError(f"{file}: counts are exported as Parquet or CSV. End the name in .parquet or .csv.")
    if not warehouse.is_file():
        raise EpimartError(f"There is no warehouse at {warehouse}. Run the build first, or pass --warehouse.")
    partial = file.with_name(f".{file.name}.partial")
    try:
        partial.unlink(missing_ok=True)
        with private_files(), duckdb.connect() as connection:
            # Under its own name, a warehouse called marts could not be told from the schema.
            connection.execute(f"attach {literal(warehouse)} as warehouse (read_only); use warehouse")
            chosen = _choose(connection, warehouse, jurisdictions)
            name = "jurisdiction" if new_name is None else literal(_checked_name(new_name, chosen))
            synthetic = connection.execute("from epimart_inputs.last_build where input_kind <> 'your data'").fetchall()
            make_shared_folder(file.parent)
            connection.execute(
                f"copy (select columns(lambda name: name not in ('export_id', 'export_rows')), {SEAL} "
                f"from (select * replace ({name} as jurisdiction) from ({_counts(connection, chosen)})) order by all) "
                f"to {literal(partial)} (format {FORMATS[file.suffix.lower()]})"
            )
        partial.replace(file)
    except (duckdb.IOException, OSError) as error:
        raise EpimartError(
            f"Could not export {warehouse} to {file}: {error}\n"
            "Close any program that has the warehouse open, and check that the folder can be written."
        ) from None
    finally:
        if partial.exists():
            partial.unlink()
    return Export([new_name] if new_name else chosen, bool(synthetic))


def _counts(connection: duckdb.DuckDBPyConnection, chosen: Sequence[str]) -> str:
    """Subgroups' rows make it format 2. Each takes the columns that it lacks from its jurisdiction's row."""
    wholes, parts = (
        f"from marts.{mart} where jurisdiction in ({', '.join(map(literal, chosen))})"
        for mart in ("claims_counts", "claims_subgroup_counts")
    )
    try:
        if not connection.execute(f"{parts} limit 1").fetchall():
            return wholes
    except duckdb.CatalogException:
        # An earlier release built this warehouse.
        return wholes
    return (
        f"select * replace (2 as format_version) from (({wholes}) union all by name (from ({parts}) "
        f"join (select * exclude (age_to, value, {SUMS}) {wholes}) using ({KEY})))"
    )


def _checked_name(name: str, chosen: Sequence[str]) -> str:
    if len(chosen) > 1:
        raise EpimartError(f"--as names one jurisdiction, and there are {len(chosen)}. Choose one with --jurisdiction.")
    if name.strip().lower() in ("", "all"):
        raise EpimartError(f"A jurisdiction cannot be named {name!r}. Give --as another name.")
    return name


def _choose(connection: duckdb.DuckDBPyConnection, warehouse: Path, wanted: Sequence[str] | None) -> list[str]:
    try:
        found = connection.execute("select distinct jurisdiction from marts.claims_counts order by 1").fetchall()
    except duckdb.CatalogException:
        found = []
    present = [name for (name,) in found]
    if not present:
        raise EpimartError(f"{warehouse} has no claims counts. Run the build with EPIMART_INPUT set to your extracts.")
    if unknown := sorted(set(wanted or []) - set(present)):
        raise EpimartError(f"{warehouse} has no counts for {', '.join(unknown)}. It has {', '.join(present)}.")
    return [name for name in present if not wanted or name in wanted]
