"""Creates a view of each survey file, with the columns that the configuration mentions."""

import csv
import itertools

from epimart.project import INPUTS_SCHEMA, project_directory
from epimart.reader.base.names import clean_name, name_key
from epimart.reader.base.reading import Reading
from epimart.reader.discovery import SURVEYS
from epimart.reader.tables.replicates import series_pattern
from epimart.reader.tables.undeclared import SURVEY_COLUMNS, open_files

CATALOG = f"{INPUTS_SCHEMA}.survey_files"
DESIGN_VARIABLES = (*SURVEY_COLUMNS, "include")
OPTIONAL_COLUMNS = {*DESIGN_VARIABLES, "respondent_id"}
NAMING_COLUMNS = {
    "risk_group_studies": "outcome, candidates, medication, hba1c, subsample_weight",
    "small_area_studies": "outcome, class_variables, age_at_diagnosis",
    "survey_bmi_corrections": "measured_bmi, reported_bmi, reported_weight, reported_height",
    "survey_deprivation": "place",
    "survey_options": "respondent_id, pool_by",
    "survey_recodes": "source",
}


def attach_surveys(reading: Reading) -> None:
    """Lists the views in CATALOG. A raw survey has hundreds of columns, and checking those that nobody uses is slow."""
    execute = reading.connection.execute
    for (view,) in execute(
        "select view_name from duckdb_views() where database_name = current_database() and schema_name = ? "
        r"and regexp_full_match(view_name, 'survey_file_\d+')",
        [INPUTS_SCHEMA],
    ).fetchall():
        execute(f"drop view {INPUTS_SCHEMA}.{view}")
    execute(f"create or replace table {CATALOG} (survey text, file text, view text, columns text[], unread text[])")
    numbers = itertools.count()
    # A survey is often sorted by place, so its start says little about it.
    was_preview, reading.is_preview = reading.is_preview, False
    for table in [table for table in reading.files if table.startswith(f"{SURVEYS}/")]:
        survey = table.removeprefix(f"{SURVEYS}/")
        mentioned = mentioned_names(reading, survey)
        named = execute(f"select max(replicate_weights) from {INPUTS_SCHEMA}.survey_options where survey = ?", [survey])
        series = series_pattern(named.fetchall()[0][0])
        opened = {}
        for file in reading.files[table]:
            with reading.collecting(file.name):
                opened[file] = open_files(reading, table, [file], OPTIONAL_COLUMNS | mentioned, series)
        read = {name_key(header) for header in reading.headers.get(table, {}).values()}
        read |= {name_key(header) for raw in opened.values() for header in raw.replicates}
        unread = {file: [name for name in raw.headers if name_key(name) not in read] for file, raw in opened.items()}
        reading.ignored[table] = list(dict.fromkeys(itertools.chain(*unread.values())))
        for file, raw in opened.items():
            view = f"{INPUTS_SCHEMA}.survey_file_{next(numbers)}"
            execute(f"create view {view} as {raw.sql}")
            row = [survey, file.name, view, raw.columns, unread[file]]
            execute(f"insert into {CATALOG} values (?, ?, ?, ?, ?)", row)
    reading.is_preview = was_preview


def mentioned_names(reading: Reading, survey: str) -> set[str]:
    """The names that may be columns of the survey."""
    execute = reading.connection.execute
    options = execute(f"select recoding from {INPUTS_SCHEMA}.survey_options where survey = ?", [survey]).fetchall()
    recodings = [name for (name,) in options if name]
    cells: list[str] = []
    for table, columns in NAMING_COLUMNS.items():
        query = f"select unnest([{columns}]) from {INPUTS_SCHEMA}.{table} where list_contains(?, survey)"
        for (cell,) in execute(query, [[survey, *recodings]]).fetchall():
            cells += cell.split(";") if cell else []
    # The seed may not be loaded yet.
    with (project_directory() / "seeds" / "survey_recodes.csv").open(encoding="utf-8", newline="") as seed:
        for row in (row for row in csv.DictReader(seed) if row["survey"] in recodings):
            cells.append(row["source"])
    return set(map(clean_name, cells)) - {""}
