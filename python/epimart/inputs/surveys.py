"""Creates a view of each survey file, with the columns that the configuration mentions."""

import csv

from epimart.inputs.discovery import SURVEYS
from epimart.inputs.files import SURVEY_COLUMNS, open_files
from epimart.inputs.names import clean_name
from epimart.inputs.parts import open_parts
from epimart.inputs.reading import InputFile, Reading
from epimart.project import project_directory

SCHEMA = "epimart_inputs"
CATALOG = f"{SCHEMA}.survey_files"
DESIGN_VARIABLES = (*SURVEY_COLUMNS, "include")
OPTIONAL_COLUMNS = {*DESIGN_VARIABLES, "respondent_id"}
NAMING_COLUMNS = {
    "risk_group_studies": "outcome, candidates, medication, hba1c, subsample_weight",
    "small_area_studies": "outcome, class_variables, age_at_diagnosis",
    "survey_bmi_corrections": "measured_bmi, reported_bmi, reported_weight, reported_height",
    "survey_deprivation": "place",
    "survey_options": "respondent_id",
    "survey_recodes": "source",
}


def attach_surveys(reading: Reading) -> None:
    """Lists the views in CATALOG. A raw survey has hundreds of columns, and checking those that nobody uses is slow."""
    execute = reading.connection.execute
    for (view,) in execute(
        "select view_name from duckdb_views() where database_name = current_database() and schema_name = ? "
        r"and regexp_full_match(view_name, 'survey_file_\d+')",
        [SCHEMA],
    ).fetchall():
        execute(f"drop view {SCHEMA}.{view}")
    execute(f"create or replace table {CATALOG} (survey text, file text, view text, columns text[], headers text[])")
    surveys = {table: files for table, files in reading.files.items() if table.startswith(f"{SURVEYS}/")}
    if reading.errors or not surveys:
        return
    wanted = OPTIONAL_COLUMNS | _mentioned_names(reading)
    listed = [(table, file) for table, files in surveys.items() for file in files]
    for number, (table, file) in enumerate(listed):
        with reading.collecting(file.name):
            raw = open_files(reading, table, [file], wanted)
            view = f"{SCHEMA}.survey_file_{number}"
            execute(f"create view {view} as {raw.sql}")
            row = [table.removeprefix(f"{SURVEYS}/"), file.name, view, raw.columns, _headers(reading, table, file)]
            execute(f"insert into {CATALOG} values (?, ?, ?, ?, ?)", row)


def _mentioned_names(reading: Reading) -> set[str]:
    cells = " union ".join(f"select unnest([{names}]) from {SCHEMA}.{table}" for table, names in NAMING_COLUMNS.items())
    names = {name for (cell,) in reading.connection.sql(cells).fetchall() if cell for name in (cell, *cell.split(";"))}
    recodings = {name for (name,) in reading.connection.sql(f"select recoding from {SCHEMA}.survey_options").fetchall()}
    # The seed may not be loaded yet.
    with (project_directory() / "seeds" / "survey_recodes.csv").open(encoding="utf-8", newline="") as seed:
        names |= {row["source"] for row in csv.DictReader(seed) if row["survey"] in recodings}
    return set(map(clean_name, names))


def _headers(reading: Reading, table: str, file: InputFile) -> list[str]:
    """All of the file's columns, from which a misspelled name's correction is suggested."""
    parts = open_parts(reading, table, [file], SURVEY_COLUMNS)
    for part in parts:
        part.close()
    return [clean_name(cell.header) for part in parts for cell in part.columns]
