"""The folder that `epimart init` writes."""

from collections.abc import Sequence
from pathlib import Path

from epimart.errors import EpimartError
from epimart.inputs.files import SURVEY_COLUMNS
from epimart.inputs.folder import COLUMN_MAP
from epimart.inputs.presence import CLAIMS, STUDIES
from epimart.inputs.specs import TableSpec, table_specs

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
Run `epimart check` on this folder to see how it is read, and `epimart build` to build from it.
"""


def write_starter(folder: Path, methods: Sequence[str]) -> list[str]:
    """Returns the names of the files written."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise EpimartError(f"{folder} already has something in it. Name a new or empty folder.")
    tables = [*(CLAIMS if "claims" in methods else ()), *(STUDIES[method] for method in STUDIES if method in methods)]
    needs_survey = any(method in STUDIES for method in methods)
    tables += [*(("areas", "area_population") if needs_survey else ()), COLUMN_MAP]
    specs = table_specs()
    files = {f"{table}.csv": ",".join(column.name for column in specs[table].columns) + "\n" for table in tables}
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


def _section(spec: TableSpec) -> str:
    needs = {True: "yes", "column": "yes, but cells may be empty", False: "no"}
    rows = (f"| {c.name} | {c.data_type} | {needs[c.required]} | {c.description.strip()} |\n" for c in spec.columns)
    header = "| Column | Type | Required | Meaning |\n|---|---|---|---|\n"
    return f"## {spec.name}\n\n{spec.description.strip()}\n\n{header}{''.join(rows)}"
