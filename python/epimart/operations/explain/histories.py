"""Reads what the warehouse knows of one person."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import duckdb

from epimart.errors import EpimartError
from epimart.sql import literal

Row = dict[str, Any]


@dataclass(frozen=True)
class ConditionHistory:
    name: str
    # Rows of claims_definitions (if it was built), int_case_rules, int_evidence and int_spells.
    definition: Row | None
    rules: list[Row]
    records: list[Row]
    spells: list[Row]


@dataclass(frozen=True)
class History:
    person: Row
    year_start_month: int
    is_synthetic: bool
    coverage: list[Row]
    conditions: list[ConditionHistory]

    def first_day_of(self, year: int) -> date:
        return date(year, self.year_start_month, 1)


def read_histories(
    warehouse: Path, person_id: str, conditions: Sequence[str] | None = None, jurisdiction: str | None = None
) -> list[History]:
    """One for each jurisdiction that has the id."""
    if not warehouse.is_file():
        raise EpimartError(f"There is no warehouse at {warehouse}. Run the build first, or pass --warehouse.")
    try:
        with duckdb.connect() as connection:
            # Nothing of a person's is to be spilled beside the caller.
            connection.execute("set temp_directory = ''")
            connection.execute(f"attach {literal(warehouse)} as warehouse (read_only); use warehouse")
            people = _people(connection, warehouse, person_id, jurisdiction)
            return [_history(connection, person, _checked(connection, conditions)) for person in people]
    except duckdb.IOException as error:
        raise EpimartError(f"Could not open {warehouse}: {error}\nClose any program that has it open.") from None
    except (duckdb.CatalogException, duckdb.BinderException):
        raise EpimartError(
            f"{warehouse} lacks the cases of this version of epimart. Run the build again, and then explain."
        ) from None


def _rows(connection: duckdb.DuckDBPyConnection, sql: str, *parameters: object) -> list[Row]:
    result = connection.execute(sql, parameters)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def _people(
    connection: duckdb.DuckDBPyConnection, warehouse: Path, person_id: str, jurisdiction: str | None
) -> list[Row]:
    alike = _rows(
        connection,
        "from intermediate.int_people left join intermediate.int_collection_periods using (jurisdiction) "
        "where ltrim(lower(person_id), '0') = ltrim(lower(?), '0') order by jurisdiction, person_id",
        person_id.strip(),
    )
    same = [person for person in alike if person["person_id"] == person_id.strip()]
    if people := [person for person in same if jurisdiction in (None, person["jurisdiction"])]:
        return people
    if alike:
        found = ", ".join(f"{person['person_id']} in {person['jurisdiction']}" for person in same or alike)
        raise EpimartError(f"The registry has no {person_id}{f' in {jurisdiction}' * bool(same)}, but has {found}.")
    raise EpimartError(
        f"The registry in {warehouse} has no usable row for {person_id}, so no record with that id counts. "
        "Check the id, and look in data_quality for rows of the registry that were set aside."
    )


def _checked(connection: duckdb.DuckDBPyConnection, wanted: Sequence[str] | None) -> list[str]:
    run = [row["condition"] for row in _rows(connection, "select distinct condition from intermediate.int_case_rules")]
    if unknown := sorted(set(wanted or []) - set(run)):
        raise EpimartError(
            f"The last build did not run {', '.join(unknown)}. It ran {', '.join(sorted(run))}. "
            "Name one of those, or change the setting conditions and build again."
        )
    return list(dict.fromkeys(wanted or []))


def _history(connection: duckdb.DuckDBPyConnection, person: Row, wanted: list[str]) -> History:
    def own(query: str, order: str) -> list[Row]:
        return _rows(connection, f"{query} where person_key = {int(person['person_key'])} order by {order}")

    records = own("select distinct * from intermediate.int_evidence", "record_date, kind, role, code, problem")
    spells = own("from intermediate.int_spells", "met_date")
    rules = _rows(connection, "from intermediate.int_case_rules order by rule_key, kind")
    is_worded = _rows(
        connection, "from duckdb_tables() where schema_name = 'marts' and table_name = 'claims_definitions'"
    )
    worded = {row["condition"]: row for row in _rows(connection, "from marts.claims_definitions")} if is_worded else {}
    names = wanted or sorted({record["condition"] for record in records if record["role"] == "evidence"})
    return History(
        person,
        _rows(connection, "from staging.claims_settings")[0]["year_start_month"],
        bool(_rows(connection, "from epimart_inputs.last_build where input_kind <> 'your data'")),
        own("from intermediate.int_coverage", "first_day"),
        [
            ConditionHistory(
                name,
                worded.get(name),
                *([row for row in rows if row["condition"] == name] for rows in (rules, records, spells)),
            )
            for name in names
        ],
    )
