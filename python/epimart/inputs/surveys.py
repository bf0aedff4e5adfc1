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


<<<<<<< HEAD
def read_answers(connection: DuckDBPyConnection, variables: DuckDBPyRelation, options: DuckDBPyRelation) -> Any:
    """Each variable's raw answer, as text. The answers to a variable of several columns are joined by chr(31)."""
    _catalog(connection)
    needed: dict[str, list[Variable]] = {}
    listed = variables.filter("not is_derived").project("survey, variable, sources, slot, needed_by, has_recode")
    for survey, *fields in listed.order("survey, slot, variable").fetchall():
        needed.setdefault(survey, []).append(Variable(*fields))
    files: dict[str, list[SurveyFile]] = {}
    for survey, *fields in connection.sql(f"select * from {CATALOG} order by survey, file").fetchall():
        files.setdefault(survey, []).append(SurveyFile(*fields))
    join_columns = dict(options.project("survey, lower(respondent_id)").fetchall())

    design = ", ".join(f"null::text as {identifier(name)}" for name in DESIGN_VARIABLES)
    queries = [f"select '' as survey, 0::bigint as respondent, '' as file, {design}, []::text[] as answers where false"]
    for survey, its_variables in needed.items():
        if survey not in files:
            study = min(variable.needed_by for variable in its_variables if variable.needed_by)
            raise EpimartError(
                f"Study {study}: there is no survey {survey} in surveys/, which has {', '.join(files) or 'none'}. "
                f"Add surveys/{survey}.csv, or correct the study."
            )
        queries.append(_answers_query(connection, survey, files[survey], its_variables, join_columns.get(survey)))
    return connection.sql(" union all ".join(queries))


def _answers_query(
    connection: DuckDBPyConnection,
    survey: str,
    files: Sequence[SurveyFile],
    variables: Sequence[Variable],
    join_column: str | None,
) -> str:
    present = {column for file in files for column in file.columns}
    answers = {}
    for variable in variables:
        absent = [source for source in variable.sources if source not in present]
        if not absent:
            answers[variable.name] = " || chr(31) || ".join(f"coalesce({identifier(s)}, '')" for s in variable.sources)
        elif variable.needed_by or variable.has_recode:
            raise EpimartError(_unknown_variable(survey, variable, absent[0], present))
    columns = sorted({source for variable in variables if variable.name in answers for source in variable.sources})

    lacking = [(file.name, column) for file in files for column in columns if column not in file.columns]
    if lacking and not join_column and all("respondent_id" in file.columns for file in files):
        join_column = "respondent_id"
    if join_column:
        rows = _joined(connection, survey, files, columns, join_column)
    elif lacking:
        raise EpimartError(
            f"{lacking[0][0]} has no column {lacking[0][1]}, so it cannot be stacked with the other files of the survey "
            f"{survey}. Add the column, or name the respondent_id to join the files on in survey_options."
        )
    else:
        rows = _stacked(files, columns)
    design = ", ".join(answers.get(name, "null") for name in DESIGN_VARIABLES)
    others = ", ".join(answers[variable.name] for variable in variables if variable.slot)
    return f"select {literal(survey)}, _respondent, _file, {design}, [{others}] from ({rows})"


def _stacked(files: Sequence[SurveyFile], columns: Sequence[str]) -> str:
    return " union all by name ".join(
        f"select {number * RECORDS_PER_FILE} + row_number() over () as _respondent, {literal(file.name)} as _file, "
        f"{', '.join(identifier(column) for column in columns if column in file.columns)} from {file.view}"
        for number, file in enumerate(files)
    )


def _joined(
    connection: DuckDBPyConnection, survey: str, files: Sequence[SurveyFile], columns: Sequence[str], join_column: str
) -> str:
    """One row per id in any file. Files may hold different questions, different respondents, or both."""
    key = identifier(join_column)
    for file in files:
        if join_column not in file.columns:
            raise EpimartError(
                f"{file.name} has no column {join_column}, on which the survey {survey} is joined. "
                "Add it, or move the file out of the folder."
            )
    others = [column for column in columns if column != join_column]
    stacked = _stacked(files, [join_column, *others])
    faults = [
        f"when {key} is null then 'is empty in ' || min(_file)",
        "when count(distinct _file) < count(*) then 'repeats in ' || mode(_file)",
        *(
            f"when min({identifier(column)}) != max({identifier(column)}) "
            f"then {literal(f'has files that disagree on {column}')}"
            for column in others
        ),
    ]
    found = connection.sql(
        f"select fault, count(*) from (select case {' '.join(faults)} end as fault from ({stacked}) group by {key}) "
        "where fault is not null group by fault order by fault"
    ).fetchall()
    if found:
        raise EpimartError(
            f"The survey {survey} cannot be joined: {join_column} {found[0][0]} ({found[0][1]:,} ids). "
            "Give each respondent one id, and one row in each file."
        )
    merged = ", ".join(f"min({identifier(column)}) as {identifier(column)}" for column in others)
    return (
        f"select min(_respondent) as _respondent, arg_min(_file, _respondent) as _file, {key}, {merged} "
        f"from ({stacked}) group by {key}"
    )


def _unknown_variable(survey: str, variable: Variable, column: str, present: set[str]) -> str:
    study = f"Study {variable.needed_by}: " if variable.needed_by else ""
    alike = get_close_matches(column, sorted(present), n=3)
    hint = f" Did you mean {' or '.join(alike)}?" if alike else ""
    if variable.has_recode:
        return (
            f"{study}survey_recodes derives {variable.name} from the column {column}, which the survey {survey} lacks. "
            f"Correct the recode's source.{hint}"
        )
    return (
        f"{study}the survey {survey} has no variable {variable.name}. "
        f"Add the column, derive it in survey_recodes or correct the name.{hint}"
    )


def _catalog(connection: DuckDBPyConnection) -> None:
    import os
    from pathlib import Path

    path = connection.sql("select path from duckdb_databases() where database_name = current_database()").fetchall()
    folder = Path(os.environ.get("EPIMART_INPUT") or path[0][0] + ".inputs/demo").resolve() / "surveys"
    connection.execute(f"create or replace table {CATALOG} (survey text, file text, view text, columns text[])")
    for number, file in enumerate(sorted(folder.glob("*.*"))):
        view = f"epimart_inputs.survey_file_{number}"
        source = literal(file) if file.suffix == ".parquet" else f"read_csv({literal(file)}, all_varchar = true)"
        connection.execute(f"create or replace view {view} as select columns(*)::text from {source}")
        columns = [name.lower() for name in connection.sql(f"from {view}").columns]
        connection.execute(
            f"insert into {CATALOG} values (?, ?, ?, ?)", [file.name.split(".")[0], file.name, view, columns]
        )
=======
def _headers(reading: Reading, table: str, file: InputFile) -> list[str]:
    """All of the file's columns, from which a misspelled name's correction is suggested."""
    parts = open_parts(reading, table, [file], SURVEY_COLUMNS)
    for part in parts:
        part.close()
    return [clean_name(cell.header) for part in parts for cell in part.columns]
>>>>>>> 94149bf (Estimate prevalence by risk groups, with six demo studies)
