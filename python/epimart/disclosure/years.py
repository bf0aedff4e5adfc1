"""The work of the two Python models: suppression and audit, a year at a time and on every core."""

import os
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields
from threading import Lock
from typing import Any, TypeVar

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from epimart.dbt_models import log
from epimart.disclosure.policy import Policy
from epimart.errors import EpimartError

Result = TypeVar("Result")

SUPPRESSION_COLUMNS = pa.schema(
    {
        "row_id": pa.int64(),
        "is_numerator_hidden": pa.bool_(),
        "is_denominator_hidden": pa.bool_(),
        "numerator_alternatives": pa.list_(pa.int32()),
        "denominator_alternatives": pa.list_(pa.int32()),
    }
)
AUDIT_COLUMNS = dict.fromkeys(["year", "small_counts", "cleared_by_alternatives", "cleared_by_programs"], "integer")
MOST_THREADS = 8


def suppress_years(rows: DuckDBPyRelation, settings: Mapping[str, Any]) -> pa.Table:
    def suppress_year(year: pa.Table) -> pa.Table:
        from epimart.disclosure.rounding import hide_further
        from epimart.disclosure.secondary import suppress

        policy = _policy(settings)
        return (hide_further if policy.relies_on_rounding else suppress)(year.to_pandas(), policy)

    return pa.concat_tables([SUPPRESSION_COLUMNS.empty_table(), *_each_year(rows, suppress_year).values()])


def audit_years(rows: DuckDBPyRelation, settings: Mapping[str, Any]) -> pd.DataFrame:
    """Raises an error if any small count is pinned down."""
    lists = ["numerator_alternatives", "denominator_alternatives"]

    def audit_year(year: pa.Table) -> Any:
        from epimart.disclosure.audit import audit

        alternatives = year.select(lists) if settings["audit_method"] == "alternatives" else None
        frame = year.drop_columns(lists).to_pandas()
        return audit(frame, _policy(settings), alternatives)

    audits = _each_year(rows, audit_year)
    if pinned := [count for audit in audits.values() for count in audit.pinned]:
        raise EpimartError(
            "The audit failed, so nothing was published. The released rates would give away these small counts, and"
            " perhaps more:\n  " + "\n  ".join(pinned[:10]) + "\nIf a model in models/release was changed, undo that."
            " Otherwise this is a fault in epimart: please report it, without your data."
        )
    if audits:
        total = sum(audit.small_counts for audit in audits.values())
        log(f"The audit passed: none of the {total:,} small counts can be worked out from the released rates.")
    summary = [(year, a.small_counts, a.cleared_by_alternatives, a.cleared_by_programs) for year, a in audits.items()]
    return pd.DataFrame(summary, columns=list(AUDIT_COLUMNS))


def _policy(settings: Mapping[str, Any]) -> Policy:
    return Policy(*(settings[field.name] for field in fields(Policy)))


def _each_year(rows: DuckDBPyRelation, work: Callable[[pa.Table], Result]) -> dict[int, Result]:
    years = sorted(year for (year,) in rows.aggregate("year", "year").fetchall())
    one_query_at_a_time = Lock()

    def run(year: int) -> Result:
        with one_query_at_a_time:
            table = rows.filter(f"year = {year}").order("row_id").to_arrow_table()
        return work(table)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS)) as pool:
        return dict(zip(years, pool.map(run, years), strict=True))
