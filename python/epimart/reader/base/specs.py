"""The input tables, as the dbt project's sources.yml files declare them."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from epimart.project import load_yaml, project_directory, project_vars

# What a column of age groups may be called, in place of age_from and age_to.
AGE_LABEL_NAMES = ("age_group", "age_band", "age_range", "ages", "age", "groupe_d_age")


@dataclass(frozen=True)
class ColumnSpec:
    name: str
    data_type: str
    description: str = ""
    required: bool | str = False
    default: str | None = None
    role: str | None = None
    spelling: str | None = None
    numbered: bool = False
    # Left out of the view unless a file has it, so that the models need not look at it.
    only_if_given: bool = False
    # Read only beside this other column.
    goes_with: str | None = None
    # Optional, but an empty cell says so much that an unreadable one cannot be taken for empty.
    is_decisive: bool = False
    # What other versions of a layout call it. The first that a file has is read, if it lacks the name itself.
    other_names: tuple[str, ...] = ()

    @property
    def can_lose_value(self) -> bool:
        return self.required is not True and self.default is None and not self.is_decisive


@dataclass(frozen=True)
class TableSpec:
    name: str
    columns: tuple[ColumnSpec, ...]
    description: str = ""
    set_aside: bool = False
    keep_other_columns: bool = False
    others_are_numbers: bool = False
    # Whether it may have the columns that the setting breakdowns names.
    takes_breakdowns: bool = False
    # A layout's table: its files' names, whether it may be absent, and the input tables that are made from it.
    layout: str | None = None
    file_pattern: str | None = None
    optional: bool = False
    gives: tuple[str, ...] = ()
    # The flag among the input settings without which it is not read.
    only_with: str | None = None

    @property
    def view(self) -> str:
        return f"{self.layout}_{self.name}" if self.layout else self.name

    def has(self, *names: str) -> bool:
        return set(names) <= {column.name for column in self.columns}


@cache
def table_specs(layout: str | None = None) -> dict[str, TableSpec]:
    """Our own input tables, or those of a layout."""
    return {
        table["name"]: _table_spec(table, layout)
        for source in _sources()
        if source["name"] == (layout or "inputs")
        for table in source["tables"]
    }


@cache
def spellings() -> dict[str, Any]:
    return project_vars()["epimart_spellings"]


@cache
def _sources() -> list[dict[str, Any]]:
    paths = sorted((project_directory() / "models").rglob("sources.yml"))
    return [source for path in paths for source in load_yaml(path)["sources"]]


def _table_spec(table: dict[str, Any], layout: str | None) -> TableSpec:
    columns = tuple(
        ColumnSpec(column["name"], column["data_type"], column.get("description", ""), **_meta(column))
        for column in table["columns"]
    )
    meta = _meta(table) | {"layout": layout}
    return TableSpec(table["name"], columns, table.get("description", ""), **meta)


def _meta(node: dict[str, Any]) -> dict[str, Any]:
    meta = node.get("config", {}).get("meta", {})
    return {key: tuple(value) if isinstance(value, list) else value for key, value in meta.items()}
