"""The input tables, as the dbt project's sources.yml files declare them."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import yaml

from epimart.project import project_directory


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


@dataclass(frozen=True)
class TableSpec:
    name: str
    columns: tuple[ColumnSpec, ...]
    description: str = ""
    set_aside: bool = False
    keep_other_columns: bool = False


@cache
def table_specs() -> dict[str, TableSpec]:
    specs = {}
    for path in sorted((project_directory() / "models").rglob("sources.yml")):
        for source in yaml.load(path.read_text(encoding="utf-8"), yaml.CSafeLoader)["sources"]:
            for table in source["tables"]:
                columns = tuple(
                    ColumnSpec(column["name"], column["data_type"], column.get("description", ""), **_meta(column))
                    for column in table["columns"]
                )
                specs[table["name"]] = TableSpec(table["name"], columns, table.get("description", ""), **_meta(table))
    return specs


@cache
def spellings() -> dict[str, dict[str, list[str]]]:
    project = yaml.safe_load((project_directory() / "dbt_project.yml").read_text(encoding="utf-8"))
    return project["vars"]["epimart_spellings"]


def _meta(node: dict[str, Any]) -> dict[str, Any]:
    return node.get("config", {}).get("meta", {})
