"""The folder that `epimart init` writes."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

from epimart.errors import EpimartError
from epimart.reader.base.specs import TableSpec, table_specs
from epimart.reader.folder import COLUMN_MAP
from epimart.reader.presence import CLAIMS, STUDIES
from epimart.reader.tables.undeclared import SURVEY_COLUMNS
from epimart.settings import FILE, catalog, resolve

INTRODUCTION = """\
# Input folder

Each table is a file with its name, or a folder of files. Replace a header-only file with your extract, in CSV,
Parquet, Excel, SAS, Stata or SPSS format. If your files or columns have other names, leave them as they are and
list them in column_map.csv:

    input_table,file,column_name,source_column,source_value,value,format
    physician_claims,billing_*.csv,,,,,
    physician_claims,,person_id,PHN,,,
    registry,,sex,,1,M,

A survey is `surveys/<name>.csv`, with one row per respondent, age, sex, and any other columns.
settings.yml has the choices to make, such as the month in which your year starts.
Run `epimart check` on this folder to see how it is read, and `epimart build` to build from it.
"""
SETTINGS = """\
# The settings of this folder's builds. Keep it under version control with the rest. --vars outranks it.
# Below are the choices to make, each with the value that it has now: remove the # before one to change it.
# docs/settings.md lists the others, and docs/disclosure.md says how to choose a release policy.
"""
GROUPS_OF_ONE_METHOD = {"claims_settings": "claims", "small_area_settings": "small_area"}


def write_starter(folder: Path, methods: Sequence[str]) -> list[str]:
    """Returns the names of the files written."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise EpimartError(f"{folder} already has something in it. Name a new or empty folder.")
    tables = [*(CLAIMS if "claims" in methods else ()), *(STUDIES[method] for method in STUDIES if method in methods)]
    needs_survey = any(method in STUDIES for method in methods)
    tables += [*(("areas", "area_population") if needs_survey else ()), COLUMN_MAP]
    specs = table_specs()
    files = {f"{table}.csv": _header(specs[table]) for table in tables} | {FILE: _settings(methods)}
    if needs_survey:
        files["surveys/survey.csv"] = ",".join([*SURVEY_COLUMNS, "outcome"]) + "\n"
    others = [spec for name, spec in specs.items() if name not in tables]
    files["README.md"] = "\n".join(
        [INTRODUCTION, *(_section(specs[table]) for table in tables), "# Other tables\n", *map(_section, others)]
    )
    try:
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
    except OSError as error:
        raise EpimartError(f"{folder} cannot be written to: {error.strerror}. Name another folder.") from None
    return list(files)


def _header(spec: TableSpec) -> str:
    return ",".join(column.name for column in spec.columns if not column.only_if_given) + "\n"


def _settings(methods: Sequence[str]) -> str:
    parts = [SETTINGS]
    advised = {name: setting.advised for name, setting in catalog().items() if setting.advised}
    values, _ = resolve({}, advised)
    for setting in catalog().values():
        if setting.ask and GROUPS_OF_ONE_METHOD.get(setting.group, methods[0]) in methods:
            choices = f" It is {setting.allowed}." if setting.choices else ""
            comment = textwrap.fill(setting.ask + choices, 110, initial_indent="# ", subsequent_indent="# ")
            value = "" if values[setting.name] is None else f" {values[setting.name]}"
            parts.append(f"{comment}\n{'' if setting.advised else '# '}{setting.name}:{value}\n")
    return "\n".join(parts)


def _section(spec: TableSpec) -> str:
    needs = {True: "yes", "column": "yes, but cells may be empty", False: "no"}
    rows = (f"| {c.name} | {c.data_type} | {needs[c.required]} | {c.description.strip()} |\n" for c in spec.columns)
    header = "| Column | Type | Required | Meaning |\n|---|---|---|---|\n"
    return f"## {spec.name}\n\n{spec.description.strip()}\n\n{header}{''.join(rows)}"
